using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ReleaseActors.Store;

/// <summary>Whole numbers of one width, end to end, lowest bit first.</summary>
internal static class BitPacking
{
    /// <summary>A number of this many bits lies within eight bytes, wherever it starts.</summary>
    public const int Widest = 56;

    public static int WidthFor(ulong greatest) => BitOperations.Log2(greatest) + 1;

    /// <summary>That includes some spare bytes, so that the last number too is read and written as eight.</summary>
    public static int BytesFor(int count, int width) => (count * width / 8) + sizeof(ulong);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(ReadOnlySpan<long> codes, int width, Span<byte> bytes)
    {
        var (pending, filled, at) = (0UL, 0, 0);
        foreach (var code in codes)
        {
            pending |= (ulong)code << filled;
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.Slice(at, sizeof(ulong)), pending);
            filled += width;
            at += filled >> 3;
            pending >>= filled & ~7;
            filled &= 7;
        }

        BinaryPrimitives.WriteUInt64LittleEndian(bytes[at..], pending);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack(ReadOnlySpan<byte> bytes, int width, Span<long> codes)
    {
        var done = Avx2.IsSupported ? UnpackEights(bytes, width, codes) : 0;
        var (mask, bit) = ((1L << width) - 1, done * width);
        foreach (ref var code in codes[done..])
        {
            code = (BinaryPrimitives.ReadInt64LittleEndian(bytes.Slice(bit >> 3, sizeof(long))) >> (bit & 7)) & mask;
            bit += width;
        }
    }

    /// <summary>
    /// Eight numbers fill whole bytes, so every eight lie alike, and each pair of them lies within sixteen bytes.
    /// </summary>
    /// <returns>How many it has unpacked. It leaves the last few, whose sixteen would reach past the end.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int UnpackEights(ReadOnlySpan<byte> bytes, int width, Span<long> codes)
    {
        var (early, late) = (new FourCodes(0, width), new FourCodes(4 * width, width));
        var fours = MemoryMarshal.Cast<long, Vector256<long>>(codes);
        var (mask, done) = (Vector256.Create((1L << width) - 1), 0);
        for (; done + 2 <= fours.Length && bytes.Length >= width + Vector128<byte>.Count; done += 2)
        {
            FetchAhead(bytes);
            fours[done] = early.From(bytes) & mask;
            fours[done + 1] = late.From(bytes) & mask;
            bytes = bytes[width..];
        }

        return Vector256<long>.Count * done;
    }

    /// <summary>A block has left the cache while it waited. The processor does not look ahead across pages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void FetchAhead(ReadOnlySpan<byte> bytes) =>
        Sse.Prefetch0((byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(bytes)) + 4096);

    /// <summary>Where four numbers lie, from a first bit on.</summary>
    private readonly struct FourCodes
    {
        private const long EveryByte = 0x0101010101010101, EightInOrder = 0x0706050403020100;

        private readonly int firstPair, secondPair;
        private readonly Vector256<byte> places;
        private readonly Vector256<ulong> shifts;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public FourCodes(int bit, int width)
        {
            var bits = Vector256.CreateSequence<long>(bit, width);
            (firstPair, secondPair) = (bit >> 3, (bit + (2 * width)) >> 3);
            var starts = (bits >> 3) - Vector256.Create((long)firstPair, firstPair, secondPair, secondPair);
            places = ((starts * EveryByte) + Vector256.Create(EightInOrder)).AsByte();
            shifts = (bits & Vector256.Create(7L)).AsUInt64();
        }

        /// <summary>Each has other bits above it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<long> From(ReadOnlySpan<byte> bytes)
        {
            var pairs = Vector256.Create(Vector128.Create(bytes[firstPair..]), Vector128.Create(bytes[secondPair..]));
            return Avx2.ShiftRightLogicalVariable(Avx2.Shuffle(pairs, places).AsInt64(), shifts);
        }
    }
}
