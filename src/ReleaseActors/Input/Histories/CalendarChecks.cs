using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using ReleaseModels.Data;
using static ReleaseActors.Input.Histories.DayNumbers;

namespace ReleaseActors.Input.Histories;

/// <summary>Looks for days without testing that the calendar does not know of. They would pass for growth.</summary>
internal sealed class CalendarChecks(KeptRows kept)
{
    private const string Code = "missing-rows";

    private readonly WorkingCalendar calendar = kept.Options.Calendar;

    /// <summary>A table that writes its zeros out means something else by a row that is not there.</summary>
    /// <param name="rows">Its rows.</param>
    /// <param name="stretches">The first and last day of each.</param>
    public void WarnOfMissingRows(List<DayTally> rows, IEnumerable<(int Start, int End)> stretches)
    {
        if (kept.Layout.Count is null || !rows.Exists(row => row.Failures == 0))
        {
            return;
        }

        // Days of the week that a daily table seldom has are its weekends, which are another matter.
        var perWeekday = rows.CountBy(row => Date(row.Day).DayOfWeek).ToDictionary();
        bool IsUsual(int day) => 2 * perWeekday.GetValueOrDefault(Date(day).DayOfWeek) > perWeekday.Values.Max();
        var holes = stretches.Zip(stretches.Skip(1), (row, next) => (First: row.End + 1, Last: next.Start - 1))
            .Where(hole => Days(hole.First, hole.Last).Any(day => IsWorking(day) && (IsLong(hole) || IsUsual(day))))
            .ToList();
        if (holes.Count > 0)
        {
            var (first, last) = holes.MaxBy(hole => hole.Last - hole.First);
            var others = holes.Count > 1 ? $", nor for {Phrase.Count(holes.Count - 1, "other span")}" : "";
            kept.Notes.Warn(
                Code,
                $"The table writes its zeros out, but has no row for {Iso(first)} to {Iso(last)}{others}. "
                + "Those days are taken as tested, with no failure: add the rows if they are lost.",
                Closed(first, last));
        }

        static bool IsLong((int First, int Last) hole) => hole.Last - hole.First >= 6;
    }

    /// <summary>Warns of the quiet spell that the rates on both sides of it make least likely, if one is.</summary>
    public void WarnOfLongGap(History history)
    {
        // A week or more, in which so many failures were due that none comes by chance once in 8,000 times.
        const int ShortestDays = 7;
        const double LeastDue = 9;

        // A day counts for no more failures than this, so that one burst does not make the next lull a shutdown.
        const double MostInADay = 3;

        var (timeline, data) = (history.Timeline!, (FailureCounts)history.Data);
        double[] edges = [0, .. data.Ends];
        var busy = Enumerable.Range(0, data.Counts.Length).Where(i => data.Counts[i] > 0).Append(data.Counts.Length);
        var gaps = busy.Zip(busy.Skip(1), (before, after) => (From: before + 1, To: after))
            .Where(gap => gap.To > gap.From && DayAt(gap.To) - DayAt(gap.From) >= ShortestDays)
            .Select(gap => (gap.From, gap.To, Due: Due(gap.From, gap.To)));
        var (from, to, due) = gaps.DefaultIfEmpty().MaxBy(gap => gap.Due);
        if (due >= LeastDue && !kept.Notes.HasWarned(Code))
        {
            var (first, last) = (DayAt(from) + 1, DayAt(to));
            kept.Notes.Warn(
                "long-gap",
                $"No failure is dated from {Iso(first)} to {Iso(last)}, though they came steadily next to that. "
                + "Days without testing would pass for a product that has become reliable.",
                Closed(first, last) with { Failures = data.Failures });
        }

        int DayAt(int edge) => timeline.DateOf(edges[edge])!.Value.DayNumber;

        double Due(int first, int after)
        {
            var (length, size) = (edges[after] - edges[first], after - first);
            var later = after < data.Counts.Length ? Rate(after, Math.Min(data.Counts.Length, after + size)) : 1e300;
            var justBefore = (int)Math.Ceiling(2.0 * size * ShortestDays / (DayAt(after) - DayAt(first)));
            var earlier = ((int[])[size, justBefore]).Min(span => Rate(Math.Max(0, first - span), first));
            return Math.Min(Math.Min(length, edges[first]) * earlier, length * later);
        }

        double Rate(int first, int after) => Enumerable.Range(first, after - first)
            .Sum(i => Math.Min(data.Counts[i], MostInADay * timeline.DaysPerUnit * (edges[i + 1] - edges[i])))
            / (edges[after] - edges[first]);
    }

    /// <summary>Offers working days where two days in a row have under a quarter of the others' failures.</summary>
    public void OfferWorkdays(List<DayTally> days)
    {
        const int FewestDays = 14, FewestFailures = 20;
        var total = days.Sum(day => day.Failures);
        if (kept.Options.Has("workdays") || days[^1].Day - days[0].Day < FewestDays || total < FewestFailures)
        {
            return;
        }

        // Saturday comes first, and so wins a tie.
        var (off, failures) = Enumerable.Range((int)DayOfWeek.Saturday, 7)
            .Select(first => (First: first, Failures: On(first) + On(first + 1)))
            .MinBy(pair => pair.Failures);
        if (failures / 2 < (total - failures) / 5 / 4)
        {
            var workdays = $"{CalendarKeys.Name(Weekday(off + 2))}-{CalendarKeys.Name(Weekday(off + 6))}";
            kept.Notes.Offer(
                "quiet-weekends",
                $"{Weekday(off)}s and {Weekday(off + 1)}s have {failures:N0} of the {total:N0} failures.",
                new Suggestion("To count working days only", "workdays", workdays) { Failures = (long)total });
        }

        static DayOfWeek Weekday(int number) => (DayOfWeek)(number % 7);

        double On(int weekday) =>
            days.Where(day => Date(day.Day).DayOfWeek == Weekday(weekday)).Sum(day => day.Failures);
    }

    private static IEnumerable<int> Days(int first, int last) => Enumerable.Range(first, Math.Max(0, last - first + 1));

    private static Suggestion Closed(int first, int last) =>
        new("If there was no testing then", "closed", $"{Iso(first)}..{Iso(last)}");

    private bool IsWorking(int day) => calendar.IsWorking(Date(day));
}
