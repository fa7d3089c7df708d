using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using ReleaseModels;
using ReleaseModels.Data;
using static ReleaseActors.Input.Histories.DayNumbers;

namespace ReleaseActors.Input.Histories;

/// <summary>What the rows of one day add up to, or those of the interval that ends on it.</summary>
internal readonly record struct DayTally(int Day, double Failures = 0, double Effort = 0, int Rows = 0)
{
    public DayTally Plus(DayTally other) =>
        new(Day, Failures + other.Failures, Effort + other.Effort, Rows + other.Rows);
}

/// <summary>Rows to failures, for a list of bugs or a table of dated counts.</summary>
internal sealed class DatedHistory(KeptRows kept)
{
    private const string WeekStarts = "weekstarting weekbeginning weekcommencing weekof weekstart start startdate";

    private readonly ColumnLayout layout = kept.Layout;
    private readonly ReadOptions options = kept.Options;
    private readonly SpanChecks checks = new(kept);
    private readonly CalendarChecks calendarChecks = new(kept);
    private readonly WorkingTime working = new(kept);
    private readonly int from = kept.Options.From?.DayNumber ?? int.MinValue;
    private readonly int to = kept.Options.To?.DayNumber ?? int.MaxValue;

    /// <summary>Known once the history is built.</summary>
    public ReadDays? Days { get; private set; }

    /// <summary>The same, if they were asked for.</summary>
    public BugList? Bugs { get; private set; }

    /// <summary>The history, and how its rows were taken.</summary>
    public (History History, string How) Build()
    {
        var days = kept.Dates!.Settle();
        checks.WarnOfOverlap(days);
        var all = layout.HasCounts ? Counts(days) : BugsPerDay(days);
        var tallies = all.FindAll(tally => tally.Day >= from && tally.Day <= to);
        if (tallies.Count == 0)
        {
            var span = $"The data runs from {Iso(all[0].Day)} to {Iso(all[^1].Day)}.";
            var refusal = options.Refuse(options.Has("from") ? "from" : "to", "", "");
            const string Why = "no row falls between the first and the last day";
            throw new UnsettledDataException(refusal.Where, Why, span) { LeavesNoRow = true };
        }

        LeaveOut($"before {options.From:O}", all.Where(tally => tally.Day < from));
        LeaveOut($"after {options.To:O}", all.Where(tally => tally.Day > to));
        var spacing = DateSpacing.Of([.. all.Select(tally => tally.Day)], kept.Dates.HasMonths);
        var what = layout.HasCounts ? CountColumns.Describe(layout) : "one bug each";
        var areSingleDays = !layout.HasCounts || (spacing.IsDaily && layout.Count is not null);
        var (history, how, last) = areSingleDays ? ByDay(tallies, what) : ByRow(tallies, all, spacing, what);
        var period = areSingleDays ? Period.Day : spacing.Period;
        Days = new(options.AsOf(history.Timeline!, Date(last)), Date(all[^1].Day), period)
        {
            IsPulled = kept.Activity.Pulled is not null,
        };
        calendarChecks.WarnOfLongGap(history);
        if (options.Unit is { } unit && !Enum.GetValues<Period>().Select(UnitOf).Contains(unit))
        {
            throw options.Refuse("unit", "data with dates is counted in days, weeks or months", "Leave it out.");
        }

        var areEnds = !areSingleDays && (spacing.IsDaily || !AreStarts(all, spacing));
        double TimeOf(int day) => history.Timeline!.TimeOf(Date(areEnds ? day : working.CountedOn(day)));
        Bugs = kept.Bugs?.Dated(days, kept.Dates.Order, history.Timeline!, TimeOf, Days.AsOf);
        var rowTimes = days.Select(day => day >= from && day <= to ? TimeOf(day) : double.NaN);
        var covered = working.Span(history.Timeline!.FirstDay.DayNumber, Math.Max(last, Days.AsOf.DayNumber));
        var covariates = CountColumns.Covariates(kept, history.Data, rowTimes);
        return (history with { Covariates = covariates }, $"{how} {covered}");
    }

    private void LeaveOut(string reason, IEnumerable<DayTally> outside)
    {
        if (outside.Sum(tally => tally.Rows) is > 0 and var rows)
        {
            kept.Notes.LeaveOut("row", reason, rows);
        }
    }

    private List<DayTally> BugsPerDay(int[] days)
    {
        if (kept.Dates!.HasMonths)
        {
            const string Cure = "Give whole dates, or a count for each month.";
            throw new BadInputException(kept.Table.Name, $"{layout.Date} names months without their days", Cure);
        }

        var perDay = days.CountBy(day => day).OrderBy(day => day.Key).ToList();
        if (options.Kind is null && layout is not { ListsBugs: true, Date.Role: Role.Created })
        {
            LookForMissedCounts(isEachDayOnce: perDay.Count == days.Length);
        }

        return perDay.ConvertAll(day => new DayTally(day.Key, day.Value, Rows: day.Value));
    }

    /// <summary>A table of counts under an unknown name would otherwise pass for one bug a day.</summary>
    private void LookForMissedCounts(bool isEachDayOnce)
    {
        // Where days repeat, numbers that only rise or only fall are ids or builds.
        var spare = layout.Spare.Where(column => column.CouldBeCounts && (isEachDayOnce || !column.IsSorted)).ToList();
        var asCounts = spare.SelectMany(UnknownLayout.AsCounts).Take(3);
        Suggestion[] choices = [.. asCounts, new("If each row is one bug", "kind", "times")];
        if (spare.Count > 0 && isEachDayOnce)
        {
            const string Why = "each date is there once, as in a table of counts, but no column is known to hold them";
            throw new UnsettledDataException(kept.Table.Name, Why, "", choices);
        }

        if (spare.Count > 0 && !layout.LooksLikeBugs)
        {
            kept.Notes.Warn("other-column", "Each row is read as one bug.", choices);
        }
    }

    private List<DayTally> Counts(int[] days)
    {
        int[] order = [.. Enumerable.Range(0, days.Length).OrderBy(row => days[row])];
        var (failures, effort) = (CountColumns.Failures(kept, order), CountColumns.Effort(kept, order));
        DayTally Sum(IGrouping<int, int> day) =>
            new(day.Key, day.Sum(i => failures[i]), day.Sum(i => effort?[i] ?? 0), day.Count());
        return [.. Enumerable.Range(0, order.Length).GroupBy(i => days[order[i]]).Select(Sum)];
    }

    /// <summary>
    /// Counts single days into periods, quiet ones included. The last period stops with the last day, so an unfinished
    /// one is not taken for a quiet one.
    /// </summary>
    private (History, string How, int Last) ByDay(List<DayTally> tallies, string what)
    {
        var pulled = options.RunsToPull && !options.Has("end") ? kept.Activity.Pulled : null;
        var first = options.From?.DayNumber ?? tallies[0].Day;
        var last = options.To?.DayNumber ?? Math.Max(tallies[^1].Day, pulled ?? 0);
        checks.Check(tallies, first, last);
        calendarChecks.WarnOfMissingRows(tallies, tallies.Select(tally => (tally.Day, tally.Day)));
        calendarChecks.OfferWorkdays(tallies);
        var counted = tallies
            .Where(tally => tally.Failures + tally.Effort > 0)
            .Select(tally => tally with { Day = working.CountedOn(tally.Day) })
            .ToList();
        var (per, end) = (options.Per ?? Period.Day, Math.Max(last, counted.LastOrDefault().Day));
        int EndOf(int period) => per == Period.Month
            ? Date(first).AddMonths(period).DayNumber - 1
            : first - 1 + period * (per == Period.Week ? 7 : 1);

        int[] ends = [.. Enumerable.Range(1, end - first + 1).Select(EndOf).TakeWhile(day => day < end), end];
        var periods = Array.ConvertAll(ends, day => new DayTally(day));
        foreach (var tally in counted)
        {
            var found = Array.BinarySearch(ends, tally.Day);
            ref var period = ref periods[found < 0 ? ~found : found];
            period = period.Plus(tally);
        }

        var isUnfinished = options.Calendar.CountThrough(EndOf(ends.Length)) > options.Calendar.CountThrough(end);
        if (isUnfinished && ends.Length > 1)
        {
            var length = Phrase.Count(end - ends[^2], "day");
            kept.Notes.Warn(
                "unfinished-period",
                $"The last {UnitOf(per)} has only {length}, and is taken as that much shorter.",
                new Suggestion("To leave it out", "to", Iso(ends[^2])));
        }

        var how = $"{what}, dated by {layout.Date}, and counted per {UnitOf(per)}";
        return (working.HistoryOf(first, per, periods), how, end);
    }

    /// <summary>
    /// Takes each row as an interval of its own: a week, a month, or the days since the report before.
    /// </summary>
    private (History, string How, int Last) ByRow(
        List<DayTally> tallies, List<DayTally> all, DateSpacing spacing, string what)
    {
        var isOneMonth = all.TrueForAll(tally => Date(tally.Day).Month == Date(all[0].Day).Month);
        if (kept.Dates!.HasMonths && all.Count > 1 && isOneMonth)
        {
            var why = $"{layout.Date} seems to have dates with no year";
            throw new BadInputException(kept.Table.Name, why, "Write them as 2024-06-15.");
        }

        var areStarts = !spacing.IsDaily && AreStarts(all, spacing);
        var (intervals, first) = (new List<DayTally>(), 0);
        for (var (i, row) = (0, all.IndexOf(tallies[0])); i < tallies.Count; i++, row++)
        {
            var (start, end) = StretchOf(all, row, spacing, areStarts);
            first = i > 0 ? first : Math.Min(start, options.From?.DayNumber ?? start);

            // A pivot table leaves out the weeks with no failures. A running total says nothing of when, between two
            // rows, it rose.
            if (start - 1 > (i == 0 ? first - 1 : intervals[^1].Day) && (i == 0 || layout.Count is not null))
            {
                intervals.Add(new DayTally(start - 1));
            }

            intervals.Add(tallies[i] with { Day = Math.Min(end, to) });
        }

        if (options.To?.DayNumber > intervals[^1].Day && tallies[^1] == all[^1])
        {
            intervals.Add(new DayTally(to));
        }

        var last = intervals[^1].Day;
        checks.Check(tallies, first, last);
        var rows = Enumerable.Range(all.IndexOf(tallies[0]), tallies.Count);
        calendarChecks.WarnOfMissingRows(tallies, rows.Select(row => StretchOf(all, row, spacing, areStarts)));
        var stretch = $"the stretch that {(areStarts ? "starts" : "ends")} on each date in {layout.Date}";
        var history = working.HistoryOf(first, options.Per ?? spacing.Period, intervals);
        return (history, $"{what}, for {stretch},", last);
    }

    private (int Start, int End) StretchOf(List<DayTally> all, int row, DateSpacing spacing, bool areStarts)
    {
        var day = all[row].Day;
        if (areStarts)
        {
            return (day, spacing.IsRegular || row + 1 == all.Count ? spacing.EndOf(day) : all[row + 1].Day - 1);
        }

        var hasUsualLength = row == 0 || (spacing.IsRegular && layout.Count is not null);
        return (hasUsualLength ? spacing.StartOf(day) : all[row - 1].Day + 1, day);
    }

    /// <summary>
    /// By the option, else the header, else the custom that a week is known by its Monday and a month by its first day.
    /// </summary>
    private bool AreStarts(List<DayTally> all, DateSpacing spacing) => (options.Kind, layout.Date!.Key) switch
    {
        _ when kept.Dates!.HasMonths => true,
        (Kind.Starts, _) => true,
        (Kind.Counts, _) => false,
        (_, var name) when name.Contains("end", StringComparison.Ordinal) => false,
        (_, var name) when WeekStarts.Split(' ').Contains(name) => true,
        _ => spacing.Period == Period.Month
            ? Date(all[0].Day).Day == 1
            : spacing.Period == Period.Week && Date(all[0].Day).DayOfWeek == DayOfWeek.Monday,
    };
}
