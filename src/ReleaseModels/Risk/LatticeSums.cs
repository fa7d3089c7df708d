using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ReleaseModels.Numerics;

namespace ReleaseModels.Risk;

/// <summary>The chance or the shortfall of a total below an amount, where every fix has a fixed cost.</summary>
internal static class LatticeSums
{
    /// <summary>One sum of pmf × cdf. As one count falls the other's bound rises, so each is walked once.</summary>
    public static double Plain(in CompoundPoisson one, in CompoundPoisson other, double amount, TailMeasure measure)
    {
        var inner = PoissonWalk.Upward(other.Count);
        double total = 0, chance = 0, cost = 0;
        for (var outer = PoissonWalk.Downward(one.Count); outer.IsInside; outer.StepDown())
        {
            var left = amount - outer.Count * one.Fix.Mean;
            for (; inner.IsInside && inner.Count * other.Fix.Mean <= left; inner.StepUp())
            {
                chance += inner.Chance;
                cost += inner.Chance * inner.Count * other.Fix.Mean;
            }

            total += outer.Chance * (measure == TailMeasure.Chance ? chance : left * chance - cost);
        }

        return total;
    }

    /// <summary>
    /// The tuned twin of <see cref="Plain"/>'s chance. Only a few counts of the dearer fix leave the outcome open; the
    /// rest, and the cheaper fix's counts, are summed four at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Chance(in CompoundPoisson dear, in CompoundPoisson cheap, double amount)
    {
        var (dearEach, cheapEach) = (dear.Fix.Mean, cheap.Fix.Mean);
        var (cheapFirst, cheapLast) = (PoissonWalk.First(cheap.Count), PoissonWalk.Last(cheap.Count));
        var lowest = Max(PoissonWalk.First(dear.Count), Floor((amount - cheapLast * cheapEach) / dearEach) + 1);
        var highest = Min(PoissonWalk.Last(dear.Count), Floor((amount - cheapFirst * cheapEach) / dearEach));
        var total = PoissonQuads.AtMost(dear.Count, lowest - 1);
        if (lowest > highest)
        {
            return total;
        }

        var chance = PoissonWalk.ChanceOf(lowest, dear.Count);
        var walk = new PoissonQuads(cheap.Count, cheapLast, PoissonWalk.ChanceOf(cheapLast, cheap.Count));
        var (passed, within, walkEnd) = (Quad.Zero, Quad.Zero, cheapLast - (SimdMath.Count - 1));
        for (var count = lowest; count <= highest; chance *= dear.Count / ++count)
        {
            var most = (amount - count * dearEach) / cheapEach;
            for (; walkEnd > most; walkEnd -= SimdMath.Count)
            {
                passed += walk.Chances;
                walk.StepDown();
            }

            var tooMany = passed + (walk.Chances & Vector256.GreaterThan(walk.Counts, SimdMath.Of(most)));
            within += chance * (SimdMath.Of(1.0 / SimdMath.Count) - tooMany);
        }

        return total + SimdMath.Sum(within);
    }

    /// <summary>One lattice's measure below an amount, from only its counts up to one that stays below it.</summary>
    public static double BelowFromCountsUpTo(
        in CompoundPoisson lattice, double count, double amount, TailMeasure measure)
    {
        var chance = PoissonQuads.AtMost(lattice.Count, count);
        return measure == TailMeasure.Chance || chance == 0
            ? chance
            : amount * chance - lattice.Mean * PoissonQuads.AtMost(lattice.Count, count - 1);
    }
}
