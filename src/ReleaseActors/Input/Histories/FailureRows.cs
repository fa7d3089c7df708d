using System.Runtime.InteropServices;
using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using ReleaseModels;
using ReleaseModels.Data;

namespace ReleaseActors.Input.Histories;

/// <summary>A table with a row for each failure, at its time or after its gap.</summary>
internal sealed class FailureRows(KeptRows kept)
{
    private readonly ColumnLayout layout = kept.Layout;

    public (FailureData Data, string How) Times()
    {
        var gaps = layout.Gap is null ? null : kept.NumbersOf(layout.Gap);
        var times = layout.Time is null ? gaps!.RunningSums() : kept.NumbersOf(layout.Time);
        if (layout.Time is not null && gaps is not null)
        {
            RequireAgreement(times, gaps);
        }

        times = kept.Options.Kind == Kind.Unsorted ? [.. times.Order()] : times;
        var asGaps = new Suggestion("If they are the gaps between failures", "kind", "gaps");
        var areStray = !times.NeverFall() && TimedHistory.AreNearlySorted(times);
        TimedHistory.RequireRising(kept, times, strictly: false, areStray ? TimedHistory.AsUnsorted : asGaps);
        if (kept.Options.Kind is null && layout.Gap is null)
        {
            LookForMissedCounts(times);
        }

        if (TimedHistory.StartsLate(times))
        {
            var text = $"Testing is read as starting at 0, long before the first failure at {Figure.Exact(times[0])}. "
                + "Times must count from the start of testing.";
            var asDates = new Suggestion("If they are dates", "date_column", layout.Leading.Handle);
            kept.Notes.Warn("late-start", text, asDates);
        }

        var how = layout.Time is null ? $"gaps between failures in {layout.Gap}" : $"failure times in {layout.Time}";
        return (new FailureTimes(CollectionsMarshal.AsSpan(times)), how);
    }

    /// <summary>
    /// One unit in the last decimal place that a column shows; 0 for whole numbers, which are taken as exact.
    /// </summary>
    private static double Precision(List<double> values)
    {
        const int MostPlaces = 10;
        bool ShowsAll(int places) => values.TrueForAll(value => Math.Round(value, places) == value);
        var shown = Enumerable.Range(0, MostPlaces).FirstOrDefault(ShowsAll, MostPlaces);
        return shown > 0 ? Math.Pow(10, -shown) : 0;
    }

    /// <summary>Times and gaps must tell the same story, though they may tell it in different units.</summary>
    private void RequireAgreement(List<double> times, List<double> gaps)
    {
        var (timeSlack, gapSlack) = (1.5 * Precision(times), 1.5 * Precision(gaps));
        double Step(int row) => times[row] - (row == 0 ? 0 : times[row - 1]);
        double Slack(int row, double scale) =>
            Math.Max(timeSlack, scale * gapSlack) + (NumberRuns.Rounding * times[row]);
        bool Agrees(int row, double scale) => Math.Abs(Step(row) - (scale * gaps[row])) <= Slack(row, scale);
        int FirstOdd(double scale) => Enumerable.Range(0, times.Count).FirstOrDefault(row => !Agrees(row, scale), -1);
        if (FirstOdd(1) is not (>= 0 and var odd))
        {
            return;
        }

        Suggestion[] either = [new("To trust the times", "kind", "times"), new("To trust the gaps", "kind", "gaps")];
        var ratio = times[^1] / gaps.Sum();
        if (times.Count < TimedHistory.Pattern || FirstOdd(ratio) >= 0)
        {
            var why = $"{layout.Gap} has {gaps[odd]:G12}, but {layout.Time} moves on by {Step(odd):G12}";
            throw kept.Refuse(odd, why, "Correct the one that is wrong.", either);
        }

        var text = $"{layout.Time} is read, and its unit is {Figure.Of(1 / ratio)} times that of {layout.Gap}.";
        kept.Notes.Warn("other-column", text, either);
    }

    /// <summary>
    /// Intervals whose column of counts has an unknown name would otherwise pass for one failure each.
    /// </summary>
    private void LookForMissedCounts(List<double> times)
    {
        var asCounts = layout.Spare.Where(column => column.CouldBeCounts).SelectMany(UnknownLayout.AsCounts).Take(3);
        Suggestion[] choices = [.. asCounts, new("If each row is one failure", "kind", "times")];
        var isEven = $"{layout.Time} is evenly spaced, like intervals";
        var numbersTheRows = layout.Time!.IsSerial && times.Count >= TimedHistory.Pattern && times.AreEven();
        var others = layout.Spare.Where(column => numbersTheRows && !column.IsSerial && !column.IsIdentifier).ToList();
        if ((choices.Length > 1 && times.AreEven()) || others.Count > 0)
        {
            var why = $"{isEven}, but no column is known to hold counts";
            var asFailures = others.Take(2).Select(UnknownLayout.AsFailures);
            throw new UnsettledDataException(kept.Table.Name, why, "", [.. choices[..^1], .. asFailures, choices[^1]]);
        }

        if (choices.Length > 1 && times.RiseStrictly())
        {
            kept.Notes.Warn("other-column", "Each row is read as one failure.", choices);
        }
        else if (times.Count >= TimedHistory.Pattern && times.AreEven())
        {
            const string Cure = "Check that no column of counts is missing.";
            kept.Notes.Warn("even-times", $"Each row is read as one failure, but {isEven}. {Cure}");
        }
    }
}
