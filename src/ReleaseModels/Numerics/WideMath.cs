using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.Intrinsics.Vector512;
using static ReleaseModels.Numerics.FastMath;

namespace ReleaseModels.Numerics;

/// <summary>
/// Exp and log for processors with AVX-512, to about 2 units in the last place. Those take a number apart and put it
/// together in one instruction, odd cases included, so these are half as long as .NET's own, and can be inlined.
/// </summary>
internal static class WideMath
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool IsSupported
    {
        [MethodImpl(Inline)]
        get => IsHardwareAccelerated && Avx512F.IsSupported;
    }

    /// <summary>e^x = 2^n·e^r, with Taylor's series for e^r. It is 0 below e^−700, and at most e^700.</summary>
    [MethodImpl(Inline)]
    public static Lanes Exp(Lanes x)
    {
        x = Avx512F.Min(Create(700.0), x);
        var twos = Line(x, Rounder, 1 / (Ln2High + Ln2Low)) - Create(Rounder);
        var r = Fused(twos, Create(-Ln2Low), Fused(twos, Create(-Ln2High), x));
        var square = r * r;
        var fourth = square * square;
        var low = Fused(square, Line(r, 1.0 / 24, 1.0 / 120), Line(r, 1.0 / 2, 1.0 / 6));
        var middle = Fused(square, Line(r, 1.0 / 40320, 1.0 / 362880), Line(r, 1.0 / 720, 1.0 / 5040));
        var high = Fused(square, Line(r, 1.0 / 479001600, 1.0 / 6227020800), Line(r, 1.0 / 3628800, 1.0 / 39916800));
        var series = Lanes.One + Fused(square, Fused(fourth, Fused(fourth, high, middle), low), r);
        return AndNot(Avx512F.Scale(series, twos), LessThan(x, Create(-700.0)));
    }

    /// <summary>ln x = n·ln 2 + 2 artanh s, where s = (m − 1)/(m + 1), and m lies between √½ and √2.</summary>
    [MethodImpl(Inline)]
    public static Lanes Log(Lanes x)
    {
        const byte FromOneToTwoOrNaNIfNegative = 0b1000;
        var (m, twos) = (Avx512F.GetMantissa(x, FromOneToTwoOrNaNIfNegative), Avx512F.GetExponent(x));
        var isHigh = GreaterThan(m, Create(1.4142135623730951));
        (m, twos) = (ConditionalSelect(isHigh, m * 0.5, m), ConditionalSelect(isHigh, twos + Lanes.One, twos));
        var s = (m - Lanes.One) / (m + Lanes.One);
        var z = s * s;
        var square = z * z;
        var fourth = square * square;
        var low = Fused(square, Line(z, 2.0 / 7, 2.0 / 9), Line(z, 2.0 / 3, 2.0 / 5));
        var middle = Fused(square, Line(z, 2.0 / 15, 2.0 / 17), Line(z, 2.0 / 11, 2.0 / 13));
        var series = Fused(fourth, Fused(fourth, Line(z, 2.0 / 19, 2.0 / 21), middle), low);
        return Fused(twos, Create(Ln2High + Ln2Low), Fused(s * z, series, s + s));
    }

    [MethodImpl(Inline)]
    private static Lanes Fused(Lanes x, Lanes factor, Lanes plus) => Avx512F.FusedMultiplyAdd(x, factor, plus);

    [MethodImpl(Inline)]
    private static Lanes Line(Lanes x, double atZero, double slope) => Fused(x, Create(slope), Create(atZero));
}
