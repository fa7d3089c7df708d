using System.Runtime.InteropServices;

namespace ReleaseActors.Store;

/// <summary>Lists as their length and then their items.</summary>
internal static class BinaryLists
{
    public static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.ToArray();
    }

    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : struct
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : struct
    {
        var values = GC.AllocateUninitializedArray<T>(reader.ReadLength());
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static ImmutableArray<T> ReadList<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadLength()).Select(_ => read())];

    /// <summary>A damaged length must not ask for more memory than the bytes could fill.</summary>
    public static int ReadLength(this BinaryReader reader)
    {
        var length = reader.ReadInt32();
        var isPossible = length >= 0 && length <= reader.BaseStream.Length;
        return isPossible ? length : throw new InvalidDataException("A list is longer than its bytes.");
    }
}
