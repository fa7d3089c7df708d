using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ReleaseModels.Numerics;

/// <summary>
/// Elementary functions of four numbers at once, with no branch and no table. They use only operations that IEEE 754
/// defines exactly, so they give the same bits on every processor; .NET's own vector functions do not.
/// </summary>
internal static class SimdMath
{
    public const int Count = 4;

    /// <summary>Compiled fully at the first call: vector code that is not yet optimised is very slow.</summary>
    public const MethodImplOptions AtOnce = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Adding this rounds a number to a whole one, which then stands in the lowest bits.</summary>
    public const double Rounder = 6755399441055744;

    /// <summary>ln 2 and 2π, each as the nearest double and what that leaves.</summary>
    private const double Ln2 = 0.6931471805599453, Ln2Rest = 2.3190468138462996e-17, TauRest = 2.4492935982947064e-16;

    private const long BitsOfRootHalf = 0x3FE6A09E667F3BCD, BitsOfOne = 0x3FF0000000000000;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static Quad Of(double value) => Vector256.Create(value);

    /// <summary>x·y + z, rounded once.</summary>
    [MethodImpl(Inline)]
    public static Quad Fma(Quad x, Quad y, Quad z) => Vector256.FusedMultiplyAdd(x, y, z);

    /// <summary>Each lane of the mask is all ones or all zeros, so a single instruction can do.</summary>
    [MethodImpl(Inline)]
    public static Quad Choose(Quad mask, Quad ifSet, Quad otherwise) => Avx.IsSupported
        ? Avx.BlendVariable(otherwise, ifSet, mask)
        : Vector256.ConditionalSelect(mask, ifSet, otherwise);

    [MethodImpl(Inline)]
    public static bool Any(Quad mask) => mask.ExtractMostSignificantBits() != 0;

    [MethodImpl(Inline)]
    public static bool All(Quad mask) => mask.ExtractMostSignificantBits() == 0b1111;

    [MethodImpl(Inline)]
    public static double Sum(Quad x) => Vector128.Sum(x.GetLower() + x.GetUpper());

    /// <summary>e^x, but 0 below 10⁻³⁰⁴ and infinite above 10³⁰⁷.</summary>
    [MethodImpl(Inline)]
    public static Quad Exp(Quad x)
    {
        var (scale, beyondOne) = Reduced(x);
        var value = Vector256.AndNot(Fma(scale, beyondOne, scale), Vector256.LessThan(x, Of(-700)));
        return Choose(Vector256.GreaterThan(x, Of(709)), Of(double.PositiveInfinity), value);
    }

    /// <summary>e^(−x) and 1 − e^(−x), for x from 0 up. Each keeps all its digits.</summary>
    [MethodImpl(Inline)]
    public static (Quad Left, Quad Gone) Decay(Quad x)
    {
        var (scale, beyondOne) = Reduced(-x);
        var isSpent = Vector256.GreaterThan(x, Of(700));
        var gone = Fma(-scale, beyondOne, Quad.One - scale);
        return (Vector256.AndNot(Fma(scale, beyondOne, scale), isSpent), Choose(isSpent, Quad.One, gone));
    }

    /// <summary>ln x. Zero, and whatever else is not a normal number above 0, takes a slow path.</summary>
    [MethodImpl(Inline)]
    public static Quad Log(Quad x)
    {
        var biasedTwos = (x.AsInt64() + Vector256.Create(BitsOfOne - BitsOfRootHalf)) >>> 52;
        var nearOne = (x.AsInt64() - (biasedTwos << 52) + Vector256.Create(BitsOfOne)).AsDouble();
        var twos = (biasedTwos + Of(Rounder).AsInt64()).AsDouble() - Of(Rounder + 1023);

        // ln m = 2 artanh((m − 1) / (m + 1)).
        var s = (nearOne - Quad.One) / (nearOne + Quad.One);
        var (s2, twice) = (s * s, s + s);
        var s4 = s2 * s2;
        var high = Fma(s4, Fma(s4, Of(1.0 / 19), Line(s2, 1.0 / 15, 1.0 / 17)), Line(s2, 1.0 / 11, 1.0 / 13));
        var series = Fma(s4 * s4, high, Fma(s4, Line(s2, 1.0 / 7, 1.0 / 9), Line(s2, 1.0 / 3, 1.0 / 5)));
        var log = Fma(twos, Of(Ln2), Fma(twice * s2, series, twice));
        var isNormal = Vector256.GreaterThan(x, Of(1e-300)) & Vector256.LessThan(x, Of(1e300));
        return All(isNormal) ? log : Choose(isNormal, log, LogOfEach(x));
    }

    /// <summary>1 − cos x, sin x and x − sin x. Each keeps all its digits near 0.</summary>
    [MethodImpl(Inline)]
    public static (Quad Versine, Quad Sine, Quad Lag) Angle(Quad x)
    {
        // The series are taken at half the angle, which is within a quarter turn.
        var turns = Fma(x, Of(1 / Tau), Of(Rounder)) - Of(Rounder);
        var rest = Fma(turns, Of(-TauRest), Fma(turns, Of(-Tau), x));
        var half = rest * Of(0.5);
        var h2 = half * half;
        var h4 = h2 * h2;
        var (halfLag, halfVersine) = (half * h2 * LagSeries(h2, h4), h2 * VersineSeries(h2, h4));
        var halfSine = half - halfLag;
        var twiceSine = halfSine + halfSine;
        var lag = Fma(twiceSine, halfVersine, halfLag + halfLag);
        return (twiceSine * halfSine, rest - lag, x - rest + lag);
    }

    /// <summary>(h − sin h) / h³.</summary>
    [MethodImpl(Inline)]
    private static Quad LagSeries(Quad h2, Quad h4)
    {
        var sum = Line(h2, 1 / 121645100408832000.0, -1 / 51090942171709440000.0);
        sum = Fma(sum, h4, Line(h2, 1 / 1307674368000.0, -1 / 355687428096000.0));
        sum = Fma(sum, h4, Line(h2, 1 / 39916800.0, -1 / 6227020800.0));
        sum = Fma(sum, h4, Line(h2, 1 / 5040.0, -1 / 362880.0));
        return Fma(sum, h4, Line(h2, 1 / 6.0, -1 / 120.0));
    }

    /// <summary>(1 − cos h) / h².</summary>
    [MethodImpl(Inline)]
    private static Quad VersineSeries(Quad h2, Quad h4)
    {
        var sum = Line(h2, 1 / 6402373705728000.0, -1 / 2432902008176640000.0);
        sum = Fma(sum, h4, Line(h2, 1 / 87178291200.0, -1 / 20922789888000.0));
        sum = Fma(sum, h4, Line(h2, 1 / 3628800.0, -1 / 479001600.0));
        sum = Fma(sum, h4, Line(h2, 1 / 720.0, -1 / 40320.0));
        return Fma(sum, h4, Line(h2, 1 / 2.0, -1 / 24.0));
    }

    /// <summary>e^x as a power of two times (1 + a remainder).</summary>
    [MethodImpl(Inline)]
    private static (Quad Scale, Quad BeyondOne) Reduced(Quad x)
    {
        var rounded = Fma(x, Of(1 / Ln2), Of(Rounder + 1023));
        var twos = rounded - Of(Rounder + 1023);
        var r = Fma(twos, Of(-Ln2Rest), Fma(twos, Of(-Ln2), x));
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = Fma(r2, Line(r, 1 / 24.0, 1 / 120.0), Line(r, 1 / 2.0, 1 / 6.0));
        var middle = Fma(r2, Line(r, 1 / 40320.0, 1 / 362880.0), Line(r, 1 / 720.0, 1 / 5040.0));
        var high = Fma(r2, Line(r, 1 / 479001600.0, 1 / 6227020800.0), Line(r, 1 / 3628800.0, 1 / 39916800.0));
        return ((rounded.AsInt64() << 52).AsDouble(), Fma(r2, Fma(r4, Fma(r4, high, middle), low), r));
    }

    [MethodImpl(Inline)]
    private static Quad Line(Quad x, double atZero, double slope) =>
        Vector256.FusedMultiplyAdd(x, Vector256.Create(slope), Vector256.Create(atZero));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Quad LogOfEach(Quad x) =>
        Vector256.Create(Math.Log(x[0]), Math.Log(x[1]), Math.Log(x[2]), Math.Log(x[3]));
}
