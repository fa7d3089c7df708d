using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ReleaseModels.Numerics;
using static System.Runtime.Intrinsics.Vector256;
using Four = System.Runtime.Intrinsics.Vector256<long>;

namespace ReleaseActors.Store;

/// <summary>
/// Between the bits of values and codes for their offsets from predictions. Whole numbers wrap round, so the way
/// back is exact. Each loop takes four rows at a time, and then the rest.
/// </summary>
internal static class Offsets
{
    /// <summary>The bits of <see cref="double.NaN"/>, which a row has where it has no value.</summary>
    public const long NaN = unchecked((long)0xFFF8000000000000);

    /// <summary>
    /// The range of the bits of eight or more values, if all are above 0: the bits are then in the numbers' order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (long Least, long Greatest)? RangeOfPositive(ReadOnlySpan<double> values)
    {
        var (lows, highs) = (Create(double.PositiveInfinity), Create(0.0));
        var arePositive = Create(-1L).AsDouble();
        for (var row = 0; row < values.Length; row += 2 * Four.Count)
        {
            // The last rows may be taken twice.
            var eight = values.Slice(Math.Min(row, values.Length - (2 * Four.Count)), 2 * Four.Count);
            Cache.FetchPageAfter(in eight[0]);
            var (one, other) = (Create(eight), Create(eight[Four.Count..]));
            arePositive &= GreaterThan(one, Create(0.0)) & GreaterThan(other, Create(0.0));
            (lows, highs) = (MinNative(lows, MinNative(one, other)), MaxNative(highs, MaxNative(one, other)));
        }

        return EqualsAll(arePositive.AsInt64(), Create(-1L)) ? RangeOf(lows.AsInt64(), highs.AsInt64()) : null;
    }

    /// <summary>Turns predictions into the values' offsets from them, and returns their range, NaN aside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (long Least, long Greatest) Take(ReadOnlySpan<long> values, Span<long> predictions)
    {
        var own = MemoryMarshal.Cast<long, Four>(values);
        var offsets = MemoryMarshal.Cast<long, Four>(predictions);
        var (lows, highs) = (Create(long.MaxValue), Create(long.MinValue));
        for (var i = 0; i < own.Length; i++)
        {
            var offset = offsets[i] = own[i] - offsets[i];
            var isMissing = Equals<long>(own[i], Create(NaN));
            lows = Min(lows, ConditionalSelect(isMissing, Create(long.MaxValue), offset));
            highs = Max(highs, ConditionalSelect(isMissing, Create(long.MinValue), offset));
        }

        var (least, greatest) = RangeOf(lows, highs);
        for (var row = Four.Count * own.Length; row < values.Length; row++)
        {
            var offset = predictions[row] = values[row] - predictions[row];
            if (values[row] != NaN)
            {
                (least, greatest) = (Math.Min(least, offset), Math.Max(greatest, offset));
            }
        }

        return (least, greatest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToCodes(long least, ReadOnlySpan<long> values, Span<long> offsets, long missing)
    {
        var own = MemoryMarshal.Cast<long, Four>(values);
        var codes = MemoryMarshal.Cast<long, Four>(offsets);
        for (var i = 0; i < own.Length; i++)
        {
            codes[i] = ConditionalSelect(Equals<long>(own[i], Create(NaN)), Create(missing), codes[i] - Create(least));
        }

        for (var row = Four.Count * own.Length; row < values.Length; row++)
        {
            offsets[row] = values[row] == NaN ? missing : offsets[row] - least;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToValues(Span<long> codes, ReadOnlySpan<long> predictions, long least, long missing)
    {
        var own = MemoryMarshal.Cast<long, Four>(codes);
        var near = MemoryMarshal.Cast<long, Four>(predictions);
        for (var i = 0; i < own.Length; i++)
        {
            var isMissing = Equals<long>(own[i], Create(missing));
            own[i] = ConditionalSelect(isMissing, Create(NaN), own[i] + Create(least) + near[i]);
        }

        for (var row = Four.Count * own.Length; row < codes.Length; row++)
        {
            codes[row] = codes[row] == missing ? NaN : codes[row] + least + predictions[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long Least, long Greatest) RangeOf(Four lows, Four highs) => (
        Math.Min(Math.Min(lows[0], lows[1]), Math.Min(lows[2], lows[3])),
        Math.Max(Math.Max(highs[0], highs[1]), Math.Max(highs[2], highs[3])));
}
