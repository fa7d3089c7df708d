using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Tables;
using ReleaseModels;

namespace ReleaseActors.Input.Columns;

/// <summary>
/// Columns to meaning: options first, then headers, then values, and a question where none settles it.
/// </summary>
internal sealed class LayoutChooser(Table table, HeaderRow header, ReadOptions options, ReadingNotes notes)
{
    private readonly ImmutableArray<Column> columns = Column.AllOf(table, header);

    private FoundDate Found => field ??= new FoundDate(columns, table.Head.Skip(header.Start));

    private bool WantsAllCovariates => options.Covariates is ["all"] && Column.Called("all", columns) is [];

    private List<Column> Covariates => field ??= WantsAllCovariates ? [] :
    [
        .. options.Covariates.Select(name => Column.Called(name, columns, "covariates", options)[0]).Distinct(),
    ];

    public ColumnLayout Choose()
    {
        var layout = WithTotals(WithKind(WithDate(ByName())));
        if (layout is { Date: null, Time: null, Gap: null, HasCounts: false })
        {
            throw new UnknownLayout(table, layout, Found).Question();
        }

        var hasNoClock = layout is { Date: null, Time: null, Gap: null } && options.Kind is null;
        if (hasNoClock && layout.Spare.FirstOrDefault(column => column.CouldBeTimes) is { } clock)
        {
            throw new UnsettledDataException(
                table.Name,
                $"no column is known to hold the time, and {clock} might",
                "",
                new Suggestion("If it does", "time_column", clock.Handle),
                new Suggestion(
                    "If each row is one unit of time", "kind", layout.Count is null ? "cumulative" : "counts"));
        }

        if (!layout.HasCounts && options.Has("effort_column"))
        {
            const string Why = "effort goes with counts per interval, and there is no column of counts";
            throw options.Refuse("effort_column", Why, "Name that column too, or leave the effort out.");
        }

        layout = WithCovariates(layout with { Effort = layout.HasCounts ? layout.Effort : null });
        if (layout.Used.GroupBy(column => column.Index).FirstOrDefault(uses => uses.Count() > 1) is { } twice)
        {
            const string Cure = "Give each option a column of its own.";
            throw new BadInputException(table.Name, $"{twice.First()} is named for two purposes", Cure);
        }

        return layout with { Rivals = [.. RivalsOf(layout)] };
    }

    private static bool IsMonth(string cell) => MonthNames.Find(cell.TrimEnd('.')) > 0;

    private static bool IsRsratType(Column column) =>
        column is { Key: "type", Content: Content.Numbers } && column.Numbers.All(mark => mark is 0 or 1);

    /// <summary>
    /// Of two columns that say the same, one left blank is not missed. Nor are months' names beside counts.
    /// </summary>
    private static ColumnLayout WithoutSpares(ColumnLayout layout)
    {
        var (time, gap) = (layout.Time, layout.Gap);
        var namesMonths = layout.HasCounts && time is { Content: Content.Text } && time.Sample.Take(3).All(IsMonth);
        var hasTimes = time?.Content is Content.Numbers or Content.Dates;
        var hasOnlyTotals = layout is { Count.Content: Content.Nothing, Cumulative.Content: Content.Numbers };
        var hasOnlyCounts = layout is { Count.Content: Content.Numbers, Cumulative.Content: not Content.Numbers };
        return layout with
        {
            Time = (gap is not null && time?.Content == Content.Nothing) || namesMonths ? null : time,
            Gap = hasTimes && (gap?.Content != Content.Numbers || layout.HasCounts) ? null : gap,
            Count = hasOnlyTotals ? null : layout.Count,
            Cumulative = hasOnlyCounts ? null : layout.Cumulative,
        };
    }

    private Column? Named(string option) =>
        options.Text(option) is { } name ? Column.Called(name, columns, option, options)[0] : null;

    private ColumnLayout ByName()
    {
        var (date, time) = (Named("date_column"), Named("time_column"));
        var (count, effort) = (Named("count_column"), Named("effort_column"));
        var hasOtherCounts = columns.Except(Covariates).Any(column => column.Role is Role.Count or Role.Cumulative);
        var activities = Covariates.Where(column => column.Role switch
        {
            Role.Effort or Role.CumulativeEffort => false,
            Role.Count or Role.Cumulative => hasOtherCounts || count is not null,
            _ => true,
        });
        var free = columns.Except([date, time, count, effort, .. activities]).OfType<Column>().ToList();
        Column? Best(Role role) => free
            .Where(column => column.Role == role)
            .MinBy(column => (column.Content is Content.Text or Content.Nothing, column.Meaning.Rank));
        Column? Optional(Role role) => Best(role) is { Content: Content.Numbers } column ? column : null;
        var layout = WithoutSpares(new ColumnLayout(columns)
        {
            Date = date,
            Covariates = [.. Covariates.Select(column => column.As(Role.Covariate))],
            Time = time is null ? Best(Role.Time) : time.Role == Role.Gap ? null : time.As(Role.Time),
            Gap = time is null ? Best(Role.Gap) : time.Role == Role.Gap ? time : null,
            Count = count is null ? Best(Role.Count) : count.Role == Role.Cumulative ? null : count.As(Role.Count),
            Cumulative = count is null ? Best(Role.Cumulative) : count.Role == Role.Cumulative ? count : null,
            Effort = effort is null ? Optional(Role.Effort) ?? Optional(Role.CumulativeEffort)
                : effort.Role == Role.CumulativeEffort ? effort
                : effort.As(Role.Effort),
        });

        var isRsrat = layout is { Time.Key: "time", Cumulative: null };
        var type = layout.Count?.Key == "fault" ? free.Find(IsRsratType)?.As(Role.Indicator) : null;
        return isRsrat ? layout with { Indicator = Best(Role.Indicator) ?? type } : layout;
    }

    /// <summary>
    /// Dates are used where they are all there is to go by, and in a list of bugs. A table with times of its own keeps
    /// them.
    /// </summary>
    private ColumnLayout WithDate(ColumnLayout layout)
    {
        var hasOwnCounts = options.Has("count_column") || options.Kind is not null;
        var date = layout.Date ?? DateByHeader(layout);
        if (date is null && (LacksClock(layout) || WantsDates) && !options.Has("time_column"))
        {
            var hasCounts = (layout.Count ?? layout.Cumulative)?.Content == Content.Numbers;
            var isDatedList = layout.ListsBugs && columns.Any(column => column.Content == Content.Dates);
            date = hasCounts && !layout.ListsBugs ? null : DateByValues();
            if (date is null && !options.Has("count_column")
                && (isDatedList || (!hasCounts && !hasOwnCounts && layout.LooksLikeBugs)))
            {
                return new ColumnLayout(columns);
            }
        }

        if (date is null)
        {
            return layout;
        }

        // In a tracker's export, a column such as "Total" or "Count" is some field of the bug.
        var countsAreWords = (layout.Count ?? layout.Cumulative)?.Content is Content.Text or Content.Nothing;
        var isExport = layout.ListsBugs && !hasOwnCounts && (date.Role == Role.Created || countsAreWords);
        return isExport
            ? new ColumnLayout(columns) { Date = date }
            : layout with { Date = date, Time = null, Gap = null, Indicator = null };
    }

    private bool WantsDates => options.Has("from") || options.Has("to") || options.Has("date_format");

    /// <summary>In a list of bugs, a column such as "Sprint" or "Time Spent" is not the time of testing.</summary>
    private bool LacksClock(ColumnLayout layout) => (layout.Time ?? layout.Gap) switch
    {
        null => true,
        _ when layout.HasCounts || layout.Indicator is not null || !layout.LooksLikeBugs => false,
        { Content: Content.Text or Content.Nothing } => true,
        { Field: Field.Milestone } when Found.Chosen is not null => true,
        { Role: Role.Time, Meaning.Rank: > 0 } time =>
            time.Key.Contains("spent", StringComparison.Ordinal) || !time.MostlyRises,
        _ => false,
    };

    private Column? DateByHeader(ColumnLayout layout)
    {
        var clock = layout.Time ?? layout.Gap;
        var created = columns
            .Where(column => column.Role == Role.Created && column.Sample.Any(cell => DateCell.ParseAny(cell).IsDate))
            .MinBy(column => column.Meaning.Rank);
        var isBugsField = !layout.HasCounts && (created is null
            ? clock is { Role: Role.Time, NeverFalls: false }
            : layout.ListsBugs || clock?.Meaning.Rank > 0);
        var hasOwnTimes = clock?.Content == Content.Numbers && !WantsDates && !options.Has("per") && !isBugsField;
        var plain = columns.FirstOrDefault(column => column.Role == Role.Date && column.Content != Content.Nothing);
        var date = options.Has("time_column") || hasOwnTimes ? null : created ?? plain;
        if (date is not null || clock is not null)
        {
            return date ?? (clock?.Content == Content.Dates ? clock : null);
        }

        var unknown = columns.Where(column => column is { Content: Content.Dates, Role: Role.Unknown });
        var possible = unknown.Where(column => layout.HasCounts || column.Name.Length == 0).ToList();
        return possible is [var only] && !layout.ListsBugs
            ? only
            : columns.FirstOrDefault(
                column => column is { Role: Role.Created or Role.Date, Content: not Content.Numbers });
    }

    private Column? DateByValues()
    {
        if (Found is { Chosen: { } chosen, IsCertain: false })
        {
            notes.Warn(
                "date-guessed",
                $"No header is known to say when each bug was found. By the order of its dates, {chosen} is taken to.",
                new Suggestion("If that is right", "date_column", chosen.Handle));
        }

        return Found.Chosen;
    }

    /// <summary>Beside rising times, a lone column of whole numbers that keeps rising is the failures so far.</summary>
    private ColumnLayout WithTotals(ColumnLayout layout)
    {
        var isOpen = options.Kind is null
            && layout is { Time.CouldBeEnds: true, Gap: null, HasCounts: false, Indicator: null };
        var spare = layout.Spare.Where(column => !column.IsSerial).ToList();
        var hasWords = columns.Any(column => column.Content == Content.Text);
        if (!isOpen || hasWords || spare.FindAll(column => column.CouldBeTotals) is not [var totals] || spare.Count > 1)
        {
            return layout;
        }

        notes.Warn(
            "other-column",
            $"{totals} never falls, and is read as the failures so far.",
            new Suggestion("If that is right", "count_column", totals.Handle).And("kind", "cumulative"),
            new Suggestion("If each row is one failure", "kind", "times"));
        return layout with { Cumulative = totals.As(Role.Cumulative) };
    }

    private ColumnLayout WithCovariates(ColumnLayout layout)
    {
        if (options.Covariates.IsEmpty)
        {
            return layout;
        }

        if (!layout.HasCounts || layout.Indicator is not null)
        {
            const string Cure = "Give a row for each interval, with its failures and what was done in it.";
            throw options.Refuse("covariates", "covariates go with counts per interval, and this data has none", Cure);
        }

        var others = columns
            .Where(column => column is { Content: Content.Numbers, IsSerial: false })
            .Where(column => column.Role is not (Role.Cumulative or Role.CumulativeEffort or Role.Id))
            .Where(column => layout.Used.All(used => used.Index != column.Index || used == layout.Effort));
        var chosen = WantsAllCovariates ? [.. others] : Covariates;
        return chosen.Count > 0
            ? layout with { Covariates = [.. chosen.Select(column => column.As(Role.Covariate))] }
            : throw options.Refuse("covariates", "there is no other column of numbers", "Leave the covariates out.");
    }

    private ColumnLayout WithKind(ColumnLayout layout) => options.Kind switch
    {
        null => layout,
        Kind.Times when layout.Indicator is not null => layout,
        Kind.Times or Kind.Unsorted or Kind.Gaps => AsFailures(layout),
        _ => AsIntervals(layout),
    };

    private ColumnLayout AsFailures(ColumnLayout layout)
    {
        var lone = layout.Spare.ToList() is [var only] ? only
            : columns.Length == 1 ? layout.Count ?? layout.Cumulative
            : null;
        var named = options.Kind == Kind.Gaps ? layout.Gap ?? layout.Time : layout.Time ?? layout.Gap;
        var clock = named ?? (layout.Date is null ? lone : null);
        if (options.Kind != Kind.Gaps)
        {
            return new ColumnLayout(columns) { Date = layout.Date, Time = clock?.As(Role.Time) };
        }

        return layout.Date is null
            ? layout with { Time = null, Gap = clock?.As(Role.Gap) }
            : throw options.Refuse("kind", $"{layout.Date} holds dates, not gaps", "Leave the kind out.");
    }

    private ColumnLayout AsIntervals(ColumnLayout layout)
    {
        var (areTotals, areLengths) = (options.Kind == Kind.Cumulative, options.Kind == Kind.Lengths);
        var clock = layout.Time ?? layout.Gap;
        var counts = areTotals ? layout.Cumulative ?? layout.Count : layout.Count ?? layout.Cumulative;
        (clock, counts) = (counts, layout.Spare.ToList()) switch
        {
            (null, [var first, var second]) when (clock ?? layout.Date) is null => (first, second),
            (null, []) when columns.Length == 1 => (null, clock),
            (null, [var only]) => (clock, only),
            _ => (clock, counts),
        };
        if (counts is null)
        {
            var choices = layout.Spare.Where(column => column.CouldBeCounts).ToList();
            throw new UnsettledDataException(
                table.Name,
                "no column is known to hold the counts",
                choices.Count > 0 ? "" : "Leave the kind out.",
                choices.Select(column => new Suggestion($"If {column} does", "count_column", column.Handle)));
        }

        return layout with
        {
            Time = areLengths ? null : clock?.As(Role.Time),
            Gap = areLengths ? clock?.As(Role.Gap) : null,
            Count = areTotals ? null : counts.As(Role.Count),
            Cumulative = areTotals ? counts.As(Role.Cumulative) : null,
        };
    }

    private IEnumerable<(Column Used, Column Other)> RivalsOf(ColumnLayout layout) =>
        from used in layout.Used
        where used.Role is not (Role.Unknown or Role.Covariate) && !options.Has(layout.OptionOf(used))
        from other in columns
        where other.Role == used.Role && other.Content == used.Content
        where other.Meaning.Rank == used.Meaning.Rank || used.Role == Role.Count
        where layout.Used.All(taken => taken.Index != other.Index)
        select (used, other);
}
