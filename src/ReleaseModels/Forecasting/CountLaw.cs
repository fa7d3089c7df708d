using MathNet.Numerics;
using ReleaseModels.Numerics;

namespace ReleaseModels.Forecasting;

/// <summary>A Poisson count whose mean is one of several, each with its chance; or a share of one.</summary>
internal readonly record struct CountLaw(ImmutableArray<double> Weights, ImmutableArray<double> Means)
{
    /// <summary>Above this mean the incomplete gamma function is slow, and a normal law is within one count.</summary>
    private const double Large = 1e5;

    /// <summary>A count this many standard deviations from a mean, and as many counts more, never comes.</summary>
    private const double Reach = 10;

    /// <summary>Up to this count, summing a negative binomial's terms is quicker than the beta function.</summary>
    private const int Small = 100;

    /// <summary>The size of each scenario's negative binomial; infinite for a Poisson count.</summary>
    public double Size { get; private init; } = double.PositiveInfinity;

    public double Mean => Weights.Zip(Means, (weight, mean) => weight * mean).Sum();

    public static CountLaw Poisson(double mean) => new([1], [mean]);

    /// <summary>The law of a part of the count.</summary>
    public CountLaw Thinned(Share share) =>
        new(Weights, ImmutableArray.CreateRange(Means, mean => share.Mean * mean)) { Size = share.Size };

    /// <summary>The chance of at most a whole number.</summary>
    public double AtMost(double count)
    {
        var chance = 0.0;
        for (var k = 0; k < Means.Length; k++)
        {
            chance += Weights[k] * (Size < Large && count >= 0
                ? AtMostOfPart(count, Means[k])
                : AtMost(count, Means[k]));
        }

        return chance;
    }

    /// <summary>The least count that is not exceeded with the given chance.</summary>
    public double Quantile(double chance)
    {
        var most = Means.Max();
        var (below, above) = (-1.0, Ceiling(most + Reach * (Sqrt(most) + 1)));
        while (Size < Large && above < 1e300 && AtMost(above) < chance)
        {
            above *= 2;
        }

        while (Floor((below + above) / 2) is var middle && middle > below && middle < above)
        {
            (below, above) = AtMost(middle) >= chance ? (below, middle) : (middle, above);
        }

        return above;
    }

    /// <summary>The law's mean, its median and its middle, widened if need be to hold the mean.</summary>
    public Forecast Until(double time, ConfidenceLevel? level = null)
    {
        var (mean, tail) = (Mean, level?.Tail ?? Forecast.Tail);
        var (low, high) = (Quantile(tail), Quantile(1 - tail));

        // The upper end is a limit, so it errs on the safe side. The lower leaves out as near its tail as counts can.
        var (under, upTo) = (AtMost(low - 1), AtMost(low));
        low += upTo - tail < tail - under ? 1 : 0;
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

    private double AtMostOfPart(double count, double mean)
    {
        var none = Size / (Size + mean);
        if (count > Small)
        {
            return SpecialFunctions.BetaRegularized(Size, count + 1, none);
        }

        var (term, sum) = (Pow(none, Size), 0.0);
        for (var k = 0; k <= count; k++)
        {
            (sum, term) = (sum + term, term * (Size + k) / (k + 1) * (1 - none));
        }

        return sum;
    }
}
