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
        ArrayPool<byte>.Create(maxArrayLength: 16 << 20, maxArraysPerBucket: 1024);

    private SharedBytes? shared;
    private Block? source;

    private PackedBlock(SharedBytes shared, int length, IndexRange range, Tally points)
    {
        (this.shared, Length, Range, Points) = (shared, length, range, points);
        Interlocked.Increment(ref shared.Users);
    }

    public IndexRange Range { get; }

    public Tally Points { get; }

    public int Length { get; }

    /// <summary>The memory that it keeps in use.</summary>
    public long Footprint => Length + (source is null ? 0L : sizeof(double) * source.Columns.Sum(each => each.Length));

    public ReadOnlyMemory<byte> Bytes => Shared.Bytes.AsMemory(0, Length);

    private SharedBytes Shared => shared ?? throw new InvalidOperationException("This block has been released.");

    public static PackedBlock Of(Block block)
    {
        var bytes = Pool.Rent(BlockFormat.MostBytes(block));
        return new(new(bytes), BlockFormat.Write(block, bytes), block.Range, Tally.None.With(block));
    }

    /// <summary>Packs a block and becomes its owner, so that it need not be unpacked in this process.</summary>
    public static PackedBlock Owning(Block block)
    {
        var packed = Of(block);
        packed.source = block;
        return packed;
    }

    /// <exception cref="InvalidDataException">The bytes are not a block.</exception>
    /// <exception cref="EndOfStreamException">They are only the start of one.</exception>
    public static async ValueTask<PackedBlock> ReadAsync(Stream source, int length, CancellationToken stop)
    {
        var bytes = Pool.Rent(length);
        await source.ReadExactlyAsync(bytes.AsMemory(0, length), stop);
        var outline = BlockFormat.ReadOutline(bytes, length);
        return new(new(bytes), length, outline.Range, Tally.None.With(outline));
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

    /// <summary>Its columns hold until this is released, or the room is used again.</summary>
    public Block Unpack(ColumnRoom? room = null) => source ?? BlockFormat.Read(Shared.Bytes, Length, room ?? new());

    /// <summary>The same bytes for a second owner. They go back to the pool once both have released them.</summary>
    public PackedBlock Share() => new(Shared, Length, Range, Points);

    public void Release()
    {
        if (Interlocked.Decrement(ref Shared.Users) == 0)
        {
            Pool.Return(Shared.Bytes);
        }

        if (source is not null)
        {
            BlockBuilder.Recycle(source);
        }

        (shared, source) = (null, null);
    }

    private sealed record SharedBytes(byte[] Bytes)
    {
        public int Users;
    }
}
