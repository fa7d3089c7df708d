using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ReleaseModels.Numerics;

namespace ReleaseModels.Risk;

/// <summary>
/// The mean counts of a cost's compound sums in each of several scenarios, of which one will come true.
/// </summary>
/// <param name="weights">The chance of each scenario. Their number is a multiple of four.</param>
/// <param name="counts">The first sum's count in every scenario, then the next sum's.</param>
internal sealed class ScenarioCounts(ImmutableArray<double> weights, double[] counts)
{
    /// <summary>The most that the scenarios which are skipped on each side may add to the error of a chance.</summary>
    private const double Skipped = 1e-8;

    public ReadOnlySpan<double> Weights => weights.AsSpan();

    private double[] Counts => counts;

    public ReadOnlySpan<double> CountsOf(int sum) => counts.AsSpan(sum * weights.Length, weights.Length);

    /// <summary>The mean and the variance of the sums' total, over all scenarios.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Mean, double Variance) Moments(ReadOnlySpan<CompoundPoisson> sums)
    {
        // Taken about one scenario's mean, the spread between scenarios keeps its digits.
        var centre = Quad.Zero;
        Quad offset = default, square = default;
        for (var k = 0; k < weights.Length; k += SimdMath.Count)
        {
            var (mean, variance) = MomentsIn(k, sums);
            centre = k == 0 ? SimdMath.Of(mean[0]) : centre;
            var (weight, gap) = (Vector256.Create(Weights[k..]), mean - centre);
            (offset, square) = (offset + weight * gap, square + weight * (variance + gap * gap));
        }

        var shift = SimdMath.Sum(offset);
        return (centre[0] + shift, Max(0, SimdMath.Sum(square) - shift * shift));
    }

    /// <summary>
    /// The chance or the shortfall of the total below an amount. The scenarios are walked outward from the one whose
    /// mean is the amount. Once one is sure to stay below it or to pass it, so are all beyond, since the counts only
    /// rise.
    /// </summary>
    public double Below(ReadOnlySpan<CompoundPoisson> sums, double amount, TailMeasure measure)
    {
        if (measure == TailMeasure.Chance && AreTwoLattices(sums) && double.IsFinite(amount))
        {
            return BelowInFours(sums, amount, Skipped);
        }

        Span<double> means = stackalloc double[weights.Length];
        for (var k = 0; k < means.Length; k += SimdMath.Count)
        {
            MomentsIn(k, sums).Mean.CopyTo(means[k..]);
        }

        var (middle, lower, upper) = (0, 0.0, 0.0);
        for (var k = 0; k < means.Length; k++)
        {
            var isLow = means[k] <= amount && middle == k;
            (middle, lower, upper) = isLow ? (k + 1, lower + weights[k], upper) : (middle, lower, upper + weights[k]);
        }

        var maySkip = measure == TailMeasure.Chance && Rises();
        var total = 0.0;
        for (var k = middle - 1; k >= 0; k--)
        {
            var below = BelowIn(k, sums, amount, measure);
            (total, lower) = (total + weights[k] * below, lower - weights[k]);
            if (maySkip && (1 - below) * lower < Skipped)
            {
                total += lower;
                break;
            }
        }

        for (var k = middle; k < means.Length; k++)
        {
            var below = BelowIn(k, sums, amount, measure);
            (total, upper) = (total + weights[k] * below, upper - weights[k]);
            if (maySkip && below * upper < Skipped)
            {
                break;
            }
        }

        return total;
    }

    /// <summary>
    /// A ceiling on the chance that the total is below an amount. That chance falls from each scenario to the next, so
    /// a run of scenarios is halved only while its ends leave more than a share of <paramref name="error"/> open.
    /// </summary>
    public double BelowAtMost(ReadOnlySpan<CompoundPoisson> sums, double amount, double error, double slack)
    {
        if (AreTwoLattices(sums) && double.IsFinite(amount))
        {
            return BelowInFours(sums, amount, error / 2) + (error / 2);
        }

        if (!Rises())
        {
            return Below(sums, amount, TailMeasure.Chance);
        }

        Span<double> upTo = stackalloc double[weights.Length + 1];
        for (var k = 0; k < weights.Length; k++)
        {
            upTo[k + 1] = upTo[k] + weights[k];
        }

        return Run(sums, upTo, first: 0, end: weights.Length, before: 1, after: 0);

        double Run(
            ReadOnlySpan<CompoundPoisson> sums, Span<double> upTo, int first, int end, double before, double after)
        {
            var weight = upTo[end] - upTo[first];
            if (!(weight * (before - after) > error / 4))
            {
                return weight * before;
            }

            var middle = (first + end) / 2;
            var below = BelowIn(middle, sums, amount, TailMeasure.Chance, slack);
            return Run(sums, upTo, first, middle, before, below)
                + weights[middle] * below
                + Run(sums, upTo, middle + 1, end, below, after);
        }
    }

    /// <summary>The lesser of each count here and in <paramref name="other"/>.</summary>
    public ScenarioCounts Fewest(ScenarioCounts other)
    {
        var fewest = new double[counts.Length];
        for (var i = 0; i < fewest.Length; i += SimdMath.Count)
        {
            Vector256.Min(Vector256.Create(counts, i), Vector256.Create(other.Counts, i)).CopyTo(fewest, i);
        }

        return new(weights, fewest);
    }

    /// <summary>The scenario that a uniform draw falls in.</summary>
    public int Draw(double uniform)
    {
        var scenario = 0;
        for (var left = uniform - weights[0]; left > 0 && scenario < weights.Length - 1; left -= weights[scenario])
        {
            scenario++;
        }

        return scenario;
    }

    private static bool AreTwoLattices(ReadOnlySpan<CompoundPoisson> sums) =>
        sums is [{ Fix: { IsRandom: false, Mean: > 0 } }, { Fix: { IsRandom: false, Mean: > 0 } }];

    /// <summary>The chance to within an error, where both fixes have a fixed cost: four scenarios at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BelowInFours(ReadOnlySpan<CompoundPoisson> sums, double amount, double error)
    {
        var dearer = sums[0].Fix.Mean > sums[1].Fix.Mean ? 0 : 1;
        var (dearEach, cheapEach) = (sums[dearer].Fix.Mean, sums[1 - dearer].Fix.Mean);
        var (total, reach) = (Quad.Zero, -2 * TableMath.Log(error));
        for (var k = 0; k < weights.Length; k += SimdMath.Count)
        {
            var (weight, (mean, variance)) = (Vector256.Create(Weights[k..]), MomentsIn(k, sums));
            var (dear, cheap) = (Vector256.Create(CountsOf(dearer)[k..]), Vector256.Create(CountsOf(1 - dearer)[k..]));

            // Bernstein's inequality settles a scenario whose mean is far from the amount.
            var gap = SimdMath.Of(amount) - mean;
            var isLow = Vector256.GreaterThan(gap, Quad.Zero);
            var below = Vector256.GreaterThanAll(gap * gap, reach * (variance + (dearEach / 3 * gap & isLow)))
                ? Quad.One & isLow
                : LatticeMixture.Suits(dear, cheap, dearEach, cheapEach)
                    ? LatticeMixture.Chance(dear, cheap, dearEach, cheapEach, amount, error)
                    : BelowInEach(k, sums, amount);
            total += weight * below;
        }

        return SimdMath.Sum(total);
    }

    private Quad BelowInEach(int first, ReadOnlySpan<CompoundPoisson> sums, double amount)
    {
        Span<double> below = stackalloc double[SimdMath.Count];
        for (var lane = 0; lane < below.Length; lane++)
        {
            below[lane] = BelowIn(first + lane, sums, amount, TailMeasure.Chance);
        }

        return Vector256.Create<double>(below);
    }

    private double BelowIn(
        int scenario, ReadOnlySpan<CompoundPoisson> sums, double amount, TailMeasure measure, double slack = 1)
    {
        var given = new CompoundSums();
        for (var i = 0; i < sums.Length; i++)
        {
            given.Add(new(counts[i * weights.Length + scenario], sums[i].Fix));
        }

        return CompoundTotal.Below(given.All, amount, measure, slack);
    }

    /// <summary>The total's mean and variance in four scenarios.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Quad Mean, Quad Variance) MomentsIn(int first, ReadOnlySpan<CompoundPoisson> sums)
    {
        Quad mean = default, variance = default;
        for (var i = 0; i < sums.Length; i++)
        {
            var count = Vector256.Create(counts, i * weights.Length + first);
            (mean, variance) = (mean + count * sums[i].Fix.Mean, variance + count * sums[i].Fix.MeanSquare);
        }

        return (mean, variance);
    }

    /// <summary>Whether no count falls from one scenario to the next.</summary>
    private bool Rises()
    {
        var falls = Quad.Zero;
        for (var start = 0; start < counts.Length; start += weights.Length)
        {
            for (var i = start; i < start + weights.Length; i += SimdMath.Count)
            {
                var first = Min(i, start + weights.Length - SimdMath.Count - 1);
                var (these, next) = (Vector256.Create(counts, first), Vector256.Create(counts, first + 1));
                falls |= ~Vector256.LessThanOrEqual(these, next);
            }
        }

        return !SimdMath.Any(falls);
    }
}
