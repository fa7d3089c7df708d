using MathNet.Numerics;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;

namespace ReleaseModels.Risk;

/// <summary>
/// Steps through the counts that hold all but 10⁻¹⁰ of a Poisson distribution, by ratios, so that nothing underflows.
/// </summary>
internal struct PoissonWalk
{
    /// <summary>
    /// Standard deviations on each side: e^(−z²/2) bounds the lower tail, and Bernstein's inequality the upper.
    /// </summary>
    private const double Reach = 6.8;

    private readonly double mean, first, last;

    private PoissonWalk(double mean, bool down)
    {
        (this.mean, first, last) = (mean, First(mean), Last(mean));
        Count = down ? last : first;
        Chance = ChanceOf(Count, mean);
    }

    public double Count { get; private set; }

    public double Chance { get; private set; }

    public readonly bool IsInside => Count >= first && Count <= last;

    public static PoissonWalk Upward(double mean) => new(mean, down: false);

    public static PoissonWalk Downward(double mean) => new(mean, down: true);

    public void StepUp() => Chance *= mean / ++Count;

    public void StepDown() => Chance *= Count-- / mean;

    public static double First(double mean) => Max(0, Floor(mean - Reach * Sqrt(mean)));

    /// <summary>For a tiny mean, only as many counts as matter: their chances would soon underflow.</summary>
    public static double Last(double mean) =>
        mean < 1e-11 ? 0
        : mean < 0.01 ? 4
        : Ceiling(mean + Reach * Sqrt(mean) + (mean < 1 ? 6 : 9));

    /// <summary>Loader's form (2000), in which the large logarithms have already cancelled.</summary>
    public static double ChanceOf(double count, double mean)
    {
        if (count < 30)
        {
            var exponent = count == 0 ? -mean : count * TableMath.Log(mean) - mean;
            return TableMath.Exp(exponent) / SpecialFunctions.Factorial((int)count);
        }

        var stirling = (1 - (1 - 2 / (7 * count * count)) / (30 * count * count)) / (12 * count);
        return TableMath.Exp(count - mean - count * Log1p((count - mean) / mean) - stirling) / Sqrt(2 * PI * count);
    }
}
