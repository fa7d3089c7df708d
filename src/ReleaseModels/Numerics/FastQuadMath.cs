using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector256;
using static ReleaseModels.Numerics.FastMath;
using static ReleaseModels.Numerics.QuadMath;

namespace ReleaseModels.Numerics;

/// <summary>
/// <see cref="FastMath"/> and <see cref="Elementary"/> on four numbers at once. Each takes the same steps in the same
/// order as its twin, so a lane has the very bits that the twin would give.
/// </summary>
internal static class FastQuadMath
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static Quad Exp(Quad x)
    {
        if (!All(LessThan(Abs(x), Of(700))))
        {
            return ExpOfEach(x);
        }

        var rounded = x * Of(Entries / (Ln2High + Ln2Low)) + Of(FastMath.Rounder);
        var (whole, steps) = (rounded.AsInt64(), rounded - Of(FastMath.Rounder));
        var r = x - steps * Of(Ln2High / Entries) - steps * Of(Ln2Low / Entries);
        var scale = (LookUp(PowersOfTwo, whole).AsInt64() + (whole >>> Bits << 52)).AsDouble();
        var square = r * r;
        var (low, high) = (Of(0.5) + r * Of(1.0 / 6), Of(1.0 / 24) + r * Of(1.0 / 120));
        return scale + scale * (r + square * low + square * square * high);
    }

    [MethodImpl(Inline)]
    public static Quad Log(Quad x)
    {
        if (!All(GreaterThan(x, Of(1e-300)) & LessThan(x, Of(1e300))))
        {
            return LogOfEach(x);
        }

        // The powers of two are kept above 0, since not every processor can shift a signed lane.
        const long Bias = 1024;
        var place = (x.AsInt64() + Create((Bias << 52) - Start + (1L << (Shift - 1)))) >>> Shift;
        var twos = (place >>> Bits) - Create(Bias);
        var centre = (Create(Start) + ((place & Create(Entries - 1L)) << Shift)).AsDouble();
        var r = ((x.AsInt64() - (twos << 52)).AsDouble() - centre) * LookUp(Inverses, place);
        var square = r * r;
        var (low, middle) = (r * Of(1.0 / 3) - Of(0.5), r * Of(0.2) - Of(0.25));
        var beyondLinear = square * (low + square * middle + square * square * (r * Of(1.0 / 7) - Of(1.0 / 6)));
        var wholeTwos = (twos + Of(FastMath.Rounder).AsInt64()).AsDouble() - Of(FastMath.Rounder);
        return wholeTwos * Of(Ln2High + Ln2Low) + LookUp(Logs, place) + r + beyondLinear;
    }

    [MethodImpl(AtOnce)]
    public static Quad Pow(Quad x, Quad y) => Exp(y * Log(x));

    /// <summary>ln(1 + x).</summary>
    [MethodImpl(AtOnce)]
    public static Quad Log1p(Quad x)
    {
        var sum = Quad.One + x;
        var correction = Choose(GreaterThan(x, Quad.One), Quad.One, x / (sum - Quad.One));
        return Choose(Vector256.Equals(sum, Quad.One), x, Log(sum) * correction);
    }

    /// <summary>e^(−x) and 1 − e^(−x), for x from 0 up.</summary>
    [MethodImpl(Inline)]
    public static (Quad Left, Quad Gone) Decay(Quad x)
    {
        var isSmall = LessThan(x, Of(Elementary.Small));
        var left = All(isSmall) ? default : Exp(-x);
        var gone = Quad.One - left;
        if (Any(isSmall))
        {
            gone = Choose(isSmall, x - BeyondLinear(-x), gone);
            left = Choose(isSmall, Quad.One - gone, left);
        }

        return (left, gone);
    }

    /// <summary>e^x − 1 − x, for x nearer to 0 than <see cref="Elementary.Small"/>.</summary>
    [MethodImpl(Inline)]
    private static Quad BeyondLinear(Quad x)
    {
        var square = x * x;
        var (low, middle) = (Of(1.0 / 2) + x * Of(1.0 / 6), Of(1.0 / 24) + x * Of(1.0 / 120));
        var high = Of(1.0 / 720) + x * Of(1.0 / 5040) + square * Of(1.0 / 40320);
        return square * (low + square * middle + square * square * high);
    }

    [MethodImpl(Inline)]
    private static Quad LookUp(double[] table, Vector256<long> places)
    {
        // The mask keeps every place within the table.
        var within = places & Create(Entries - 1L);
        var (low, high) = (within.GetLower(), within.GetUpper());
        ref var first = ref MemoryMarshal.GetArrayDataReference(table);
        return Create(
            Unsafe.Add(ref first, (nint)low[0]),
            Unsafe.Add(ref first, (nint)low[1]),
            Unsafe.Add(ref first, (nint)high[0]),
            Unsafe.Add(ref first, (nint)high[1]));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Quad ExpOfEach(Quad x) =>
        Create(FastMath.Exp(x[0]), FastMath.Exp(x[1]), FastMath.Exp(x[2]), FastMath.Exp(x[3]));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Quad LogOfEach(Quad x) =>
        Create(FastMath.Log(x[0]), FastMath.Log(x[1]), FastMath.Log(x[2]), FastMath.Log(x[3]));
}
