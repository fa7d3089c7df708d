using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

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
        var (mask, bit) = ((1L << width) - 1, 0);
        foreach (ref var code in codes)
        {
            code = (BinaryPrimitives.ReadInt64LittleEndian(bytes.Slice(bit >> 3, sizeof(long))) >> (bit & 7)) & mask;
            bit += width;
        }
    }
}
