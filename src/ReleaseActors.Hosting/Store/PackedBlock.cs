using System.Buffers;
using Akka.Event;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>
/// A block in the bytes that the store keeps. The worker that solved it packs it, and the coordinator only appends it.
/// It is immutable.
/// </summary>
internal sealed class PackedBlock : IDeadLetterSuppression
{
    private readonly byte[] bytes;

    private PackedBlock(byte[] bytes, int length, Block outline) =>
        (this.bytes, Length, Range, Points) = (bytes, length, outline.Range, Tally.None.With(outline));

    public IndexRange Range { get; }

    public Tally Points { get; }

    public int Length { get; }

    public ReadOnlySpan<byte> Bytes => bytes.AsSpan(0, Length);

    public static PackedBlock Of(Block block)
    {
        var scratch = ArrayPool<byte>.Shared.Rent(BlockFormat.MostBytes(block));
        var bytes = GC.AllocateUninitializedArray<byte>(BlockFormat.Write(block, scratch));
        scratch.AsSpan(0, bytes.Length).CopyTo(bytes);
        ArrayPool<byte>.Shared.Return(scratch);
        return new(bytes, bytes.Length, block);
    }

    /// <summary>Takes the first bytes of an array, which no one may change from then on.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a block.</exception>
    /// <exception cref="EndOfStreamException">They are only the start of one.</exception>
    public static PackedBlock Read(byte[] bytes, int length) =>
        new(bytes, length, BlockFormat.ReadOutline(bytes, length));

    /// <summary>Its columns hold until the buffers are used again.</summary>
    public Block Unpack(ColumnBuffers? buffers = null) => BlockFormat.Read(bytes, Length, buffers ?? new());
}
