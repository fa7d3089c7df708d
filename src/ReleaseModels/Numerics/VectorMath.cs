global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ReleaseModels.Numerics;

/// <summary>
/// <see cref="Elementary"/>'s functions in place, eight numbers at once. The width is fixed, not the machine's, so that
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

    /// <summary>Turns x into factor·e^x. The power is 0 below 10⁻³⁰⁴ and at most 10³⁰⁴: the rest are slow.</summary>
    [MethodImpl(AtOnce)]
    public static void Exp(Span<Lanes> values, double factor)
    {
        if (WideMath.IsSupported)
        {
            foreach (ref var x in values)
            {
                x = factor * WideMath.Exp(Vector512.MinNative(Of(700), x));
            }

            return;
        }

        foreach (ref var x in Halves(values))
        {
            x = factor * QuadMath.Exp(Vector256.MinNative(QuadMath.Of(700), x));
        }
    }

    [MethodImpl(AtOnce)]
    public static void Log(Span<Lanes> values)
    {
        if (WideMath.IsSupported)
        {
            foreach (ref var x in values)
            {
                x = WideMath.Log(x);
            }

            return;
        }

        foreach (ref var x in Halves(values))
        {
            x = QuadMath.Log(x);
        }
    }

    /// <summary>Turns x into factor·ln(1 + x).</summary>
    [MethodImpl(AtOnce)]
    public static void Log1p(Span<Lanes> values, double factor)
    {
        if (WideMath.IsSupported)
        {
            foreach (ref var x in values)
            {
                var sum = One + x;
                var log = WideMath.Log(sum) * (x / (sum - One));
                x = factor * Vector512.ConditionalSelect(Vector512.Equals(sum, One), x, log);
            }

            return;
        }

        foreach (ref var x in Halves(values))
        {
            var sum = Quad.One + x;
            var log = QuadMath.Log(sum) * (x / (sum - Quad.One));
            x = factor * QuadMath.Choose(Vector256.Equals(sum, Quad.One), x, log);
        }
    }

    /// <summary>Turns x, from 0 up, into total·e^(−x), and gives total·(1 − e^(−x)) as what is gone.</summary>
    [MethodImpl(AtOnce)]
    public static void Decay(Span<Lanes> values, Span<Lanes> gone, double total)
    {
        if (WideMath.IsSupported)
        {
            for (var i = 0; i < values.Length; i++)
            {
                var shares = WideMath.Decay(values[i]);
                values[i] = total * shares.Left;
                gone[i] = total * shares.Gone;
            }

            return;
        }

        Span<Quad> halves = Halves(values), goneHalves = Halves(gone);
        for (var i = 0; i < halves.Length; i++)
        {
            var shares = QuadMath.Decay(halves[i]);
            halves[i] = total * shares.Left;
            goneHalves[i] = total * shares.Gone;
        }
    }

    /// <summary>All but eight of some numbers, from the start of a cache line: a vector across two is slow.</summary>
    /// <param name="stack">Memory that does not move.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Span<Lanes> Aligned(Span<double> stack)
    {
        var first = (int)(-(long)Unsafe.AsPointer(ref stack[0]) & (sizeof(Lanes) - 1)) / sizeof(double);
        return MemoryMarshal.Cast<double, Lanes>(stack.Slice(first, stack.Length - Count));
    }

    /// <summary>Each lane's neighbour on the left. The first's is the last of the lanes before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Before(Lanes these, Lanes earlier)
    {
        if (WideMath.IsSupported)
        {
            return Avx512F.AlignRight64(these.AsInt64(), earlier.AsInt64(), Count - 1).AsDouble();
        }

        var (lower, upper) = (these.GetLower(), these.GetUpper());
        return Vector512.Create(HalfBefore(lower, earlier.GetUpper()), HalfBefore(upper, lower));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Quad> Halves(Span<Lanes> values) => MemoryMarshal.Cast<Lanes, Quad>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad HalfBefore(Quad these, Quad earlier)
    {
        var carried = QuadMath.Choose(Vector256.Create(0, 0, 0, -1L).AsDouble(), earlier, these);
        return Vector256.Shuffle(carried, Vector256.Create(3, 0, 1, 2L));
    }
}
