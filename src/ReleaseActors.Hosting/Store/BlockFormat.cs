using System.Runtime.InteropServices;
using System.Text;
using ReleaseModels.Solving;
using ReleaseModels.Studies;

namespace ReleaseActors.Store;

/// <summary>A block as bytes, in the store and on the wire: its start, statuses, columns and messages.</summary>
internal static class BlockFormat
{
    private const byte NoMessage = 0, SameMessage = 1, NewMessage = 2;

    /// <summary>No less than <see cref="Write"/> needs.</summary>
    public static int MostBytes(Block block)
    {
        const int Lengths = 32, ForLength = 5;
        var bytes = Lengths + block.Count + block.Messages.Length;
        bytes += block.Columns.Sum(column => ColumnFormat.MostExtraBytes + (sizeof(double) * column.Length));
        string? last = null;
        foreach (var message in block.Messages)
        {
            if (message is not null && message != last)
            {
                bytes += ForLength + Encoding.UTF8.GetByteCount(last = message);
            }
        }

        return bytes;
    }

    /// <returns>How many bytes it wrote.</returns>
    public static int Write(Block block, byte[] bytes)
    {
        using var writer = new BinaryWriter(Over(bytes, bytes.Length));
        writer.Write(block.Start);
        WriteStatuses(writer, block.Statuses);
        writer.Write(block.Columns.Length);
        for (var column = 0; column < block.Columns.Length; column++)
        {
            writer.WriteColumn(block.Columns, column);
        }

        // Failed points often fail alike, so a message that repeats the one before is written as a flag.
        writer.Write(block.Messages.Length > 0);
        string? last = null;
        foreach (var message in block.Messages)
        {
            writer.Write(message is null ? NoMessage : message == last ? SameMessage : NewMessage);
            if (message is not null && message != last)
            {
                writer.Write(last = message);
            }
        }

        return (int)writer.BaseStream.Position;
    }

    public static Block Read(byte[] bytes, int length, ColumnBuffers buffers)
    {
        var (outline, stored) = Parse(bytes, length);
        var columns = new double[stored.Length][];
        for (var column = stored.Length - 1; column >= 0; column--)
        {
            columns[column] =
                stored[column].Numbers(columns, buffers.For(column, stored[column].CountIn(outline.Count)));
        }

        return outline with { Columns = columns };
    }

    /// <summary>Checks all that <see cref="Read"/> does, but leaves the columns out.</summary>
    public static Block ReadOutline(byte[] bytes, int length) => Parse(bytes, length).Outline;

    public static InvalidDataException Unsound() => new("A block's columns do not match its points.");

    /// <summary>If all points are ok, it writes only their number, negated. Format 1 always has the list.</summary>
    private static void WriteStatuses(BinaryWriter writer, ReadOnlySpan<PointStatus> statuses)
    {
        if (MemoryMarshal.AsBytes(statuses).ContainsAnyExcept((byte)PointStatus.Ok))
        {
            writer.WriteArray(statuses);
        }
        else
        {
            writer.Write(-statuses.Length);
        }
    }

    private static PointStatus[] ReadStatuses(BinaryReader reader)
    {
        var count = reader.ReadInt32();
        if (count is 0 or > Block.MostPoints or < -Block.MostPoints)
        {
            throw Unsound();
        }

        var statuses = new PointStatus[Math.Abs(count)];
        var listed = MemoryMarshal.AsBytes(statuses.AsSpan(0, Math.Max(0, count)));
        reader.BaseStream.ReadExactly(listed);
        return listed.ContainsAnyExceptInRange((byte)PointStatus.Ok, (byte)PointStatus.Error)
            ? throw Unsound()
            : statuses;
    }

    private static string ReadMessage(BinaryReader reader)
    {
        try
        {
            return reader.ReadString();
        }
        catch (Exception failure) when (failure is FormatException or IOException)
        {
            throw Unsound();
        }
    }

    private static MemoryStream Over(byte[] bytes, int length) =>
        new(bytes, 0, length, writable: true, publiclyVisible: true);

    private static (Block Outline, StoredColumn[] Columns) Parse(byte[] bytes, int length)
    {
        using var reader = new BinaryReader(Over(bytes, length));
        var (start, statuses) = (reader.ReadInt64(), ReadStatuses(reader));
        var columns = new StoredColumn[reader.ReadLength()];
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column] = reader.ReadColumn(statuses.Length, later: (column + 1)..columns.Length);
        }

        var messages = new string?[reader.ReadBoolean() ? statuses.Length : 0];
        string? last = null;
        for (var row = 0; row < messages.Length; row++)
        {
            messages[row] = reader.ReadByte() switch
            {
                NoMessage => null,
                SameMessage => last,
                _ => last = ReadMessage(reader),
            };
        }

        return (new(start, statuses, [], messages), columns);
    }
}
