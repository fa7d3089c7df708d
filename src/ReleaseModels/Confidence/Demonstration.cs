using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using ReleaseModels.Data;

namespace ReleaseModels.Confidence;

/// <summary>
/// A time-terminated reliability demonstration test. With r failures in a time T at a constant rate, the mean time
/// between failures is at least 2T / χ²(confidence; 2r + 2).
/// </summary>
internal sealed record Demonstration(double Time, long Failures, double Confidence)
{
    /// <summary>The Laplace statistic of those failures, if they are enough for one.</summary>
    public double? Laplace { get; init; }

    public double LowerBound => Time / Multiple(Failures);

    /// <summary>The test after a time. An interval that it begins in counts with all its failures.</summary>
    public static Demonstration Of(FailureData data, double since, double confidence)
    {
        if (since >= data.End)
        {
            return new(0, 0, confidence);
        }

        var after = since == 0 ? data : After(data, since);
        return new(after.End, after.Failures, confidence) { Laplace = Trend.Laplace(after) };
    }

    /// <summary>The same as comparing the bound, and quicker.</summary>
    public bool Shows(double target) => Time > 0 && Reached(Failures, Time / target) >= Confidence;

    /// <summary>The test time that is still needed, if so many more failures come in it.</summary>
    public double TimeNeeded(double target, int more = 0) => Max(0, target * Multiple(Failures + more) - Time);

    /// <summary>What it shows and still needs, by the names that the JSON gives them.</summary>
    public (string Name, double Value)[] Figures(double target) =>
    [
        ("lower_bound", LowerBound),
        ("test_more", TimeNeeded(target)),
        ("test_more_with_1", TimeNeeded(target, 1)),
        ("test_more_with_2", TimeNeeded(target, 2)),
        ("failures", Failures),
        ("time", Time),
    ];

    public IEnumerable<Warning> Doubts()
    {
        if (Laplace > -Trend.Significant)
        {
            yield return new(
                "rate-rising",
                $"Failures are coming faster (Laplace statistic {Figure.Of(Laplace.Value, 3)}), so a bound that takes "
                + "their rate as constant is too kind. Find the cause, and start the demonstration again.");
        }
    }

    private static FailureData After(FailureData data, double since)
    {
        if (data is FailureTimes { Times: var times })
        {
            return new FailureTimes(
                [.. times.Where(time => time > since).Select(time => time - since)], data.End - since);
        }

        var counts = (FailureCounts)data;
        var first = counts.Ends.Count(end => end <= since);
        return new FailureCounts([.. counts.Ends[first..].Select(end => end - since)], counts.Counts.AsSpan()[first..]);
    }

    private static double Reached(long failures, double mean) =>
        SpecialFunctions.GammaLowerRegularized(failures + 1.0, mean);

    /// <summary>χ²(confidence; 2r + 2) / 2.</summary>
    private double Multiple(long failures)
    {
        var most = failures + 10 * Sqrt(failures) + 40;
        return Brent.FindRoot(mean => Reached(failures, mean) - Confidence, 0, most, 1e-13 * most, 500);
    }
}
