using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.SimdMath;

namespace ReleaseModels.Risk;

/// <summary>
/// The distribution of a total of compound sums from its Laplace transform, by Abate and Whitt's Fourier series with
/// Euler summation (1995). The series is summed in ever longer blocks until two agree. Each block averages its partial
/// sums, which cancels the part of the tail that merely oscillates, such as that of the atom at no faults; the terms
/// that remain come from features of the distribution close to the amount.
/// </summary>
internal ref struct LaplaceInversion
{
    /// <summary>The series also sees the distribution at three times the amount, damped by e^(−A) = 10⁻⁸.</summary>
    private const double A = 18.420680743952367, Damped = 1e-8;

    /// <summary>
    /// Blocks agree when they are this close, as complex numbers, whose distance does not pass through 0 by chance.
    /// </summary>
    private const double Agreement = 1e-7;

    /// <summary>Once four terms in a row are this small, the transform has died out, and the sum is final.</summary>
    private const double Negligible = 1e-11;

    /// <summary>Only an amount within a millionth of a kink needs this many terms.</summary>
    private const int MostTerms = 1 << 22;

    private const int LeastTerms = 8, ShortBlock = 16;

    /// <summary>
    /// The origin moves up to this many standard deviations below the mean, so that a million faults need no more terms
    /// than a hundred. Below <see cref="Empty"/> of them there is nothing to count.
    /// </summary>
    private const double Origin = 9, Empty = 6.5;

    /// <summary>The share of each of a block's terms that Euler's average of its partial sums takes.</summary>
    private static readonly double[] ShortShares = EulerShares(ShortBlock), LongShares = EulerShares(2 * ShortBlock);

    /// <summary>The lattice's transform, if there is one, and then those of the random sums.</summary>
    private readonly ReadOnlySpan<FixTransform> transforms;
    private readonly int firstRandom;
    private readonly double origin, perSpan, randomCount;
    private readonly TailMeasure measure;
    private readonly bool fromTwoFixes;
    private Quad sumReal, sumImaginary;
    private int terms;
    private bool hasDiedOut;

    /// <param name="lattice">A sum with a fixed cost per fix, which may be empty.</param>
    /// <param name="randoms">The sums with a random one.</param>
    /// <param name="amount">The amount.</param>
    /// <param name="measure">Which measure is wanted.</param>
    /// <param name="fromTwoFixes">Whether to count only the outcomes with two random fixes or more.</param>
    /// <param name="room">A place for each sum's transform.</param>
    private LaplaceInversion(
        in CompoundPoisson lattice,
        ReadOnlySpan<CompoundPoisson> randoms,
        double amount,
        TailMeasure measure,
        bool fromTwoFixes,
        Span<FixTransform> room)
    {
        (this.measure, this.fromTwoFixes, randomCount) = (measure, fromTwoFixes, CountOf(randoms));
        origin = Floor(lattice, randoms, Origin);
        perSpan = 1 / (amount - origin);
        if (lattice.Count > 0)
        {
            room[firstRandom++] = new(lattice, A / 2 * perSpan);
        }

        for (var i = 0; i < randoms.Length; i++)
        {
            room[firstRandom + i] = new(randoms[i], A / 2 * perSpan);
        }

        transforms = room[..(firstRandom + randoms.Length)];
    }

    /// <summary>How many terms reach the frequency <paramref name="omega"/>.</summary>
    public static double TermsFor(
        in CompoundPoisson lattice, ReadOnlySpan<CompoundPoisson> randoms, double amount, double omega) =>
        omega * (amount - Floor(lattice, randoms, Origin)) / PI;

    /// <summary>The chance or the shortfall below an amount, of a total of sums with random costs.</summary>
    /// <param name="randoms">The sums.</param>
    /// <param name="amount">The amount.</param>
    /// <param name="measure">Which measure is wanted.</param>
    /// <param name="slack">How many times the usual error is allowed.</param>
    public static double Below(ReadOnlySpan<CompoundPoisson> randoms, double amount, TailMeasure measure, double slack)
    {
        if (amount <= Floor(CompoundPoisson.None, randoms, Empty))
        {
            return amount == 0 && measure == TailMeasure.Chance ? Math.Exp(-CountOf(randoms)) : 0;
        }

        Span<FixTransform> room = stackalloc FixTransform[randoms.Length];
        return new LaplaceInversion(CompoundPoisson.None, randoms, amount, measure, false, room).Sum(0, slack);
    }

    /// <summary>
    /// The same with a lattice too, over the outcomes with two random fixes or more. Blocks may agree only after
    /// <paramref name="leastTerms"/>.
    /// </summary>
    public static double BelowFromTwoFixes(
        in CompoundPoisson lattice,
        ReadOnlySpan<CompoundPoisson> randoms,
        double amount,
        TailMeasure measure,
        int leastTerms,
        double slack)
    {
        if (amount <= Floor(lattice, randoms, Empty))
        {
            return 0;
        }

        // Past this many random fixes, the outcomes with fewer than two are lost in rounding.
        var hasFewFixes = CountOf(randoms) < 50;
        Span<FixTransform> room = stackalloc FixTransform[randoms.Length + 1];
        return new LaplaceInversion(lattice, randoms, amount, measure, hasFewFixes, room).Sum(leastTerms, slack);
    }

    public static double CountOf(ReadOnlySpan<CompoundPoisson> sums)
    {
        var count = 0.0;
        foreach (var sum in sums)
        {
            count += sum.Count;
        }

        return count;
    }

    private static double Floor(in CompoundPoisson lattice, ReadOnlySpan<CompoundPoisson> randoms, double z)
    {
        var floor = lattice.Floor(z);
        foreach (var sum in randoms)
        {
            floor += sum.Floor(z);
        }

        return floor;
    }

    private static double[] EulerShares(int length)
    {
        var shares = new double[length];
        double weight = Pow(0.5, length), share = 1;
        for (var i = 0; i < length; i++)
        {
            shares[i] = share -= weight;
            weight = weight * (length - i) / (i + 1);
        }

        return shares;
    }

    private double Sum(int leastTerms, double slack)
    {
        while (terms < Max(LeastTerms, leastTerms))
        {
            Next();
        }

        var length = WholeQuads(Max(ShortBlock, leastTerms / 4));
        var (later, isFirstPair, agree) = (Block(length), length == ShortBlock, false);
        while (!agree && !hasDiedOut && terms < MostTerms)
        {
            length = isFirstPair ? length : WholeQuads(Max(2 * length, terms / 2));
            (var earlier, later, isFirstPair) = (later, Block(length), false);
            var (realGap, imaginaryGap) = (later.Real - earlier.Real, later.Imaginary - earlier.Imaginary);
            agree = !(Sqrt(realGap * realGap + imaginaryGap * imaginaryGap) > Agreement * slack);
        }

        var sum = hasDiedOut ? SimdMath.Sum(sumReal) : later.Real;
        return sum / (measure == TailMeasure.Chance ? 1 + Damped : perSpan);

        static int WholeQuads(int length) => length <= ShortBlock ? ShortBlock
            : length < 3 * ShortBlock ? 2 * ShortBlock
            : length - length % Count;
    }

    /// <summary>
    /// Euler's binomial weights cancel most in a short block. In a long one, a wider Gaussian also cancels slow
    /// oscillations.
    /// </summary>
    private Complex Block(int length) =>
        length == ShortShares.Length ? EulerBlock(ShortShares)
        : length == LongShares.Length ? EulerBlock(LongShares)
        : GaussianBlock(length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex EulerBlock(double[] shares)
    {
        var (averageReal, averageImaginary) = (sumReal, sumImaginary);
        for (var i = 0; i < shares.Length && !hasDiedOut; i += Count)
        {
            var (real, imaginary) = Next();
            var share = Vector256.Create(shares, i);
            hasDiedOut = Vector256.LessThanAll(Vector256.Abs(real) + Vector256.Abs(imaginary), Of(Negligible));
            (averageReal, averageImaginary) = (Fma(share, real, averageReal), Fma(share, imaginary, averageImaginary));
        }

        return new(SimdMath.Sum(averageReal), SimdMath.Sum(averageImaginary));
    }

    /// <summary>
    /// The average of the partial sums is the last, less each term times the weight of those before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex GaussianBlock(int length)
    {
        var (perSpread, weights) = (13.0 / length, 0.0);
        Quad lateReal = default, lateImaginary = default;
        for (var i = 0; i < length; i += Count)
        {
            var z = (Of(i + 1 - length / 2.0) + Quad.Indices) * perSpread;
            var weight = Exp(z * z * -0.5);
            var (one, two) = (weight[0], weight[0] + weight[1]);
            var before = Of(weights) + Vector256.Create(0, one, two, two + weight[2]);
            weights += SimdMath.Sum(weight);

            var (real, imaginary) = Next();
            (lateReal, lateImaginary) = (Fma(before, real, lateReal), Fma(before, imaginary, lateImaginary));
        }

        return new(SimdMath.Sum(sumReal - lateReal / weights), SimdMath.Sum(sumImaginary - lateImaginary / weights));
    }

    /// <summary>The next four terms, which it also adds to the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Quad Real, Quad Imaginary) Next()
    {
        var phase = (Of(terms) + Quad.Indices) * PI;
        var omega = phase * perSpan;
        var (sharedReal, sharedImaginary) = (Of(A / 2 * (1 + perSpan * origin)), omega * origin);
        if (firstRandom > 0)
        {
            transforms[0].AddTo(omega, ref sharedReal, ref sharedImaginary);
        }

        Quad ownReal = default, ownImaginary = default;
        foreach (ref readonly var transform in transforms[firstRandom..])
        {
            transform.AddTo(omega, ref ownReal, ref ownImaginary);
        }

        var (real, imaginary) = ComplexExp(sharedReal + ownReal, sharedImaginary + ownImaginary);
        if (fromTwoFixes)
        {
            var (noneReal, noneImaginary) = ComplexExp(sharedReal - Of(randomCount), sharedImaginary);
            var upToOne = Of(1 + randomCount) + ownReal;
            real -= noneReal * upToOne - noneImaginary * ownImaginary;
            imaginary -= noneReal * ownImaginary + noneImaginary * upToOne;
        }

        // Each division by A/2 + i·phase integrates once.
        var perSize = Quad.One / Fma(phase, phase, Of(A * A / 4));
        for (var times = measure == TailMeasure.Chance ? 1 : 2; times > 0; times--)
        {
            var turned = Fma(imaginary, phase, real * (A / 2));
            (real, imaginary) = (turned * perSize, Fma(-real, phase, imaginary * (A / 2)) * perSize);
        }

        var signs = terms == 0 ? Vector256.Create(0.5, -1, 1, -1) : Vector256.Create(1.0, -1, 1, -1);
        (real, imaginary) = (real * signs, imaginary * signs);
        (sumReal, sumImaginary, terms) = (sumReal + real, sumImaginary + imaginary, terms + Count);
        return (real, imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (Quad Real, Quad Imaginary) ComplexExp(Quad real, Quad imaginary)
    {
        var size = Exp(real);
        var (versine, sine, _) = Angle(imaginary);
        return (Fma(-size, versine, size), size * sine);
    }
}
