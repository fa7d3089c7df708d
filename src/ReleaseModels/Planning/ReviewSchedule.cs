using ReleaseModels.Data;
using ReleaseModels.Forecasting;

namespace ReleaseModels.Planning;

/// <summary>When a team looks at its failures again.</summary>
internal static class ReviewSchedule
{
    /// <summary>The longest time from one review to the next, as a share of the history.</summary>
    private const double LongestGap = 0.2;

    /// <summary>Far ahead only some reviews are simulated: the gaps double after twice this many, and so on.</summary>
    private const int ReviewsPerDoubling = 13;

    /// <summary>
    /// A week where the data has dates, and no more than a fifth of the history; in whole intervals of the data, where
    /// those are short enough.
    /// </summary>
    public static double UsualGap(FailureData data, Timeline? timeline)
    {
        var longest = LongestGap * data.End;
        var gap = Min(longest, timeline?.Calendar.Workdays.Length / timeline?.DaysPerUnit ?? longest);
        if (data is not FailureCounts { Ends: var ends })
        {
            return gap;
        }

        var widths = ends.Zip(ends.Prepend(0), (end, start) => end - start).Order().ToList();
        var usual = widths[widths.Count / 2];
        return usual <= 2 * longest || timeline is not null ? usual * Max(1, Round(gap / usual)) : gap;
    }

    /// <summary>
    /// The reviews after today, on the grid, until <paramref name="last"/> or as far as the law was tried.
    /// </summary>
    public static ImmutableArray<double> Times(double today, double gap, TimeGrid grid, double last)
    {
        var horizon = (1 + Forecaster.Tried) * today * CumulativeFailures.Nudge;
        var (times, gaps) = (new List<double>(), 0.0);
        for (var time = today; IsAfter(last, time);)
        {
            gaps += Pow(2, Max(0, times.Count / ReviewsPerDoubling - 1));
            time = Min(last, grid.Step > 0 ? grid.AtOrAfter(grid.AtOrBefore(today) + gaps * gap) : today + gaps * gap);
            if (time > horizon && times.Count > 0)
            {
                break;
            }

            times.Add(time);
        }

        return [.. times];
    }

    /// <summary>Whether a time is after another by more than rounding.</summary>
    public static bool IsAfter(double time, double other) => time - other > 1e-9 * time;
}
