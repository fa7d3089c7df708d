using System.Runtime.InteropServices;
using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using ReleaseModels;
using ReleaseModels.Data;

namespace ReleaseActors.Input.Histories;

/// <summary>A table with a row for each interval, whose end, start or length is a number.</summary>
internal sealed class IntervalRows(KeptRows kept)
{
    private readonly ColumnLayout layout = kept.Layout;
    private readonly Kind? kind = kept.Options.Kind;

    /// <summary>The end of each row's interval, once <see cref="Counts"/> has found them.</summary>
    public List<double> RowEnds { get; private set; } = [];

    /// <summary>
    /// Rsrat's general form: the length of each interval, the failures within it, and whether one fell at its very end.
    /// </summary>
    public (FailureData Data, string How) Indicated(Column indicator)
    {
        var clock = (layout.Time ?? layout.Gap)!;
        var ends = kind == Kind.Counts ? kept.NumbersOf(clock) : kept.NumbersOf(clock).RunningSums();
        var (marks, counts) = (kept.CountsOf(indicator), layout.Count is null ? null : kept.CountsOf(layout.Count));
        if (marks.FindIndex(mark => mark > 1) is >= 0 and var odd)
        {
            const string Cure = "Give 1 for a failure at the end of the interval, or 0 for none.";
            throw kept.Refuse(odd, $"{indicator} has {marks[odd]}", Cure);
        }

        TimedHistory.RequireRising(kept, ends, strictly: false);
        var how = $"in Rsrat's form, with each interval's {(kind == Kind.Counts ? "end" : "length")} in {clock}";
        if (counts?.Exists(count => count > 0) != true)
        {
            return (new FailureTimes([.. ends.Where((_, i) => marks[i] == 1)], ends[^1]), $"failure times {how}");
        }

        if (marks.Contains(1))
        {
            kept.Notes.Warn("mixed-data", "The file has both counts and exact failure times. "
                + "Each exact failure is counted in the interval that it ends.");
        }

        return (Intervals(ends, [.. counts.Zip(marks, (count, mark) => count + mark)], null), $"counts {how}");
    }

    public (FailureData Data, string How) Counts()
    {
        var (counts, effort) = (CountColumns.Failures(kept), CountColumns.Effort(kept));
        var (ends, how) = (layout.Time ?? layout.Gap) is { } clock
            ? EndsIn(clock, counts)
            : ([.. Enumerable.Range(1, counts.Count).Select(end => (double)end)], "each row one unit of time");
        RowEnds = ends;
        return (Intervals(ends, counts, effort), $"{CountColumns.Describe(layout)}, {how}");
    }

    private (List<double> Ends, string How) EndsIn(Column clock, List<double> counts)
    {
        var times = kept.NumbersOf(clock);
        RequireRealCounts(times, counts);
        if (AreLengths(clock, times))
        {
            var sums = times.RunningSums();
            TimedHistory.RequireRising(kept, sums, strictly: false);
            return (sums, $"with each interval's length in {clock}");
        }

        // Any kind but "cumulative" would take running totals for counts.
        Suggestion[] IfCounts(string when, string other) => layout.Count is null ? [] : [new(when, "kind", other)];
        var asLengths = IfCounts("If these are the intervals' lengths", "lengths");
        var otherwise = !TimedHistory.AreNearlySorted(times) ? asLengths
            : counts.TrueForAll(count => count == 1) ? [TimedHistory.AsUnsorted]
            : [];
        TimedHistory.RequireRising(kept, times, strictly: true, otherwise);
        if (kind == Kind.Starts)
        {
            var last = times.Count > 1 ? times[^1] - times[^2] : 1;
            var ends = times.Skip(1).Append(times[^1] + last).Select(time => time - times[0]);
            return ([.. ends], $"with each interval's start in {clock}, and time counted from the first");
        }

        var isFirstLong = (times.AreEven() && times[0] > 3 * (times[1] - times[0])) || TimedHistory.StartsLate(times);
        if (kind is null && isFirstLong)
        {
            var text =
                $"The first interval is read as running from 0 to {Figure.Exact(times[0])}, far longer than the rest.";
            kept.Notes.Warn("late-start", text, IfCounts("If testing began with it", "starts"));
        }

        WarnOfMissingRows(clock, times, counts);
        return (times, $"with each interval's end in {clock}");
    }

    /// <summary>Where a table has a row for each step, zeros and all, a longer step suggests lost rows.</summary>
    private void WarnOfMissingRows(Column clock, List<double> times, List<double> counts)
    {
        const double MostlyEven = 0.8;
        var steps = times.Zip(times.Skip(1), (time, next) => next - time).ToList();
        var multiples = steps.Count < TimedHistory.Pattern ? [] : Multiples(steps.Min());
        var isEven = multiples.TrueForAll(double.IsInteger) && multiples.Count(1.0.Equals) >= MostlyEven * steps.Count;
        var at = multiples.FindIndex(multiple => multiple > 1);
        if (layout.Count is not null && counts.Contains(0) && isEven && at >= 0)
        {
            kept.Notes.Warn(
                "missing-rows",
                $"The table writes its zeros out, but {clock} jumps from {times[at]:G10} to {times[at + 1]:G10}. "
                + "That is read as one long interval: add the rows if they are lost.");
        }

        List<double> Multiples(double least) => steps.ConvertAll(step => Math.Round(step / least, 6));
    }

    private void RequireRealCounts(List<double> times, List<double> counts)
    {
        var isAssumed = kind is null && !kept.Options.Has("count_column") && layout.Count is not null;
        var numbersTheRows = counts.Count >= TimedHistory.Pattern
            && counts.Index().All(row => row.Item == row.Index + 1);
        if (isAssumed && numbersTheRows && !times.AreEven())
        {
            throw new UnsettledDataException(
                kept.Table.Name,
                $"{layout.Count} runs 1, 2, 3 and so on, and may only number the failures",
                "",
                new Suggestion("If so", "kind", "times"),
                new Suggestion("If it has counts", "kind", "counts"));
        }
    }

    /// <summary>
    /// Rsrat's <c>time,fault</c> gives lengths, and so may a column called "interval". Where they rise they could be
    /// ends too.
    /// </summary>
    private bool AreLengths(Column clock, List<double> times)
    {
        if (kind is not null || (layout.Gap is null && layout is not { Time.Key: "time", Count.Key: "fault" }))
        {
            return layout.Gap is not null;
        }

        if (times.Count == 1 || !times.RiseStrictly())
        {
            return true;
        }

        var asEnds = new Suggestion("For ends", "kind", layout.Count is null ? "cumulative" : "counts");
        return layout.Gap is not null && times.AreEven() ? false : throw new UnsettledDataException(
            kept.Table.Name,
            $"{clock} could be the length of each interval, as in Rsrat, or its end",
            "",
            layout.Count is null ? [asEnds] : [new("For lengths", "kind", "lengths"), asEnds]);
    }

    /// <summary>
    /// An interval of no length joins the one before it. A first row at time 0 with no failures is only the origin.
    /// </summary>
    private FailureCounts Intervals(List<double> ends, List<double> counts, List<double>? effort)
    {
        var (keptEnds, keptCounts) = (new List<double>(ends.Count), new List<int>(ends.Count));
        var keptEffort = new List<double>();
        for (var i = 0; i < ends.Count; i++)
        {
            if (ends[i] == 0)
            {
                SkipOrigin(i, counts[i]);
                continue;
            }

            if (keptEnds.Count == 0 || ends[i] > keptEnds[^1])
            {
                keptEnds.Add(ends[i]);
                keptCounts.Add(0);
                keptEffort.AddRange(effort is null ? [] : [0]);
            }

            keptCounts[^1] = CountColumns.Whole(keptCounts[^1] + counts[i], kept);
            if (effort is not null)
            {
                keptEffort[^1] += effort[i];
            }
        }

        return new FailureCounts(
            CollectionsMarshal.AsSpan(keptEnds),
            CollectionsMarshal.AsSpan(keptCounts),
            CollectionsMarshal.AsSpan(keptEffort));
    }

    private void SkipOrigin(int row, double failures)
    {
        if (failures > 0)
        {
            Suggestion[] asStarts = layout.Count is null ? [] : [new("If these are their starts", "kind", "starts")];
            const string Why = "failures are counted in an interval that ends at time 0";
            throw kept.Refuse(row, Why, "Give each interval's end.", asStarts);
        }

        kept.Notes.LeaveOut("row", "at time 0", 1);
    }
}
