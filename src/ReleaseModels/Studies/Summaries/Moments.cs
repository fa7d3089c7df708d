using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ReleaseModels.Numerics;
using ReleaseModels.Numerics.Generic;

namespace ReleaseModels.Studies.Summaries;

/// <summary>
/// The running mean, spread and range of the finite numbers seen. Sums are taken about the first, so a large constant
/// costs no digits. They are kept in four lanes, and a number's place among all that were given chooses its lane, so
/// the sums do not depend on how the numbers were cut into spans.
/// </summary>
internal sealed class Moments
{
    /// <summary>A shorter span is not worth compiling the vector code for.</summary>
    private const int FewestForLanes = 256;

    private double origin;
    private Quad sums, squares;
    private long given;

    public long Count { get; private set; }

    public double Least { get; private set; } = double.NaN;

    public double Greatest { get; private set; } = double.NaN;

    public double Mean => origin + (Total(sums) / Count);

    public double Sd => Sqrt(Max(0, Total(squares) - (Total(sums) * Total(sums) / Count)) / (Count - 1));

    public static Moments[] Many(int count) => [.. Enumerable.Range(0, count).Select(_ => new Moments())];

    public void Add(ReadOnlySpan<double> values)
    {
        while (!values.IsEmpty)
        {
            if (values.Length >= FewestForLanes && Count > 0 && given % SimdMath.Count == 0)
            {
                var quads = MemoryMarshal.Cast<double, Quad>(values);
                if (!TryAddFinite(quads))
                {
                    AddQuads(quads);
                }

                values = values[(quads.Length * SimdMath.Count)..];
            }
            else
            {
                AddOne(values[0]);
                values = values[1..];
            }
        }
    }

    public void Add(double value, int times)
    {
        for (; times > 0 && double.IsFinite(value) && (Count == 0 || value != origin); times--)
        {
            AddOne(value);
        }

        Count += double.IsFinite(value) ? times : 0;
        given += times;
    }

    private static double Total(Quad lanes) => lanes[0] + lanes[1] + lanes[2] + lanes[3];

    /// <summary>Adding 0 turns −0 to 0, since processors differ in which of the two is the less.</summary>
    private void AddOne(double value)
    {
        value += 0.0;
        var lane = (int)(given++ % SimdMath.Count);
        if (!double.IsFinite(value))
        {
            return;
        }

        if (Count++ == 0)
        {
            origin = Least = Greatest = value;
        }

        Lanewise.Lane(ref sums, lane) += value - origin;
        Lanewise.Lane(ref squares, lane) += (value - origin) * (value - origin);
        (Least, Greatest) = (Min(value, Least), Max(value, Greatest));
    }

    /// <summary>One number that is not finite spoils the sums, so it is enough to look at those.</summary>
    [MethodImpl(SimdMath.AtOnce)]
    private bool TryAddFinite(ReadOnlySpan<Quad> quads)
    {
        var (about, total, squared) = (SimdMath.Of(origin), sums, squares);
        var (least, greatest) = (about, about);
        foreach (ref readonly var place in quads)
        {
            Cache.FetchPageAfter(in place);
            var value = place;
            total += value - about;
            squared += (value - about) * (value - about);
            (least, greatest) = (Vector256.MinNative(value, least), Vector256.MaxNative(value, greatest));
        }

        if (!SimdMath.All(Vector256.IsFinite(total)))
        {
            return false;
        }

        (sums, squares) = (total, squared);
        (Count, given) = (Count + (SimdMath.Count * quads.Length), given + (SimdMath.Count * quads.Length));
        Widen(least + Quad.Zero, greatest + Quad.Zero);
        return true;
    }

    /// <summary>A number that is not finite is taken as the origin, which adds nothing.</summary>
    [MethodImpl(SimdMath.AtOnce)]
    private void AddQuads(ReadOnlySpan<Quad> quads)
    {
        var (about, total, squared, finite) = (SimdMath.Of(origin), sums, squares, Vector256<long>.Zero);
        var (least, greatest) = (about, about);
        foreach (var quad in quads)
        {
            var isFinite = Vector256.IsFinite(quad);
            var value = SimdMath.Choose(isFinite, quad + Quad.Zero, about);
            total += value - about;
            squared += (value - about) * (value - about);
            (least, greatest) = (Vector256.MinNative(value, least), Vector256.MaxNative(value, greatest));
            finite -= isFinite.AsInt64();
        }

        (sums, squares) = (total, squared);
        (Count, given) = (Count + Vector256.Sum(finite), given + (SimdMath.Count * quads.Length));
        Widen(least, greatest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Widen(Quad least, Quad greatest)
    {
        for (var lane = 0; lane < SimdMath.Count; lane++)
        {
            (Least, Greatest) = (Min(least[lane], Least), Max(greatest[lane], Greatest));
        }
    }
}
