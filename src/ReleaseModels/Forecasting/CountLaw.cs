using MathNet.Numerics;
using ReleaseModels.Numerics;

namespace ReleaseModels.Forecasting;

/// <summary>A Poisson count whose mean is one of several, each with its chance.</summary>
internal readonly record struct CountLaw(ImmutableArray<double> Weights, ImmutableArray<double> Means)
{
    /// <summary>Above this mean the incomplete gamma function is slow, and a normal law is within one count.</summary>
    private const double Large = 1e5;

    /// <summary>A count this many standard deviations from a mean, and as many counts more, never comes.</summary>
    private const double Reach = 10;

    public double Mean => Weights.Zip(Means, (weight, mean) => weight * mean).Sum();

    public static CountLaw Poisson(double mean) => new([1], [mean]);

    /// <summary>The chance of at most a whole number.</summary>
    public double AtMost(double count) => Weights.Zip(Means, (weight, mean) => weight * AtMost(count, mean)).Sum();

    /// <summary>The least count that is not exceeded with the given chance.</summary>
    public double Quantile(double chance)
    {
        var most = Means.Max();
        var (below, above) = (-1.0, Ceiling(most + Reach * (Sqrt(most) + 1)));
        while (Floor((below + above) / 2) is var middle && middle > below && middle < above)
        {
            (below, above) = AtMost(middle) >= chance ? (below, middle) : (middle, above);
        }

        return above;
    }

    /// <summary>The law's mean, its median and its middle 90%, widened if need be to hold the mean.</summary>
    public Forecast Until(double time)
    {
        var mean = Mean;
        var (low, high) = (Quantile(Forecast.Tail), Quantile(1 - Forecast.Tail));

        // The upper end is a limit, so it errs on the safe side. The lower leaves out as near 5% as whole counts can.
        var (under, upTo) = (AtMost(low - 1), AtMost(low));
        low += upTo - Forecast.Tail < Forecast.Tail - under ? 1 : 0;
        var typical = Quantile(0.5);
        return new(time, mean, Min(Min(low, typical), Floor(mean)), Max(high, Ceiling(mean))) { Typical = typical };
    }

    private static double AtMost(double count, double mean)
    {
        if (mean == 0 || count < 0 || Abs(count - mean) > Reach * (Sqrt(mean) + 1))
        {
            return count >= mean ? 1 : 0;
        }

        return mean > Large
            ? Gaussian.Split((count + 0.5 - mean) / Sqrt(mean)).Below
            : SpecialFunctions.GammaUpperRegularized(count + 1, mean);
    }
}
