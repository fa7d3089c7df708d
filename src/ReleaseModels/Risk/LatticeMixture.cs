using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using ReleaseModels.Numerics;
using static System.Runtime.Intrinsics.Vector256;
using static ReleaseModels.Numerics.SimdMath;

namespace ReleaseModels.Risk;

/// <summary>
/// The chance that two kinds of fix, each of a fixed cost, stay below an amount, in four scenarios at once. It takes
/// the cheaper fixes at their mean, and corrects for their two tails. A count of the dearer fix has a small chance, so
/// each tail is summed only as far as it matters.
/// <see cref="LatticeSums.Plain"/> is its plain twin.
/// </summary>
internal static class LatticeMixture
{
    /// <summary>Up to this mean, every count that matters is in the table.</summary>
    private const double MostMean = 1500;

    private const int Counts = 2048;

    /// <summary>There are mostly 3, since each further count of the dearer fix moves the cheaper by a spread.</summary>
    private const int MostTails = 20;

    private static readonly double[] LogFactorials =
        [.. Enumerable.Range(0, Counts).Select(SpecialFunctions.FactorialLn)];

    /// <summary>Whether the means are in range, and a dearer fix costs more than the cheaper ones' spread.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Suits(Quad dear, Quad cheap, double dearEach, double cheapEach) =>
        cheapEach > 0 && LessThanAll(Max(dear, cheap), Of(MostMean))
        && LessThanAll(cheap, Of(dearEach / cheapEach * (dearEach / cheapEach)));

    /// <param name="dear">The mean counts of the dearer fix.</param>
    /// <param name="cheap">Those of the cheaper.</param>
    /// <param name="dearEach">The cost of a dearer fix.</param>
    /// <param name="cheapEach">That of a cheaper.</param>
    /// <param name="amount">The amount, which is finite.</param>
    /// <param name="error">The most that the result may be off by.</param>
    [MethodImpl(AtOnce)]
    public static Quad Chance(Quad dear, Quad cheap, double dearEach, double cheapEach, double amount, double error)
    {
        // A tail from a term on is under that term times 3 and twice the root of the mean.
        var least = Of(error / MostTails) / (Of(3) + (2 * Sqrt(Max(dear, cheap))));
        var logLeast = SimdMath.Log(least);
        (dear, cheap) = (MaxNative(dear, Of(1e-30)), MaxNative(cheap, Of(1e-30)));
        var (logDear, logCheap) = (SimdMath.Log(dear), SimdMath.Log(cheap));

        // Up to this count of the dearer fix, the mean cost of the cheaper still fits.
        var middle = MostThatFit(Of(amount) - (cheap * cheapEach), dearEach);
        var isHigh = GreaterThan(middle + Quad.One, dear);
        var edge = middle + (Quad.One & isHigh);
        var tail = Tail(dear, edge, isHigh, LogChance(edge, dear, logDear), least);
        var total = Choose(isHigh, Quad.One - tail, tail);

        // From there down, the cheaper fixes may yet be too many; from there up, they may yet be few enough.
        for (var side = -1; side <= 1; side += 2)
        {
            var isUpper = side < 0 ? Quad.AllBitsSet : Quad.Zero;
            for (var count = side < 0 ? middle : middle + Quad.One; ; count += Of(side))
            {
                var first = MostThatFit(Of(amount) - (count * dearEach), cheapEach) + (Quad.One & isUpper);
                var ofFirst = LogChance(first, cheap, logCheap);
                if (!Any(GreaterThan(ofFirst, logLeast)))
                {
                    break;
                }

                total += side * Tail(cheap, first, isUpper, ofFirst + LogChance(count, dear, logDear), least);
            }
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad MostThatFit(Quad amount, double each) =>
        MinNative(MaxNative(Floor(amount / each), Of(-1)), Of(Counts));

    /// <summary>Far below any that matters, for a count below 0 or past the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad LogChance(Quad count, Quad mean, Quad logMean)
    {
        var known = MinNative(MaxNative(count, Quad.Zero), Of(Counts - 1));
        var table = LogFactorials;
        var logFactorial = Create(table[At(0)], table[At(1)], table[At(2)], table[At(3)]);
        return Choose(Vector256.Equals(known, count), (count * logMean) - mean - logFactorial, Of(-800));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int At(int lane) => double.ConvertToIntegerNative<int>(known[lane]);
    }

    /// <summary>The sum of a Poisson's terms from a count on, away from the mean, given the first one's log.</summary>
    [MethodImpl(AtOnce)]
    private static Quad Tail(Quad mean, Quad count, Quad isUpper, Quad logFirst, Quad least)
    {
        // The next term is this one times over / under: mean / (n + 1) going up, and n / mean going down.
        var (over, under) = (Choose(isUpper, mean, count), Choose(isUpper, count + Quad.One, mean));
        var (overStep, underStep) = (AndNot(-Quad.One, isUpper), Quad.One & isUpper);

        var (term, total) = (SimdMath.Exp(logFirst), Quad.Zero);
        for (Quad counts; Any(counts = GreaterThan(term, least)); over += 2 * overStep, under += 2 * underStep)
        {
            // Two terms for one division. A lane that is done stops, so its sum does not depend on the others.
            var (nextOver, nextUnder) = (over + overStep, under + underStep);
            var share = over / (under * nextUnder);
            term &= counts;
            total += Fma(term, share * nextUnder, term);
            term *= share * nextOver;
        }

        return total;
    }
}
