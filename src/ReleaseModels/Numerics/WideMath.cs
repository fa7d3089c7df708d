using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.Intrinsics.Vector512;
using static ReleaseModels.Numerics.QuadMath;

namespace ReleaseModels.Numerics;

/// <summary>
/// <see cref="QuadMath"/>'s very bits, eight at a time, on processors with AVX-512. So a cluster's nodes agree whether
/// or not they have that.
/// </summary>
internal static class WideMath
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool IsSupported
    {
        [MethodImpl(Inline)]
        get => IsHardwareAccelerated && Avx512F.IsSupported;
    }

    /// <summary>e^x, for x up to 700.</summary>
    [MethodImpl(Inline)]
    public static Lanes Exp(Lanes x)
    {
        var (scale, beyondOne) = Reduced(x);
        return AndNot(Fused(scale, beyondOne, scale), LessThan(x, Create(-700.0)));
    }

    [MethodImpl(Inline)]
    public static (Lanes Left, Lanes Gone) Decay(Lanes x)
    {
        var (scale, beyondOne) = Reduced(-x);
        var isSpent = GreaterThan(x, Create(700.0));
        var gone = Fused(-scale, beyondOne, Lanes.One - scale);
        return (AndNot(Fused(scale, beyondOne, scale), isSpent), ConditionalSelect(isSpent, Lanes.One, gone));
    }

    [MethodImpl(Inline)]
    public static Lanes Log(Lanes x)
    {
        var biasedTwos = (x.AsInt64() + Create(BitsOfOne - BitsOfRootHalf)) >>> 52;
        var nearOne = (x.AsInt64() - (biasedTwos << 52) + Create(BitsOfOne)).AsDouble();
        var twos = (biasedTwos + Create(Rounder).AsInt64()).AsDouble() - Create(Rounder + 1023);
        var s = (nearOne - Lanes.One) / (nearOne + Lanes.One);
        var (s2, twice) = (s * s, s + s);
        var s4 = s2 * s2;
        var high = Fused(s4, Fused(s4, Create(1.0 / 19), Line(s2, 1.0 / 15, 1.0 / 17)), Line(s2, 1.0 / 11, 1.0 / 13));
        var series = Fused(s4 * s4, high, Fused(s4, Line(s2, 1.0 / 7, 1.0 / 9), Line(s2, 1.0 / 3, 1.0 / 5)));
        var log = Fused(twos, Create(Ln2), Fused(twice * s2, series, twice));
        return GreaterThanAll(x, Create(1e-300)) && LessThanAll(x, Create(1e300)) ? log : LogOfHalves(x);
    }

    [MethodImpl(AtOnce)]
    private static Lanes LogOfHalves(Lanes x) => Create(QuadMath.Log(x.GetLower()), QuadMath.Log(x.GetUpper()));

    [MethodImpl(Inline)]
    private static (Lanes Scale, Lanes BeyondOne) Reduced(Lanes x)
    {
        var rounded = Line(x, Rounder + 1023, 1 / Ln2);
        var twos = rounded - Create(Rounder + 1023);
        var r = Fused(twos, Create(-Ln2Rest), Fused(twos, Create(-Ln2), x));
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = Fused(r2, Line(r, 1 / 24.0, 1 / 120.0), Line(r, 1 / 2.0, 1 / 6.0));
        var middle = Fused(r2, Line(r, 1 / 40320.0, 1 / 362880.0), Line(r, 1 / 720.0, 1 / 5040.0));
        var high = Fused(r2, Line(r, 1 / 479001600.0, 1 / 6227020800.0), Line(r, 1 / 3628800.0, 1 / 39916800.0));
        return ((rounded.AsInt64() << 52).AsDouble(), Fused(r2, Fused(r4, Fused(r4, high, middle), low), r));
    }

    [MethodImpl(Inline)]
    private static Lanes Fused(Lanes x, Lanes factor, Lanes plus) => Avx512F.FusedMultiplyAdd(x, factor, plus);

    [MethodImpl(Inline)]
    private static Lanes Line(Lanes x, double atZero, double slope) => Fused(x, Create(slope), Create(atZero));
}
