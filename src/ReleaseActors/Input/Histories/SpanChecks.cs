using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using static ReleaseActors.Input.Histories.DayNumbers;

namespace ReleaseActors.Input.Histories;

/// <summary>Asks whether the first and the last day of a dated history are those of the testing.</summary>
internal sealed class SpanChecks(KeptRows kept)
{
    private readonly ReadOptions options = kept.Options;

    public void Check(List<DayTally> tallies, int first, int last)
    {
        if (last - first >= InputLimits.Days)
        {
            var middle = tallies[tallies.Count / 2].Day;
            var near = tallies.FindAll(tally => Math.Abs(tally.Day - middle) < InputLimits.Days / 4);
            throw new UnsettledDataException(
                kept.Table.Name,
                $"the history runs from {Iso(first)} to {Iso(last)}, past the limit of 100 years",
                "Correct the stray date.",
                new Suggestion("To leave it out", "from", Iso(near[0].Day)).And("to", Iso(near[^1].Day)));
        }

        WarnOfEarlyStart(tallies, first, last);
        if (kept.Activity.Pulled is { } pulled && options.To?.DayNumber > pulled)
        {
            kept.Notes.Warn(
                "partial-export",
                $"The history runs to {options.To:O}, but the bugs were pulled on {Iso(pulled)}. Pull them again.");
        }

        if (options.To is null)
        {
            WarnOfEnd(first, last, (long)tallies.Sum(tally => tally.Failures));
        }
    }

    /// <summary>Without ids, nothing tells a failure that two files both have.</summary>
    public void WarnOfOverlap(int[] days)
    {
        if (kept.Table.Parts.Count == 0 || (kept.Layout.IsBugList && kept.Layout.Id is not null))
        {
            return;
        }

        var byFile = days.Index().GroupBy(row => kept.FileOf(row.Index), row => row.Item);
        var spans = byFile
            .Select(file => (file.Key.Name, First: file.Min(), Last: file.Max()))
            .OrderBy(file => file.First)
            .ToList();
        var overlaps = spans.Zip(spans.Skip(1)).Where(pair => pair.Second.First <= pair.First.Last);
        foreach (var (one, next) in overlaps.Take(1))
        {
            kept.Notes.Warn("overlapping-files", $"{one.Name} and {next.Name} both cover {Iso(next.First)}, and have "
                + "no ids to compare. Their failures are added up: check that none is in both.");
        }
    }

    private void WarnOfEnd(int first, int last, long failures)
    {
        // A day's grace, for time zones.
        var today = DateOnly.FromDateTime(DateTime.UtcNow).DayNumber;
        if (last > today + 1 && first <= today)
        {
            var text = $"The history runs to {Iso(last)}, which is still to come.";
            kept.Notes.Warn("unfinished-period", text, new Suggestion("To stop at today", "to", Iso(today)));
        }

        // Only the user knows whether testing went on, or the team moved to the next release.
        // The last bugs take a day or two to close in any export.
        var exportEnd = Math.Max(kept.Dates!.LastLeftOut, kept.Activity.In(kept.Dates.Order));
        var workingDays = options.Calendar.CountThrough(exportEnd) - options.Calendar.CountThrough(last);
        if (workingDays > (kept.Dates.LastLeftOut > last ? 0 : 2) && !options.Has("end"))
        {
            kept.Notes.Warn(
                "quiet-days",
                $"The history ends with the last row kept, on {Iso(last)}, but the export runs for "
                    + $"{Phrase.Count(exportEnd - last, "day")} more. "
                    + "Days of testing with no bug are evidence of growth.",
                new Suggestion($"If testing went on until {Iso(exportEnd)}", "to", Iso(exportEnd))
                {
                    Failures = failures,
                });
        }
    }

    /// <summary>
    /// A long trickle before the real testing makes any curve look S-shaped, or as if it had no growth.
    /// </summary>
    private void WarnOfEarlyStart(List<DayTally> tallies, int first, int last)
    {
        const double MostEarly = 0.15, LeastLag = 0.3;
        const int ShortestTrickle = 21, FewestBugs = 20;
        var (total, before) = (tallies.Sum(tally => tally.Failures), 0.0);
        var (lag, day, early) = (0.0, first, 0.0);
        foreach (var tally in tallies.TakeWhile(_ => before <= MostEarly * total))
        {
            var here = ((tally.Day - first) / (last - first + 1.0)) - (before / total);
            (lag, day, early) = here > lag && tally.Failures > 0 ? (here, tally.Day, before) : (lag, day, early);
            before += tally.Failures;
        }

        if (options.From is null && lag >= LeastLag && day - first >= ShortestTrickle && total >= FewestBugs)
        {
            var trickle = $"The first {day - first:N0} days have only {early:N0} of the {total:N0} failures";
            kept.Notes.Warn(
                "early-start",
                $"{trickle}, so the history may start before testing did.",
                new Suggestion($"If testing began on {Iso(day)}", "from", Iso(day)));
        }
    }
}
