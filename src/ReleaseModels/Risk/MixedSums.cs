using ReleaseModels.Numerics;

namespace ReleaseModels.Risk;

/// <summary>
/// The chance or the shortfall of a total below an amount, where a fixed cost stands beside random ones.
/// </summary>
internal static class MixedSums
{
    /// <summary>The error allowed for the frequencies that the series leaves out.</summary>
    private const double LeftOut = 5e-8;

    /// <summary>About how many terms one inversion takes.</summary>
    private const double TermsPerInversion = 60;

    /// <summary>From this many random fixes on, the outcomes with none or one have a chance under 10⁻⁹.</summary>
    private const double ManyFixes = 24;

    /// <summary>
    /// With a few random fixes of one kind, the gamma series. If not, one inversion, unless the multiples of the fixed
    /// cost are so far apart that an inversion for each is cheaper.
    /// </summary>
    public static double Below(
        in CompoundPoisson lattice,
        ReadOnlySpan<CompoundPoisson> randoms,
        double amount,
        TailMeasure measure,
        double slack = 1)
    {
        var count = LaplaceInversion.CountOf(randoms);
        var isSmooth = count >= ManyFixes && HighestFrequency(lattice, randoms, slack) == 0;
        if (!isSmooth && randoms is [var random] && GammaSeries.Suits(random)
            && GammaSeries.Below(lattice, random, amount, measure) is var bySeries and not double.NaN)
        {
            return bySeries;
        }

        return ByInversion(lattice, randoms, amount, measure, slack);
    }

    public static double ByInversion(
        in CompoundPoisson lattice,
        ReadOnlySpan<CompoundPoisson> randoms,
        double amount,
        TailMeasure measure,
        double slack = 1)
    {
        double mean = 0, floor = 0, ceiling = 0;
        foreach (var sum in randoms)
        {
            (mean, floor, ceiling) = (mean + sum.Mean, floor + sum.Floor(6.5), ceiling + sum.Ceiling);
        }

        // Only between these counts of the lattice is it open whether the random fixes fit in what is left.
        var (each, last) = (lattice.Fix.Mean, PoissonWalk.Last(lattice.Count));
        var lowest = Clamp(Ceiling((amount - ceiling) / each), PoissonWalk.First(lattice.Count), last + 1);
        var highest = Min(last, Floor((amount - floor) / each));
        var multiples = highest - lowest + 1;
        if (multiples > 1)
        {
            var frequency = HighestFrequency(lattice, randoms, slack);
            var terms = LaplaceInversion.TermsFor(lattice, randoms, amount, frequency);
            if (terms < multiples * TermsPerInversion)
            {
                return UpToOneFix(lattice, randoms, amount, measure)
                    + LaplaceInversion.BelowFromTwoFixes(lattice, randoms, amount, measure, (int)terms, slack);
            }
        }

        var total = LatticeSums.BelowFromCountsUpTo(lattice, lowest - 1, amount - mean, measure);
        var chance = multiples > 0 ? PoissonWalk.ChanceOf(lowest, lattice.Count) : 0;
        for (var count = lowest; count <= highest; chance *= lattice.Count / ++count)
        {
            // A count too unlikely for its share of the error is taken to leave no room.
            var (left, ownSlack) = (Max(0, amount - count * each), slack * Max(1, 1 / (multiples * chance)));
            var matters = measure == TailMeasure.Shortfall || chance * multiples > LeftOut * slack / 10;
            total += matters ? chance * LaplaceInversion.Below(randoms, left, measure, ownSlack) : 0;
        }

        return total;
    }

    /// <summary>These outcomes have jumps and kinks at every multiple of the fixed cost, and a closed form.</summary>
    private static double UpToOneFix(
        in CompoundPoisson lattice, ReadOnlySpan<CompoundPoisson> randoms, double amount, TailMeasure measure)
    {
        var count = LaplaceInversion.CountOf(randoms);
        if (count >= ManyFixes)
        {
            return 0;
        }

        var total = 0.0;
        for (var walk = PoissonWalk.Upward(lattice.Count); walk.IsInside; walk.StepUp())
        {
            var left = amount - walk.Count * lattice.Fix.Mean;
            if (left < 0)
            {
                break;
            }

            total += walk.Chance * (measure == TailMeasure.Chance ? 1 : left);
            foreach (var sum in randoms)
            {
                total += walk.Chance * sum.Count * sum.Fix.Below(left, measure);
            }
        }

        return Exp(-count) * total;
    }

    /// <summary>
    /// The lattice's transform revives at each multiple of 2π / cost. This lies past the last revival that the random
    /// sums let through.
    /// </summary>
    private static double HighestFrequency(
        in CompoundPoisson lattice, ReadOnlySpan<CompoundPoisson> randoms, double slack)
    {
        var (revival, spread) = (2 * PI / lattice.Fix.Mean, 1 / Sqrt(lattice.Count));
        var (count, width) = (LaplaceInversion.CountOf(randoms), Min(1, spread / 2));
        var first = 1.0;
        for (; first < 1e7; first = Ceiling(1.2 * first))
        {
            var rho = 0.0;
            foreach (var sum in randoms)
            {
                rho += sum.Count * sum.Fix.TransformBound((first - Min(0.5, spread)) * revival);
            }

            // The transform of two or more fixes is at most e^(−G)(e^ρ − 1 − ρ), and falls at least as 1/ω² from here.
            var height = TableMath.Exp(rho - count) * Min(1, rho * rho / 2);
            if (height * width / PI * (0.5 + 1 / first) < LeftOut * slack)
            {
                break;
            }
        }

        return first == 1 ? 0 : (first - 0.5) * revival;
    }
}
