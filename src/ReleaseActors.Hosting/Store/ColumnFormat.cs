using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ReleaseActors.Store;

/// <summary>A column's bytes, checked but not yet turned into numbers.</summary>
/// <param name="Bytes">The numbers as they lie in memory, or else their codes.</param>
/// <param name="Width">How many bits a code has; 0 if there are none.</param>
/// <param name="Table">The values that the codes choose from, if they do.</param>
/// <param name="Predictor">Otherwise, what the values are near.</param>
/// <param name="Least">The offset from the prediction that the code 0 stands for.</param>
internal sealed record StoredColumn(
    ReadOnlyMemory<byte> Bytes,
    int Width = 0,
    double[]? Table = null,
    ColumnPredictor Predictor = default,
    long Least = 0)
{
    /// <summary>How many numbers it has, in a block of so many points.</summary>
    public int CountIn(int points) => Width > 0 ? points : Bytes.Length / sizeof(double);
}

/// <summary>
/// A block's column as bytes, with no bit lost. It begins with a number that says which of three forms follows.
/// <list type="bullet">
/// <item>Its length: the numbers as they lie in memory, little-endian. Format 1 has only this form.</item>
/// <item><see cref="Tabled"/>: the few values that it takes, such as whole days, and a code for each row.</item>
/// <item>
/// <see cref="Offset"/>: a <see cref="ColumnPredictor"/>, and for each row the value's bits less the prediction's,
/// as whole numbers, counted from the least such offset. The greatest code stands for NaN.
/// </item>
/// </list>
/// </summary>
internal static class ColumnFormat
{
    /// <summary>No form adds more than this to the plain numbers.</summary>
    public const int MostExtraBytes = 48;

    private const int Tabled = -1, Offset = -2;

    /// <summary>A shorter column would save less than it takes to compile the packing.</summary>
    private const int FewestPacked = 256;

    /// <summary>A table has at most a quarter as many values as the column, and no more than this.</summary>
    private const int LargestTable = 256;

    /// <summary>A predictor whose offsets are wider than this is no better than none.</summary>
    private const int WidestMiss = 44;

    public static void WriteColumn(this BinaryWriter writer, double[][] columns, int column)
    {
        var values = columns[column];
        if (values.Length < FewestPacked || !TryWritePacked(writer, columns, column))
        {
            writer.WriteArray<double>(values);
        }
    }

    /// <param name="reader">It reads a <see cref="MemoryStream"/> whose buffer is open to view.</param>
    /// <param name="points">How many rows the block has.</param>
    /// <param name="later">The places of the columns after this one.</param>
    public static StoredColumn ReadColumn(this BinaryReader reader, int points, Range later)
    {
        var form = reader.ReadInt32();
        if (form == 1 || form == points)
        {
            return new(reader.BaseStream.Take(form * sizeof(double)));
        }

        var table = form == Tabled ? reader.ReadArray<double>() : null;
        var predictor = form == Offset
            ? new ColumnPredictor(reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble())
            : default;
        var least = form == Offset ? reader.ReadInt64() : 0;
        int width = reader.ReadByte();
        var isSound = form is Tabled or Offset
            && width is > 0 and <= BitPacking.Widest
            && (table is null || table.Length == 1L << width)
            && (predictor == default || predictor.LiesWithin(later));
        return isSound
            ? new(reader.BaseStream.Take(BitPacking.BytesFor(points, width)), width, table, predictor, least)
            : throw BlockFormat.Unsound();
    }

    /// <param name="stored">The column.</param>
    /// <param name="columns">The block's columns, of which the later ones are filled in.</param>
    /// <param name="values">Where its numbers go.</param>
    public static double[] Numbers(this StoredColumn stored, double[][] columns, double[] values)
    {
        if (stored.Width == 0)
        {
            stored.Bytes.Span.CopyTo(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }

        var codes = Bits(values);
        if (stored.Table is null && stored.Predictor == default)
        {
            BitPacking.Unpack(stored.Bytes.Span, stored.Width, stored.Least, greatest: Offsets.NaN, codes);
            return values;
        }

        BitPacking.Unpack(stored.Bytes.Span, stored.Width, codes);
        if (stored.Table is { } table)
        {
            LookUp(codes, Bits(table));
            return values;
        }

        var predictions = ArrayPool<double>.Shared.Rent(values.Length);
        var near = predictions.AsSpan(0, values.Length);
        stored.Predictor.Fill(columns, near);
        Offsets.ToValues(codes, Bits(near), stored.Least, missing: (1L << stored.Width) - 1);
        ArrayPool<double>.Shared.Return(predictions);
        return values;
    }

    private static Span<long> Bits(Span<double> values) => MemoryMarshal.Cast<double, long>(values);

    private static bool TryWritePacked(BinaryWriter writer, double[][] columns, int column)
    {
        var values = Bits(columns[column]);
        var room = ArrayPool<double>.Shared.Rent(values.Length);
        var scratch = room.AsSpan(0, values.Length);
        var isWritten = TryWriteTabled(writer, values, Bits(scratch))
            || (ColumnPredictor.For(columns, column) is { Columns: > 0 } predictor
                && TryWriteOffsets(writer, values, predictor, columns, scratch))
            || TryWriteOffsets(writer, values, default, columns, scratch);
        ArrayPool<double>.Shared.Return(room);
        return isWritten;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryWriteTabled(BinaryWriter writer, ReadOnlySpan<long> values, Span<long> codes)
    {
        const int SlotBits = 10, Slots = 1 << SlotBits;
        const ulong Scatter = 0x9E3779B97F4A7C15;
        Span<long> table = stackalloc long[LargestTable];
        Span<short> places = stackalloc short[Slots];
        places.Fill(-1);
        var (count, most) = (0, Math.Min(LargestTable, values.Length / 4));
        for (var row = 0; row < values.Length; row++)
        {
            var slot = (int)(((ulong)values[row] * Scatter) >> (64 - SlotBits));
            while (places[slot] >= 0 && table[places[slot]] != values[row])
            {
                slot = (slot + 1) % Slots;
            }

            if (places[slot] < 0)
            {
                if (count == most)
                {
                    return false;
                }

                (table[count], places[slot]) = (values[row], (short)count++);
            }

            codes[row] = places[slot];
        }

        // The table is filled up, so that every code has a value.
        var width = BitPacking.WidthFor((ulong)count - 1);
        writer.Write(Tabled);
        writer.WriteArray<long>(table[..(1 << width)]);
        writer.WriteCodes(codes, width);
        return true;
    }

    private static bool TryWriteOffsets(
        BinaryWriter writer,
        ReadOnlySpan<long> values,
        ColumnPredictor predictor,
        double[][] columns,
        Span<double> scratch)
    {
        // Most columns are their own offsets and lack no value, so they are packed from where they lie.
        var own = predictor == default ? Offsets.RangeOfPositive(MemoryMarshal.Cast<long, double>(values)) : null;
        var codes = Bits(scratch);
        if (own is null)
        {
            predictor.Fill(columns, scratch);
        }

        var (least, greatest) = own ?? Offsets.Take(values, codes);
        var spread = (ulong)(greatest - least);
        var width = BitPacking.WidthFor(Math.Max(spread, spread + 1));
        if (width > (predictor == default ? BitPacking.Widest : WidestMiss))
        {
            return false;
        }

        writer.Write(Offset);
        writer.Write(predictor.First);
        writer.Write(predictor.Columns);
        writer.Write(predictor.Factor);
        writer.Write(least);
        if (own is null)
        {
            Offsets.ToCodes(least, values, codes, missing: (1L << width) - 1);
            writer.WriteCodes(codes, width);
        }
        else
        {
            writer.WriteCodes(values, width, least);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LookUp(Span<long> codes, ReadOnlySpan<long> table)
    {
        foreach (ref var code in codes)
        {
            code = table[(int)code];
        }
    }

    private static void WriteCodes(this BinaryWriter writer, ReadOnlySpan<long> codes, int width, long least = 0)
    {
        writer.Write((byte)width);
        BitPacking.Pack(codes, least, width, writer.BaseStream.Take(BitPacking.BytesFor(codes.Length, width)).Span);
    }

    /// <summary>The stream's next bytes, where they lie.</summary>
    private static Memory<byte> Take(this Stream stream, int length)
    {
        var start = (int)stream.Position;
        stream.Position += length <= stream.Length - start ? length : throw new EndOfStreamException();
        return ((MemoryStream)stream).GetBuffer().AsMemory(start, length);
    }
}
