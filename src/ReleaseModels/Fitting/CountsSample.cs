using MathNet.Numerics;
using ReleaseModels.Data;
using ReleaseModels.Growth;

namespace ReleaseModels.Fitting;

/// <summary>Counts in intervals: ln L = Σ (nᵢ ln Δmᵢ − ln nᵢ!) − m(tₑ).</summary>
internal sealed class CountsSample(double[] ends, long[] counts) : Sample(ends[^1], counts.Sum(), ends.Length)
{
    public override bool HasFailureAtZero => false;

    public override double Unreachable =>
        counts.Contains(0) ? counts.Where(count => count > 0).Sum(count => count * Log((double)count / Failures)) : double.PositiveInfinity;

    public override double Constant => -counts.Sum(count => count <= int.MaxValue ? SpecialFunctions.FactorialLn((int)count) : SpecialFunctions.GammaLn(count + 1.0));

    public static CountsSample Of(FailureCounts data, EffortCurve? effort) =>
        new(effort is null ? [.. data.Ends] : [.. data.Ends.Select(effort.Spent)], [.. data.Counts.Select(count => (long)count)]);

    public override double Placement(GrowthCurve curve, double mean, Warp warp)
    {
        double sum = 0, perMean = 1 / mean;
        var before = new GrowthPoint(0, double.PositiveInfinity, 0, 0);
        for (var i = 0; i < ends.Length; i++)
        {
            if (counts[i] > 0 || (i + 1 < ends.Length && counts[i + 1] > 0))
            {
                var after = curve.At(warp.Of(ends[i]));
                sum += counts[i] > 0 ? counts[i] * Log(before.Until(after) * perMean) : 0;
                before = after;
            }
        }

        return sum;
    }

    public override Sample Coarse(int intervals)
    {
        List<double> merged = [];
        List<long> totals = [];
        var (start, size, total) = (-1, ends.Length / intervals + 1, 0L);
        for (var i = 0; i < ends.Length; i++)
        {
            total += counts[i];
            if (i - start >= Min(size, i / 4) || i == ends.Length - 1)
            {
                merged.Add(ends[i]);
                totals.Add(total);
                (start, total) = (i, 0);
            }
        }

        return new CountsSample([.. merged], [.. totals]);
    }
}
