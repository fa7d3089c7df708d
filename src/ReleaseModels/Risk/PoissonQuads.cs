using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ReleaseModels.Numerics.SimdMath;

namespace ReleaseModels.Risk;

/// <summary>
/// Steps down through a Poisson distribution four counts at a time, which takes no division. Counts below 0 have no
/// chance.
/// </summary>
internal struct PoissonQuads
{
    public Quad Counts, Chances;

    private readonly Quad perMeanToTheFourth;

    /// <summary>Starts at the count <paramref name="top"/>, whose chance is known, and the three below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PoissonQuads(double mean, double top, double chance)
    {
        var perMean = mean > 0 ? 1 / Max(mean, 1e-50) : 0;
        var second = chance * (top * perMean);
        var third = second * ((top - 1) * perMean);
        Counts = Of(top) - Quad.Indices;
        Chances = Vector256.Create(chance, second, third, third * ((top - 2) * perMean));
        perMeanToTheFourth = Of(perMean * perMean * (perMean * perMean));
    }

    /// <summary>Pr(N ≤ count).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double AtMost(double mean, double count)
    {
        var (first, last) = (PoissonWalk.First(mean), PoissonWalk.Last(mean));
        if (count < first || count >= last)
        {
            return count < first ? 0 : 1;
        }

        // Whichever tail is the shorter is summed.
        var (top, bottom) = count - first < last - count ? (count, first) : (last, count + 1);
        var walk = new PoissonQuads(mean, top, PoissonWalk.ChanceOf(top, mean));
        var total = Quad.Zero;
        for (var left = top - bottom; left >= 0; left -= Count)
        {
            total += walk.Chances & Vector256.GreaterThanOrEqual(walk.Counts, Of(bottom));
            walk.StepDown();
        }

        return top == count ? Sum(total) : 1 - Sum(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StepDown()
    {
        // n(n − 1)(n − 2)(n − 3) is p(p + 2), where p = n(n − 3).
        var ends = Counts * (Counts - Of(3));
        Chances *= ends * perMeanToTheFourth * (ends + Of(2));
        Counts -= Of(Count);
    }
}
