using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ReleaseModels.Numerics;

namespace ReleaseActors.Store;

/// <summary>Whole numbers of one width, end to end, lowest bit first.</summary>
internal static class BitPacking
{
    /// <summary>A number of this many bits lies within eight bytes, wherever it starts.</summary>
    public const int Widest = 56;

    public static int WidthFor(ulong greatest) => BitOperations.Log2(greatest) + 1;

    /// <summary>That includes some spare bytes, so that the last number too is read and written as eight.</summary>
    public static int BytesFor(int count, int width) => (count * width / 8) + sizeof(ulong);

    /// <summary>Packs each code less <paramref name="least"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(ReadOnlySpan<long> codes, long least, int width, Span<byte> bytes)
    {
        var done = Avx2.IsSupported && width >= 8 ? PackEights(codes, least, width, bytes) : 0;
        var (pending, filled, at) = (0UL, 0, done / 8 * width);
        foreach (var code in codes[done..])
        {
            pending |= (ulong)(code - least) << filled;
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.Slice(at, sizeof(ulong)), pending);
            filled += width;
            at += filled >> 3;
            pending >>= filled & ~7;
            filled &= 7;
        }

        BinaryPrimitives.WriteUInt64LittleEndian(bytes[at..], pending);
    }

    /// <summary>Adds <paramref name="least"/> to each, but gives <paramref name="greatest"/> for all ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack(ReadOnlySpan<byte> bytes, int width, long least, long greatest, Span<long> codes)
    {
        var done = Avx2.IsSupported ? UnpackEights(bytes, width, least, greatest, codes) : 0;
        var (mask, bit) = ((1L << width) - 1, done * width);
        foreach (ref var code in codes[done..])
        {
            code = (BinaryPrimitives.ReadInt64LittleEndian(bytes.Slice(bit >> 3, sizeof(long))) >> (bit & 7)) & mask;
            code = code == mask ? greatest : least + code;
            bit += width;
        }
    }

    public static void Unpack(ReadOnlySpan<byte> bytes, int width, Span<long> codes) =>
        Unpack(bytes, width, least: 0, greatest: (1L << width) - 1, codes);

    /// <summary>
    /// Each number is written as eight bytes, from the one that it starts in. That byte's first bits are the last of
    /// the number before, so the numbers must be a byte wide at the least.
    /// </summary>
    /// <returns>How many it has packed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int PackEights(ReadOnlySpan<long> codes, long least, int width, Span<byte> bytes)
    {
        const byte EachToTheNextLane = 0b10_01_00_00;
        var (first, fifth) = (Vector256.CreateSequence(0L, width), Vector256.CreateSequence(4L * width, width));
        var (early, late) = ((first & Vector256.Create(7L)).AsUInt64(), (fifth & Vector256.Create(7L)).AsUInt64());
        var (widths, floor, done) = (Vector256.Create((ulong)width), Vector256.Create(least), 0);
        for (; done + 8 <= codes.Length; done += 8)
        {
            var eight = codes.Slice(done, 8);
            var (four, last) = (Vector256.Create(eight) - floor, Vector256.Create(eight[4..]) - floor);
            ref var place = ref MemoryMarshal.GetReference(bytes.Slice((done >> 3) * width, width + sizeof(long)));
            Cache.FetchPageAfter(in place);
            Write(ref place, 0, four, Avx2.Permute4x64(four, EachToTheNextLane), early);
            Write(ref place, 4 * width, last, Vector256.Create(eight[3..]) - floor, late);
        }

        return done;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Write(ref byte place, int bit, Vector256<long> own, Vector256<long> before, Vector256<ulong> shifts)
        {
            var words = Avx2.ShiftLeftLogicalVariable(own, shifts)
                | Avx2.ShiftRightLogicalVariable(before, widths - shifts);
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref place, bit >> 3), words[0]);
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref place, (bit + width) >> 3), words[1]);
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref place, (bit + (2 * width)) >> 3), words[2]);
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref place, (bit + (3 * width)) >> 3), words[3]);
        }
    }

    /// <summary>
    /// Eight numbers fill whole bytes, so every eight lie alike, and each pair of them lies within sixteen bytes.
    /// </summary>
    /// <returns>How many it has unpacked. It leaves the last few, whose sixteen would reach past the end.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int UnpackEights(ReadOnlySpan<byte> bytes, int width, long least, long greatest, Span<long> codes)
    {
        var (early, late) = (new FourCodes(0, width), new FourCodes(4 * width, width));
        var fours = MemoryMarshal.Cast<long, Vector256<long>>(codes);
        var (mask, done) = (Vector256.Create((1L << width) - 1), 0);
        var (floor, top) = (Vector256.Create(least), Vector256.Create(greatest));
        for (; done + 2 <= fours.Length && bytes.Length >= width + Vector128<byte>.Count; done += 2)
        {
            Cache.FetchPageAfter(in bytes[0]);
            var (one, other) = (early.From(bytes) & mask, late.From(bytes) & mask);
            fours[done] = Avx2.BlendVariable(floor + one, top, Vector256.Equals(one, mask));
            fours[done + 1] = Avx2.BlendVariable(floor + other, top, Vector256.Equals(other, mask));
            bytes = bytes[width..];
        }

        return Vector256<long>.Count * done;
    }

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
