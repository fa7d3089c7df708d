using MathNet.Numerics.Distributions;

namespace ReleaseModels.Numerics;

/// <summary>A binomial count in bounded time. Math.NET's sampler takes a step for each trial.</summary>
internal static class BinomialDraw
{
    /// <summary>From this mean on, a rounded normal draw is as good as a simulated chance can show.</summary>
    private const double LargeMean = 30;

    public static long Of(Random random, long trials, double chance)
    {
        if (chance > 0.5)
        {
            return trials - Of(random, trials, 1 - chance);
        }

        var mean = trials * chance;
        if (mean >= LargeMean)
        {
            return (long)Clamp(Round(Normal.Sample(random, mean, Sqrt(mean * (1 - chance)))), 0, trials);
        }

        var (count, term) = (0L, Pow(1 - chance, trials));
        for (var left = random.NextDouble() - term; left > 0 && count < trials && term > 0; left -= term)
        {
            term *= (trials - count) * chance / (++count * (1 - chance));
        }

        return count;
    }
}
