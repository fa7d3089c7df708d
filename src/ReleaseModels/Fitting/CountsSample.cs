using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;

namespace ReleaseModels.Fitting;

/// <summary>Counts in intervals: ln L = Σ (nᵢ ln Δmᵢ − ln nᵢ!) − m(tₑ).</summary>
internal sealed class CountsSample : Sample
{
    /// <summary>The likelihood takes this many vectors of intervals at a time.</summary>
    private const int AtOnce = 16;

    private readonly double[] ends;
    private readonly long[] counts;

    /// <summary>
    /// The intervals that the sum needs: quiet ones run together, and the last repeated with no failures, to fill the
    /// lanes. The logarithms are those of the edges, as shares of the end.
    /// </summary>
    private readonly double[] edges, logs, weights;
    private readonly int vectors;

    public CountsSample(double[] ends, long[] counts)
        : base(ends[^1], counts.Sum(), ends.Length)
    {
        (this.ends, this.counts) = (ends, counts);
        var most = ends.Length + SpanMath.Count;
        (edges, logs, weights) = (new double[most], new double[most], new double[most]);
        var (filled, saturated) = (0, -Failures * Log(Failures));
        for (var i = 0; i < ends.Length; i++)
        {
            if (counts[i] > 0 || i + 1 == ends.Length || counts[i + 1] > 0)
            {
                (edges[filled], logs[filled], weights[filled++]) = (ends[i], TableMath.Log(ends[i] / End), counts[i]);
                saturated += counts[i] > 1 ? counts[i] * TableMath.Log<double>(counts[i]) : 0;
            }
        }

        edges.AsSpan(filled).Fill(End);
        vectors = (filled + SpanMath.Count - 1) / SpanMath.Count;
        Unreachable = counts.Contains(0) ? saturated : double.PositiveInfinity;
    }

    public override double Unreachable { get; }

    public override double Constant => -counts.Sum(LogFactorial);

    public static CountsSample Of(FailureCounts data, EffortCurve? effort)
    {
        double[] readings = effort is null ? [.. data.Ends] : [.. data.Ends.Select(effort.Spent)];
        return new(readings, [.. data.Counts.Select(count => (long)count)]);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Placement(GrowthCurve curve, ClockChange change, out double mean)
    {
        // A short sample reads its mean off the table, whose last time is the end.
        mean = vectors > AtOnce ? curve.At(change.Of(End)).Found : 0;
        var room = SpanMath.Aligned(stackalloc double[(3 * AtOnce + 1) * SpanMath.Count]);
        var (sum, foundSoFar, leftSoFar) = (0.0, 0.0, double.PositiveInfinity);
        for (var first = 0; first < vectors; first += AtOnce)
        {
            var count = Min(AtOnce, vectors - first);
            ReadOnlySpan<Octet> times = Vectors(edges, first, count), own = Vectors(weights, first, count);
            var table = change.At > End
                ? new MeanTable(times, Vectors(logs, first, count), End, room)
                : new MeanTable(Readings(times, change, room[(2 * AtOnce)..]), [], change.Of(End), room);
            curve.Means(table);
            if (!HasDigits(mean = vectors > AtOnce ? mean : table.Found[^1][SpanMath.Count - 1]))
            {
                return double.NaN;
            }

            ToShares(table, own, 1 / mean, ref foundSoFar, ref leftSoFar);
            SpanMath.Log(table.Found);
            sum += Dot(own, table.Found);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Octet> Vectors(double[] numbers, int first, int count) =>
        MemoryMarshal.Cast<double, Octet>(numbers.AsSpan()).Slice(first, count);

    [MethodImpl(SimdMath.AtOnce)]
    private static Span<Octet> Readings(ReadOnlySpan<Octet> times, ClockChange change, Span<Octet> room)
    {
        var at = SpanMath.Of(change.At);
        for (var i = 0; i < times.Length; i++)
        {
            var changed = at + change.Factor * (times[i] - at);
            room[i] = Vector512.ConditionalSelect(Vector512.LessThan(times[i], at), times[i], changed);
        }

        return room[..times.Length];
    }

    /// <summary>Turns what was found into each interval's share of the mean, or 1 if it has no failures.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ToShares(
        in MeanTable table, ReadOnlySpan<Octet> weights, double perMean, ref double lastFound, ref double lastLeft)
    {
        var (foundSoFar, leftSoFar) = (SpanMath.Of(lastFound), SpanMath.Of(lastLeft));
        for (var i = 0; i < weights.Length; i++)
        {
            var (found, left) = (table.Found[i], table.Left[i]);
            var (foundBefore, leftBefore) = (SpanMath.Before(found, foundSoFar), SpanMath.Before(left, leftSoFar));

            // The smaller of the two keeps more digits in a difference.
            var fewerLeft = Vector512.LessThan(leftBefore, foundBefore);
            var between = Vector512.ConditionalSelect(fewerLeft, leftBefore - left, found - foundBefore);
            var hasFailures = Vector512.GreaterThan(weights[i], Octet.Zero);
            table.Found[i] = Vector512.ConditionalSelect(hasFailures, between * perMean, SpanMath.One);
            (foundSoFar, leftSoFar) = (found, left);
        }

        (lastFound, lastLeft) = (foundSoFar[SpanMath.Count - 1], leftSoFar[SpanMath.Count - 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<Octet> ones, ReadOnlySpan<Octet> others)
    {
        var sum = Octet.Zero;
        for (var i = 0; i < ones.Length; i++)
        {
            sum += ones[i] * others[i];
        }

        return SpanMath.Sum(sum);
    }

    private static double LogFactorial(long count) =>
        count <= int.MaxValue ? SpecialFunctions.FactorialLn((int)count) : SpecialFunctions.GammaLn(count + 1.0);
}
