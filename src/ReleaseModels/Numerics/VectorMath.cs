global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ReleaseModels.Numerics;

/// <summary>
/// <see cref="Elementary"/>'s functions on eight numbers at once. The width is fixed, not the machine's own, so that
/// sums are taken in the same order everywhere. These are compiled fully at their first call: unoptimised vector code
/// is slower than the plain loop. Without <see cref="WideMath"/>, each half goes through <see cref="QuadMath"/>.
/// </summary>
internal static class VectorMath
{
    public const int Count = 8;

    private const MethodImplOptions AtOnce = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public static Lanes One => Lanes.One;

    public static Lanes Of(double value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes x) => x[0] + x[1] + (x[2] + x[3]) + (x[4] + x[5] + (x[6] + x[7]));

    /// <summary>e^x, but 0 below 10⁻³⁰⁴ and at most 10³⁰⁴: numbers beyond those are slow to work with.</summary>
    [MethodImpl(AtOnce)]
    public static Lanes Exp(Lanes x) => WideMath.IsSupported
        ? WideMath.Exp(x)
        : Vector512.Create(HalfExp(x.GetLower()), HalfExp(x.GetUpper()));

    [MethodImpl(AtOnce)]
    public static Lanes Log(Lanes x) => WideMath.IsSupported
        ? WideMath.Log(x)
        : Vector512.Create(QuadMath.Log(x.GetLower()), QuadMath.Log(x.GetUpper()));

    [MethodImpl(AtOnce)]
    public static Lanes Pow(Lanes x, double y) =>
        WideMath.IsSupported ? WideMath.Exp(y * WideMath.Log(x)) : Exp(y * Log(x));

    public static Lanes Log1p(Lanes x)
    {
        var sum = One + x;
        return Vector512.ConditionalSelect(Vector512.Equals(sum, One), x, Log(sum) * (x / (sum - One)));
    }

    /// <summary>e^(−x) and 1 − e^(−x), for x from 0 up.</summary>
    [MethodImpl(AtOnce)]
    public static (Lanes Left, Lanes Gone) Decay(Lanes x)
    {
        if (!WideMath.IsSupported)
        {
            var (lower, upper) = (QuadMath.Decay(x.GetLower()), QuadMath.Decay(x.GetUpper()));
            return (Vector512.Create(lower.Left, upper.Left), Vector512.Create(lower.Gone, upper.Gone));
        }

        var (left, square) = (WideMath.Exp(-x), x * x);
        var high = Of(1.0 / 720) - x * (1.0 / 5040) + square * (1.0 / 40320);
        var middle = Of(1.0 / 24) - x * (1.0 / 120) + square * high;
        var series = x - square * (Of(1.0 / 2) - x * (1.0 / 6) + square * middle);
        return (left, Vector512.ConditionalSelect(Vector512.LessThan(x, Of(Elementary.Small)), series, One - left));
    }

    /// <summary>Each lane's neighbour on the left. The first's is the last of the lanes before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Before(Lanes these, Lanes earlier)
    {
        if (!Vector512.IsHardwareAccelerated)
        {
            var (lower, upper) = (these.GetLower(), these.GetUpper());
            return Vector512.Create(HalfBefore(lower, earlier.GetUpper()), HalfBefore(upper, lower));
        }

        var carried = these.WithElement(Count - 1, earlier[Count - 1]);
        return Vector512.Shuffle(carried, Vector512.Create(7, 0, 1, 2, 3, 4, 5, 6L));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad HalfExp(Quad x) => QuadMath.Exp(Vector256.MinNative(QuadMath.Of(700), x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad HalfBefore(Quad these, Quad earlier)
    {
        var carried = QuadMath.Choose(Vector256.Create(0, 0, 0, -1L).AsDouble(), earlier, these);
        return Vector256.Shuffle(carried, Vector256.Create(3, 0, 1, 2L));
    }
}
