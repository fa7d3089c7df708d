using System.Buffers;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>
/// A block in the bytes that the store keeps. The worker that solved it packs it, and the coordinator only appends it.
/// It is immutable.
/// </summary>
internal sealed class PackedBlock
{
    private readonly byte[] bytes;

    /// <summary>Kept in the process that solved it, so that it need not be unpacked there.</summary>
    private readonly Block? source;

    private PackedBlock(byte[] bytes, int length, Block outline, Block? source)
    {
        (this.bytes, this.source) = (bytes, source);
        (Length, Range, Points) = (length, outline.Range, Tally.None.With(outline));
    }

    public IndexRange Range { get; }

    public Tally Points { get; }

    public int Length { get; }

    /// <summary>The memory that it keeps in use.</summary>
    public long Footprint => Length + (source is null ? 0L : sizeof(double) * source.Columns.Sum(each => each.Length));

    public ReadOnlySpan<byte> Bytes => bytes.AsSpan(0, Length);

    public static PackedBlock Of(Block block)
    {
        var scratch = ArrayPool<byte>.Shared.Rent(BlockFormat.MostBytes(block));
        var bytes = scratch[..BlockFormat.Write(block, scratch)];
        ArrayPool<byte>.Shared.Return(scratch);
        return new(bytes, bytes.Length, block, block);
    }

    /// <summary>Takes the first bytes of an array, which no one may change from then on.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a block.</exception>
    /// <exception cref="EndOfStreamException">They are only the start of one.</exception>
    public static PackedBlock Read(byte[] bytes, int length) =>
        new(bytes, length, BlockFormat.ReadOutline(bytes, length), source: null);

    /// <summary>Its columns hold until the buffers are used again.</summary>
    public Block Unpack(ColumnBuffers? buffers = null) => source ?? BlockFormat.Read(bytes, Length, buffers ?? new());
}
