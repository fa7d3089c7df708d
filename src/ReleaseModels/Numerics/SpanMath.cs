global using Octet = System.Runtime.Intrinsics.Vector512<double>;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ReleaseModels.Numerics;

/// <summary>
/// <see cref="Elementary"/>'s functions in place, eight numbers at once. The width is fixed, not the machine's, so that
/// sums are taken in the same order everywhere. These are compiled fully at their first call: unoptimised vector code
/// is slower than the plain loop. Each half goes through <see cref="SimdMath"/>.
/// </summary>
internal static class SpanMath
{
    public const int Count = 8;

    public static Octet One => Octet.One;

    public static Octet Of(double value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Octet x) => x[0] + x[1] + (x[2] + x[3]) + (x[4] + x[5] + (x[6] + x[7]));

    /// <summary>Turns x into factor·e^x. The power is 0 below 10⁻³⁰⁴ and at most 10³⁰⁴: the rest are slow.</summary>
    [MethodImpl(SimdMath.AtOnce)]
    public static void Exp(Span<Octet> values, double factor)
    {
        foreach (ref var x in Halves(values))
        {
            x = factor * SimdMath.Exp(Vector256.MinNative(SimdMath.Of(700), x));
        }
    }

    [MethodImpl(SimdMath.AtOnce)]
    public static void Log(Span<Octet> values)
    {
        foreach (ref var x in Halves(values))
        {
            x = SimdMath.Log(x);
        }
    }

    /// <summary>Turns x into factor·ln(1 + x).</summary>
    [MethodImpl(SimdMath.AtOnce)]
    public static void Log1p(Span<Octet> values, double factor)
    {
        foreach (ref var x in Halves(values))
        {
            var sum = Quad.One + x;
            var log = SimdMath.Log(sum) * (x / (sum - Quad.One));
            x = factor * SimdMath.Choose(Vector256.Equals(sum, Quad.One), x, log);
        }
    }

    /// <summary>Turns x, from 0 up, into total·e^(−x), and gives total·(1 − e^(−x)) as what is gone.</summary>
    [MethodImpl(SimdMath.AtOnce)]
    public static void Decay(Span<Octet> values, Span<Octet> gone, double total)
    {
        Span<Quad> halves = Halves(values), goneHalves = Halves(gone);
        for (var i = 0; i < halves.Length; i++)
        {
            var shares = SimdMath.Decay(halves[i]);
            halves[i] = total * shares.Left;
            goneHalves[i] = total * shares.Gone;
        }
    }

    /// <summary>All but eight of some numbers, from the start of a cache line: a vector across two is slow.</summary>
    /// <param name="stack">Memory that does not move.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Span<Octet> Aligned(Span<double> stack)
    {
        var first = (int)(-(long)Unsafe.AsPointer(ref stack[0]) & (sizeof(Octet) - 1)) / sizeof(double);
        return MemoryMarshal.Cast<double, Octet>(stack.Slice(first, stack.Length - Count));
    }

    /// <summary>Each lane's neighbour on the left. The first's is the last of the lanes before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet Before(Octet these, Octet earlier)
    {
        if (Avx512F.IsSupported)
        {
            return Avx512F.AlignRight64(these.AsInt64(), earlier.AsInt64(), Count - 1).AsDouble();
        }

        var (lower, upper) = (these.GetLower(), these.GetUpper());
        return Vector512.Create(HalfBefore(lower, earlier.GetUpper()), HalfBefore(upper, lower));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Quad> Halves(Span<Octet> values) => MemoryMarshal.Cast<Octet, Quad>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad HalfBefore(Quad these, Quad earlier)
    {
        var carried = SimdMath.Choose(Vector256.Create(0, 0, 0, -1L).AsDouble(), earlier, these);
        return Vector256.Shuffle(carried, Vector256.Create(3, 0, 1, 2L));
    }
}
