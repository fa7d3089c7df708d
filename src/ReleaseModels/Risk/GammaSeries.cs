using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.SimdMath;

namespace ReleaseModels.Risk;

/// <summary>
/// A lattice beside a few random fixes of one kind, with no transform, so that jumps and kinks cost nothing. A total of
/// exponential costs is a Poisson mixture of gamma laws, whose distribution is e^(−z) times a power series in
/// z = θ·amount. A cut adds one such series for each multiple of it, with alternating signs, by inclusion and
/// exclusion. One series serves every count of the lattice, four at a time.
/// </summary>
internal readonly ref struct GammaSeries
{
    /// <summary>With more fixes than this the series is long, and the transform is smooth.</summary>
    private const double MostFixes = 60;

    /// <summary>With more than this many fixes, and as many cut off, the alternating signs cancel too much.</summary>
    private const double MostCutFixes = 12, MostCutOff = 6;

    /// <summary>Parts no larger than this leave an error under 10⁻⁹ when they cancel.</summary>
    private const double LargestPart = 1e6;

    private const double Negligible = 1e-11;

    /// <summary>The length of the series at <see cref="MostFixes"/>, far in the tail, with room to spare.</summary>
    private const int MostTerms = 320;

    private readonly CompoundPoisson lattice;
    private readonly FixLaw fix;
    private readonly TailMeasure measure;
    private readonly Span<double> terms;

    /// <summary>The mean count of fixes before any is cut off, and of those that are.</summary>
    private readonly double uncut, cutOff;

    private GammaSeries(in CompoundPoisson lattice, in CompoundPoisson random, TailMeasure measure, Span<double> room)
    {
        (this.lattice, fix, this.measure) = (lattice, random.Fix, measure);
        cutOff = CutOff(random);
        uncut = random.Count + cutOff;
        terms = room;
    }

    public static bool Suits(in CompoundPoisson random) =>
        random.Count <= MostCutFixes || (random.Count <= MostFixes && CutOff(random) <= MostCutOff);

    /// <summary>The chance or the shortfall of the total below an amount; NaN where too many digits cancel.</summary>
    public static double Below(
        in CompoundPoisson lattice, in CompoundPoisson random, double amount, TailMeasure measure)
    {
        // Below this count of the lattice, the random fixes are sure to fit in what is left.
        var each = lattice.Count > 0 ? lattice.Fix.Mean : random.Fix.Mean;
        var (first, last) = (PoissonWalk.First(lattice.Count), PoissonWalk.Last(lattice.Count));
        var lowest = Clamp(Ceiling((amount - random.Ceiling) / each), first, last + 1);
        var total = LatticeSums.BelowFromCountsUpTo(lattice, lowest - 1, amount - random.Mean, measure);

        var series = new GammaSeries(lattice, random, measure, stackalloc double[MostTerms]);
        var (weight, left) = (TableMath.Exp(-random.Count), amount);
        for (var cuts = 0; Min(last, Floor(left / each)) is var highest && highest >= lowest; cuts++)
        {
            var widest = Max(0, random.Fix.Theta * (left - lowest * each));
            var (length, size) = series.Expand(cuts, weight, widest);
            if (!(size <= LargestPart))
            {
                return double.NaN;
            }

            var part = series.OverLattice(length, widest, left, each, lowest, highest);
            total += (cuts % 2 == 0 ? part : -part) / (measure == TailMeasure.Chance ? 1 : random.Fix.Theta);
            if (!random.Fix.IsCut || (cuts > 0 && size < Negligible))
            {
                break;
            }

            (weight, left) = (weight * series.cutOff / (cuts + 1), left - random.Fix.Most);
        }

        return total;
    }

    private static double CutOff(in CompoundPoisson random) => random.Count * random.Fix.AtCut / random.Fix.Theta;

    /// <summary>
    /// Fills in the series' terms at its widest argument, for the outcomes with a number of fixes past the cut. The
    /// size is the series' value there, which is its largest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Length, double Size) Expand(int cuts, double weight, double z)
    {
        var least = Negligible * TableMath.Exp(z);
        var newest = weight;
        for (var power = 0; power < cuts; power++)
        {
            terms[power] = 0;
            newest *= z / (power + 1);
        }

        // The term of a power takes in every count of fixes up to that power; the newest is the last of them.
        double chance = newest, shortfall = 0, size = 0;
        for (var power = cuts; power < MostTerms - 1;)
        {
            size += chance;
            terms[power++] = measure == TailMeasure.Chance ? chance : shortfall;
            var (ratio, growth) = (z / power, uncut / (power - cuts));
            var isPastPeak = power > z && ratio * growth < 0.5;
            if (isPastPeak && chance + shortfall < least)
            {
                terms[power] = 0;
                return (power + power % 2, size * Negligible / least);
            }

            newest *= ratio * growth;
            (chance, shortfall) = (chance * ratio + newest, (shortfall + chance) * ratio);
        }

        return (0, double.NaN);
    }

    /// <summary>The series at what each count of the lattice leaves, times the chance of that count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double OverLattice(int length, double widest, double left, double each, double lowest, double highest)
    {
        var walk = new PoissonQuads(lattice.Count, highest, PoissonWalk.ChanceOf(highest, lattice.Count));
        var (theta, perWidest) = (Of(fix.Theta), Of(widest > 1e-300 ? 1 / widest : 0));
        var decayed = Exp(theta * Fma(walk.Counts, Of(each), Of(-left)));
        var (decay, total) = (Of(TableMath.Exp(-Count * each * fix.Theta)), Quad.Zero);
        var coefficients = terms[..length];
        for (var counts = highest - lowest; counts >= 0; counts -= Count)
        {
            var isInside = Vector256.GreaterThanOrEqual(walk.Counts, Of(lowest));
            var share = (theta * Fma(walk.Counts, Of(-each), Of(left)) * perWidest) & isInside;

            // Horner's rule on the even and the odd powers, which need not wait for each other.
            var (square, even, odd) = (share * share, Quad.Zero, Quad.Zero);
            for (var power = coefficients.Length - 1; power > 0; power -= 2)
            {
                odd = Fma(odd, square, Of(coefficients[power]));
                even = Fma(even, square, Of(coefficients[power - 1]));
            }

            total += (walk.Chances * decayed * Fma(odd, share, even)) & isInside;
            decayed *= decay;
            walk.StepDown();
        }

        return Sum(total);
    }
}
