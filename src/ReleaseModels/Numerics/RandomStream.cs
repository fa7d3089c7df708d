using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace ReleaseModels.Numerics;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014), keyed by a seed and an index. Math.NET's generators are classes that are
/// slow to seed, and a study starts a new stream for every point.
/// </summary>
internal struct RandomStream(long seed, long index)
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>From this mean on, rejection is quicker than counting up from 0.</summary>
    private const double LargeMean = 30;

    private const ulong FirstMixer = 0xBF58476D1CE4E5B9, SecondMixer = 0x94D049BB133111EB;

    private ulong state = Mix(Mix((ulong)seed + Golden) ^ ((ulong)index * Golden));

    /// <summary>A one-to-one scramble of 64 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMixer;
        bits = (bits ^ (bits >> 27)) * SecondMixer;
        return bits ^ (bits >> 31);
    }

    /// <summary>The same for four numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ulong> Mix(Vector256<ulong> bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMixer;
        bits = (bits ^ (bits >> 27)) * SecondMixer;
        return bits ^ (bits >> 31);
    }

    public ulong NextBits() => Mix(state += Golden);

    /// <summary>Uniform between 0 and 1, and never either.</summary>
    public double NextUniform() => ((NextBits() >> 12) + 0.5) / (1L << 52);

    public double NextNormal() => Sqrt(-2 * Log(NextUniform())) * Cos(2 * PI * NextUniform());

    public long NextPoisson(double mean)
    {
        if (mean >= LargeMean)
        {
            return NextLargePoisson(mean);
        }

        var (count, chance) = (0L, Exp(-mean));
        for (var left = NextUniform() - chance; left > 0 && chance > 0; left -= chance)
        {
            chance *= mean / ++count;
        }

        return count;
    }

    private static double LogPoisson(double count, double mean) =>
        (count * Log(mean)) - mean - SpecialFunctions.GammaLn(count + 1);

    /// <summary>Hörmann's transformed rejection (1993).</summary>
    private long NextLargePoisson(double mean)
    {
        var b = 0.931 + (2.53 * Sqrt(mean));
        var a = (0.02483 * b) - 0.059;
        while (true)
        {
            var (u, v) = (NextUniform() - 0.5, NextUniform());
            var edge = 0.5 - Abs(u);
            var count = Floor((((2 * a / edge) + b) * u) + mean + 0.43);
            if (edge >= 0.07 && v <= 0.9277 - (3.6224 / (b - 2)))
            {
                return (long)count;
            }

            var hat = v * (1.1239 + (1.1328 / (b - 3.4))) / ((a / (edge * edge)) + b);
            if (count >= 0 && Log(hat) <= LogPoisson(count, mean))
            {
                return (long)count;
            }
        }
    }
}
