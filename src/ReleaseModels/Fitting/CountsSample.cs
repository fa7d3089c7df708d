using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;

namespace ReleaseModels.Fitting;

/// <summary>Counts in intervals: ln L = Σ (nᵢ ln Δmᵢ − ln nᵢ!) − m(tₑ).</summary>
internal sealed class CountsSample : Sample
{
    private readonly double[] ends;
    private readonly long[] counts;

    /// <summary>
    /// The intervals that the sum needs: quiet ones run together, and the last repeated with no failures, to fill the
    /// lanes.
    /// </summary>
    private readonly double[] edges, weights;
    private readonly int filled;

    public CountsSample(double[] ends, long[] counts)
        : base(ends[^1], counts.Sum(), ends.Length)
    {
        (this.ends, this.counts) = (ends, counts);
        edges = new double[ends.Length + VectorMath.Count];
        weights = new double[ends.Length + VectorMath.Count];
        var saturated = -Failures * Log(Failures);
        for (var i = 0; i < ends.Length; i++)
        {
            if (counts[i] > 0 || (i + 1 < ends.Length && counts[i + 1] > 0))
            {
                (edges[filled], weights[filled++]) = (ends[i], counts[i]);
                saturated += counts[i] > 1 ? counts[i] * FastMath.Log(counts[i]) : 0;
            }
        }

        edges.AsSpan(filled).Fill(ends[^1]);
        Unreachable = counts.Contains(0) ? saturated : double.PositiveInfinity;
    }

    public override double Unreachable { get; }

    public override double Constant => -counts.Sum(LogFactorial);

    public static CountsSample Of(FailureCounts data, EffortCurve? effort)
    {
        double[] readings = effort is null ? [.. data.Ends] : [.. data.Ends.Select(effort.Spent)];
        return new(readings, [.. data.Counts.Select(count => (long)count)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Placement(GrowthCurve curve, double mean, ClockChange change)
    {
        var (sum, at, perMean) = (Lanes.Zero, VectorMath.Of(change.At), 1 / mean);
        var (foundSoFar, leftSoFar) = (Lanes.Zero, VectorMath.Of(double.PositiveInfinity));
        for (var i = 0; i < filled; i += VectorMath.Count)
        {
            var (edge, weight) = (Vector512.Create(edges, i), Vector512.Create(weights, i));
            var isEarly = Vector512.LessThan(edge, at);
            var reading = Vector512.ConditionalSelect(isEarly, edge, at + change.Factor * (edge - at));
            var (found, left) = curve.Means(reading);
            var (foundBefore, leftBefore) = (VectorMath.Before(found, foundSoFar), VectorMath.Before(left, leftSoFar));

            // The smaller of the two keeps more digits in a difference.
            var fewerLeft = Vector512.LessThan(leftBefore, foundBefore);
            var between = Vector512.ConditionalSelect(fewerLeft, leftBefore - left, found - foundBefore);
            var hasFailures = Vector512.GreaterThan(weight, Lanes.Zero);
            var share = Vector512.ConditionalSelect(hasFailures, between * perMean, VectorMath.One);
            sum += weight * (WideMath.IsSupported ? WideMath.Log(share) : VectorMath.Log(share));
            (foundSoFar, leftSoFar) = (found, left);
        }

        return VectorMath.Sum(sum);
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

    private static double LogFactorial(long count) =>
        count <= int.MaxValue ? SpecialFunctions.FactorialLn((int)count) : SpecialFunctions.GammaLn(count + 1.0);
}
