using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;

namespace ReleaseModels.Fitting;

/// <summary>
/// Simulates failure data from a curve: of the same kind as <paramref name="like"/>, over the same intervals or span.
/// </summary>
internal sealed class FailureSimulation(FailureProcess process, FailureData like)
{
    private readonly double[] means = like is FailureCounts counts ? Means(process, counts.Ends) : [];

    public static FailureData From(FailureProcess process, FailureData like, ref RandomStream random) =>
        new FailureSimulation(process, like).Draw(ref random);

    public FailureData Draw(ref RandomStream random)
    {
        if (like is not FailureCounts intervals)
        {
            return Times(like.End, ref random);
        }

        var counts = new int[means.Length];
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = (int)Min(int.MaxValue, random.NextPoisson(means[i]));
        }

        return new FailureCounts(intervals.Ends.AsSpan(), counts, intervals.Effort.AsSpan());
    }

    private static double[] Means(FailureProcess process, ImmutableArray<double> ends)
    {
        var means = new double[ends.Length];
        var before = process.At(0);
        for (var i = 0; i < means.Length; i++)
        {
            var after = process.At(ends[i]);
            (means[i], before) = (before.Until(after), after);
        }

        return means;
    }

    /// <summary>On the scale of m(t), failures come at rate 1.</summary>
    private FailureTimes Times(double end, ref RandomStream random)
    {
        List<double> times = [];
        var (time, last) = (1e-100 * end, process.Mean(end));
        for (var found = -Log(random.NextUniform()); found < last; found -= Log(random.NextUniform()))
        {
            times.Add(time = process.TimeOf(found, time, end));
        }

        return new([.. times], end);
    }
}
