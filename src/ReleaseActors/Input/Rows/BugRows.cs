using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Trackers;
using ReleaseModels;
using ReleaseModels.Data;

namespace ReleaseActors.Input.Rows;

/// <summary>The bugs of an export one by one, for a <see cref="BugQuery"/>.</summary>
/// <param name="All">The bugs. A closing after the day that the answer stands on has not happened.</param>
/// <param name="Known">How much is known of their closings.</param>
/// <param name="Warnings">Reasons to doubt which are open, or which a criterion picks.</param>
internal sealed record BugList(ImmutableArray<Bug> All, ClosingsKnown Known, ImmutableArray<Warning> Warnings);

/// <summary>Gathers each kept row's tags, groups and closing.</summary>
internal sealed class BugRows
{
    private const string NoGroup = "(none)";

    private readonly BugQuery query;
    private readonly Closings closings;
    private readonly List<(BugPick Pick, List<RowFilter> Filters)> picks;
    private readonly List<Column> severities;
    private readonly Category? groups;
    private readonly List<(ImmutableArray<string> Tags, ImmutableArray<string> Groups)> rows = [];
    private readonly Dictionary<string, bool> severe = [];

    public BugRows(Table table, ColumnLayout layout, ReadOptions options, BugQuery query)
    {
        (this.query, closings) = (query, new(table, layout, options));
        picks = [.. query.Picks.Select(pick => (pick, FiltersOf(pick)))];
        severities = [.. layout.All.Where(one => !query.IsForCriteria && one.Field is Field.Severity or Field.Labels)];
        groups = query.By is not { } by ? null : Column.Called(by, layout.All) is [_, ..] found ? new(found)
            : throw new BadInputException("--by", $"there is no column {Phrase.Quote(by)}", Column.Choices(layout.All));

        // JSON leaves out a key that has no value, so only a table must have each column.
        table.RequireInEveryPart(picks.SelectMany(one => one.Filters).Select(one => one.Column), part => !part.IsJson);

        List<RowFilter> FiltersOf(BugPick pick) =>
            [.. pick.Conditions.Select(where => new RowFilter(where, layout.All, pick.Setting))];
    }

    /// <summary>A row that is left out still shows which values there are.</summary>
    public void Add(Row row, bool isKept)
    {
        var tags = ImmutableArray<string>.Empty;
        foreach (var (pick, filters) in picks)
        {
            tags = filters.Count(filter => filter.Keeps(row)) == filters.Count ? tags.Add(pick.Tag) : tags;
        }

        if (isKept)
        {
            closings.Add(row);
            groups?.Add(row);
            var names = groups?.ValuesIn(row).DefaultIfEmpty(NoGroup) ?? [];
            rows.Add((severities.Exists(column => IsSevere(row[column.Index])) ? [BugQuery.Severe] : tags, [.. names]));
        }
    }

    /// <summary>The bugs of a dated export. One from before testing is kept if it was still open then.</summary>
    /// <param name="days">Each row's day.</param>
    /// <param name="order">The order of a date's parts.</param>
    /// <param name="timeline">The calendar.</param>
    /// <param name="timeOf">When a bug of a day in the history counts as found.</param>
    /// <param name="asOf">The day that the answer stands on.</param>
    public BugList Dated(int[] days, DateOrder order, Timeline timeline, Func<int, double> timeOf, DateOnly asOf)
    {
        var (closed, first) = (closings.Days(days, order), timeline.FirstDay.DayNumber);
        var kept = Enumerable.Range(0, days.Length)
            .Where(i => days[i] <= asOf.DayNumber)
            .Where(i => days[i] >= first
                || (closings.Known != ClosingsKnown.Nothing && (closed[i] == 0 || closed[i] >= first)));
        var times = days.Distinct()
            .ToDictionary(day => day, day => day < first ? Math.Min(-1e-9, At(day)) : timeOf(day));
        return Finish(kept.Select(i => Tagged(i, times[days[i]]) with
        {
            Closed = closed[i] == 0 || closed[i] > asOf.DayNumber ? null : Math.Max(times[days[i]], At(closed[i])),
        }));

        double At(int day) => timeline.TimeOf(DateOnly.FromDayNumber(day));
    }

    public BugList Timed(IEnumerable<double> times) => Finish(times.Select((time, row) => Tagged(row, time)));

    private Bug Tagged(int row, double time) => new(time) { Tags = rows[row].Tags, Groups = rows[row].Groups };

    private BugList Finish(IEnumerable<Bug> bugs)
    {
        if (groups is { IsComplete: false })
        {
            var why = $"{groups.Column} has more than {Category.MostValues:N0} values";
            throw new BadInputException("--by", why, "Name a column of components, teams or versions.");
        }

        ImmutableArray<Bug> all = [.. bugs];
        return closings.Fault is null ? new(all, closings.Known, [.. Doubts(all)])
            : query.IsForCriteria ? throw closings.Fault
            : new(all, ClosingsKnown.Nothing, []);
    }

    private IEnumerable<Warning> Doubts(ImmutableArray<Bug> all)
    {
        foreach (var (pick, filters) in picks)
        {
            filters.ForEach(filter => filter.RefuseSlips());
            var unmet = filters.Select(filter => filter.Unmet).OfType<string>().ToList();
            if (unmet.Count > 0 || !all.Any(bug => bug.Tags.Contains(pick.Tag)))
            {
                var why = unmet.Count > 0 ? string.Join(' ', unmet) : $"No bug that is counted is {pick.Words}.";
                yield return new("unmatched-value", $"In criteria.{pick.Tag}: {why}");
            }
        }

        if (closings.Undated > 0)
        {
            yield return new(
                "closed-undated",
                $"{Phrase.Count(closings.Undated, "bug")} with a closed status and no date of closing count as open. "
                + "Give them a date in the tracker, or name another column with --closed-column.");
        }

        if (closings.Known == ClosingsKnown.Status)
        {
            yield return new(
                "status-only",
                $"The export has no date of closing, so these statuses are open: {Phrase.List(closings.OpenStatuses)}. "
                + "For the backlog on any other day, export the column Resolved too.");
        }

        if (all.Count(bug => bug is { Found: < 0, Closed: null }) is > 0 and var earlier)
        {
            yield return new(
                "earlier-open", $"Among the open bugs: {earlier:N0} from before the first day of testing.");
        }
    }

    private bool IsSevere(string cell) => cell.Length > 0 && (severe.TryGetValue(cell, out var known) ? known
        : severe.Count < Category.MostValues ? severe[cell] = Statuses.IsSevere(cell)
        : Statuses.IsSevere(cell));
}
