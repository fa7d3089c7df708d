using ReleaseActors.Input.Rows;
using ReleaseModels.Data;
using static ReleaseActors.Input.Histories.DayNumbers;

namespace ReleaseActors.Input.Histories;

/// <summary>Puts dated failures on the working days of the calendar.</summary>
internal sealed class WorkingTime(KeptRows kept)
{
    private readonly WorkingCalendar calendar = kept.Options.Calendar;

    /// <summary>The first and the last day, in words, with the calendar if there is one.</summary>
    public string Span(int first, int last) => $"from {Iso(first)} to {Iso(last)}"
        + (calendar == WorkingCalendar.EveryDay ? "" : $" ({Phrase.Count(Between(first, last), "working day")})");

    /// <summary>
    /// The day on which a failure counts: the next working day, or the one before where that would be after the day on
    /// which the user ends the history.
    /// </summary>
    public int CountedOn(int day)
    {
        var before = calendar.CountThrough(day - 1);
        var next = calendar.DayAt(before + 1);
        return (next is null || next > kept.Options.To ? calendar.DayAt(before) : next)?.DayNumber ?? day;
    }

    /// <summary>An interval with no working day joins the next one; or the one before, if it is the last.</summary>
    public History HistoryOf(int first, Period period, IEnumerable<DayTally> intervals)
    {
        var timeline = new Timeline(Date(first), period) { Calendar = calendar };
        var (worked, waiting) = (new List<DayTally>(), default(DayTally));
        foreach (var interval in intervals)
        {
            waiting = interval.Plus(waiting);
            if (Between(worked.Count == 0 ? first : worked[^1].Day + 1, interval.Day) > 0)
            {
                worked.Add(waiting);
                waiting = default;
            }
        }

        if (worked.Count == 0)
        {
            var key = kept.Options.Has("closed") ? "closed" : "workdays";
            throw kept.Options.Refuse(key, "it leaves no working day in the history", "Check its days.");
        }

        worked[^1] = worked[^1].Plus(waiting);
        var counts = new FailureCounts(
            [.. worked.Select(interval => timeline.TimeOf(Date(interval.Day)))],
            [.. worked.Select(interval => CountColumns.Whole(interval.Failures, kept))],
            kept.Layout.Effort is null ? [] : [.. worked.Select(interval => interval.Effort)]);
        return new(counts, timeline, UnitOf(period));
    }

    private int Between(int first, int last) => calendar.CountThrough(last) - calendar.CountThrough(first - 1);
}
