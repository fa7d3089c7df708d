using System.Buffers;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>
/// A block in the bytes that the store keeps. The worker that solved it packs it, and the coordinator only appends it.
/// The bytes are borrowed from a pool, so blocks that wait cost the garbage collector nothing. It has one owner at a
/// time, and the last one calls <see cref="Release"/>; one that is merely dropped is collected as usual.
/// </summary>
internal sealed class PackedBlock
{
    /// <summary>The shared pool keeps too few for the blocks that a hundred workers have on their way.</summary>
    private static readonly ArrayPool<byte> Pool =
        ArrayPool<byte>.Create(maxArrayLength: 4 << 20, maxArraysPerBucket: 1024);

    private byte[]? borrowed;

    private PackedBlock(byte[] borrowed, int length, IndexRange range, Tally points) =>
        (this.borrowed, Length, Range, Points) = (borrowed, length, range, points);

    public IndexRange Range { get; }

    public Tally Points { get; }

    public int Length { get; }

    public ReadOnlyMemory<byte> Bytes => Borrowed.AsMemory(0, Length);

    private byte[] Borrowed => borrowed ?? throw new InvalidOperationException("This block has been released.");

    public static PackedBlock Of(Block block)
    {
        var bytes = Pool.Rent(BlockFormat.MostBytes(block));
        return new(bytes, BlockFormat.Write(block, bytes), block.Range, Tally.None.With(block));
    }

    /// <exception cref="InvalidDataException">The bytes are not a block.</exception>
    /// <exception cref="EndOfStreamException">They are only the start of one.</exception>
    public static async ValueTask<PackedBlock> ReadAsync(Stream source, int length, CancellationToken stop)
    {
        var bytes = Pool.Rent(length);
        await source.ReadExactlyAsync(bytes.AsMemory(0, length), stop);
        var outline = BlockFormat.ReadOutline(bytes, length);
        return new(bytes, length, outline.Range, Tally.None.With(outline));
    }

    /// <summary>Reads all of a stream as one block.</summary>
    public static Block Unpack(Stream source, ColumnRoom room)
    {
        var length = (int)source.Length;
        var bytes = Pool.Rent(length);
        source.ReadExactly(bytes, 0, length);
        var block = BlockFormat.Read(bytes, length, room);
        Pool.Return(bytes);
        return block;
    }

    public Block Unpack(ColumnRoom? room = null) => BlockFormat.Read(Borrowed, Length, room ?? new());

    public void Release()
    {
        Pool.Return(Borrowed);
        borrowed = null;
    }
}
