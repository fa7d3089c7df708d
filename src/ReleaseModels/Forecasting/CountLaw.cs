using MathNet.Numerics;

namespace ReleaseModels.Forecasting;

/// <summary>
/// A Poisson count whose mean is itself in doubt, by a gamma factor with mean 1 and variance <paramref name="Dispersion"/>:
/// the negative binomial, or at 0 the Poisson. Math.NET has quantiles of neither.
/// </summary>
internal readonly record struct CountLaw(double Mean, double Dispersion)
{
    /// <summary>Above this mean, whole numbers no longer matter, and a gamma or normal law with the same two moments stands in.</summary>
    private const double Large = 1e5;

    /// <summary>The log chance of a count, less its factorial. The dispersion must be above 0.</summary>
    public double LogChance(double count)
    {
        var (shape, odds) = (1 / Dispersion, Mean * Dispersion);
        return SpecialFunctions.GammaLn(count + shape) - SpecialFunctions.GammaLn(shape) + count * Log(odds) - (count + shape) * Log(1 + odds);
    }

    /// <summary>The least count that is not exceeded with the given chance.</summary>
    public double Quantile(double chance)
    {
        if (!(Mean > 0))
        {
            return 0;
        }

        var relativeVariance = Dispersion + 1 / Mean;
        if (Mean > Large)
        {
            return Round(Dispersion == 0
                ? Mean + Sqrt(2 * Mean) * SpecialFunctions.ErfInv(2 * chance - 1)
                : Mean * relativeVariance * SpecialFunctions.GammaLowerRegularizedInv(1 / relativeVariance, chance));
        }

        // Markov's and Cantelli's inequalities each bound it from above.
        var (below, above) = (-1.0, Ceiling(Mean * Min(1 / (1 - chance), 1 + Sqrt(relativeVariance * chance / (1 - chance)))));
        while (above - below > 1)
        {
            var middle = Floor((below + above) / 2);
            (below, above) = AtMost(middle) >= chance ? (below, middle) : (middle, above);
        }

        return above;
    }

    private double AtMost(double count) => Dispersion == 0
        ? SpecialFunctions.GammaUpperRegularized(count + 1, Mean)
        : SpecialFunctions.BetaRegularized(1 / Dispersion, count + 1, 1 / (1 + Mean * Dispersion));
}
