using ReleaseModels.Data;
using ReleaseModels.Numerics;
using static ReleaseModels.Forecasting.CumulativeFailures;

namespace ReleaseModels.Forecasting;

/// <summary>A whole history in at most 40 intervals, to be gone through again as if its end were not known.</summary>
internal sealed class FinishedHistory
{
    private const int MostIntervals = 40;

    public FinishedHistory(FailureData data)
    {
        var rows = data.Cumulative().ToList();
        var parts = data is FailureTimes ? MostIntervals : Min(rows.Count, MostIntervals);
        var kept = Enumerable.Range(1, parts).Select(i => data is FailureTimes ? Counted(i) : Picked(i)).ToList();
        Ends = [0, .. kept.Select(row => row.Time)];
        Found = [0, .. kept.Select(row => row.Failures)];

        (double Time, long Failures) Picked(int part) => rows[(int)Round((double)part * rows.Count / parts) - 1];

        (double Time, long Failures) Counted(int part)
        {
            var end = data.End * part / parts;
            return (end, rows.Count(row => row.Time <= end * Nudge));
        }
    }

    /// <summary>Time 0, then the end of each interval.</summary>
    public ImmutableArray<double> Ends { get; }

    /// <summary>The failures by each of those times.</summary>
    public ImmutableArray<long> Found { get; }

    public int Intervals => Ends.Length - 1;

    /// <summary>The whole intervals by each share of the time: each number once, if some but not all.</summary>
    public IEnumerable<int> IntervalsBy(IEnumerable<double> shares) => shares
        .Select(share => Ends.Count(end => end <= share * Ends[^1] * Nudge) - 1)
        .Where(seen => seen > 0 && seen < Intervals)
        .Distinct();

    /// <summary>The history as it stood after some intervals.</summary>
    public FailureCounts First(int intervals)
    {
        var counts = Enumerable.Range(0, intervals).Select(i => int.CreateSaturating(Found[i + 1] - Found[i]));
        return new(Ends.AsSpan(1, intervals), [.. counts]);
    }

    /// <summary>A smaller project of the same shape, with <paramref name="failures"/> on average.</summary>
    public FinishedHistory Thinned(double failures, ref RandomStream random)
    {
        var (kept, share) = (new int[Intervals], Min(1, failures / Found[^1]));
        for (var i = 0; i < Intervals; i++)
        {
            kept[i] = (int)random.NextPoisson(share * (Found[i + 1] - Found[i]));
        }

        return new(new FailureCounts(Ends.AsSpan()[1..], kept));
    }
}
