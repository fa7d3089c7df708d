using ReleaseModels.Confidence;
using ReleaseModels.Data;
using ReleaseModels.Forecasting;

namespace ReleaseModels.Criteria;

/// <summary>A count at a time: its median and its middle 90%, which are one where the time is past.</summary>
internal readonly record struct CountBand(double Time, double Low, double Typical, double High);

/// <summary>A history and its future, as the lines of a chart.</summary>
internal static class Outlines
{
    private const int PastSteps = 200, FutureSteps = 12;

    /// <summary>The bugs found, closed and open, from time 0 to a time to come. Closings need the bugs.</summary>
    public static (List<CountBand> Found, List<CountBand> Closed, List<CountBand> Open) Bugs(
        BugHistory history, Calibration calibration, double until, bool withClosings)
    {
        var whole = Part.Whole(history, calibration);
        var bugs = withClosings ? history.Bugs! : [];
        var (earlier, closings) = (bugs.Count(bug => bug.Found < 0), bugs.Select(bug => bug.Closed).OfType<double>());
        double[] arrivals = [.. bugs.Select(bug => bug.Found).Order()], departures = [.. closings.Order()];
        var rows = Steps(0, whole.Today, PastSteps).Prepend(0)
            .Select(time => withClosings
                ? (Time: time, Counts: [(By(arrivals, time), By(arrivals, time) - By(departures, time))])
                : (Time: time, Counts: new (double Found, double Open)[] { (whole.Law.Past.By(time), 0) }))
            .ToList();
        var (times, random) = (Steps(whole.Today, until, FutureSteps).ToList(), new Random(1));
        var futures = SimulatedFuture.Of(whole.Law).Select(PathOf).ToList();
        rows.AddRange(times.Select((time, step) => (time, futures.Select(path => path[step]).ToArray())));
        return (Bands(one => one.Found), Bands(one => one.Found - one.Open), Bands(one => one.Open));

        List<(double Found, double Open)> PathOf(SimulatedFuture future)
        {
            var backlog = withClosings ? whole.Backlog.Future(random) : null;
            return times.ConvertAll(time =>
            {
                var (length, came) = (time - future.Past.End, future.TestUntil(time));
                return (earlier + future.Past.Total, (double)(backlog?.Invoke(length, came) ?? 0));
            });
        }

        List<CountBand> Bands(Func<(double Found, double Open), double> count) => rows.ConvertAll(row =>
        {
            var sorted = row.Counts.Select(count).Order().ToList();
            double At(double chance) => sorted[(int)(chance * sorted.Count)];
            return new CountBand(row.Time, At(Forecast.Tail), At(0.5), At(1 - Forecast.Tail));
        });

        static double By(double[] sorted, double time) => ~Array.BinarySearch(sorted, BitIncrement(time)) is var at
            && at >= 0 ? at : ~at;
    }

    /// <summary>A demonstration's lower bound as it stood at each time.</summary>
    public static IEnumerable<(double Time, double Bound)> Bounds(BugHistory history, MtbfAtLeast criterion)
    {
        var failures = Part.Whole(history, Calibration.Shipped).Tagged(criterion.Tag).Failures;
        return Steps(criterion.Since, failures.End, PastSteps)
            .Select(failures.AsOf)
            .OfType<FailureData>()
            .Where(early => early.End > criterion.Since)
            .Select(early => (early.End, Demonstration.Of(early, criterion.Since, criterion.Confidence).LowerBound))
            .Prepend((criterion.Since, 0));
    }

    private static IEnumerable<double> Steps(double from, double to, int count) =>
        Enumerable.Range(1, count).Select(step => step < count ? from + (to - from) * step / count : to);
}
