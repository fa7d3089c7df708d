using Akka.Actor;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;

namespace ReleaseActors.Cluster;

/// <summary>
/// Splits a block that is too large for one message, and joins it again. A node sends one block after another, and Akka
/// keeps their order. One that has lost a fragment is dropped, and its range is leased again like any that was lost.
/// </summary>
internal sealed class BlockFragments
{
    private readonly Dictionary<Address, (long Lease, MemoryStream Bytes)> begun = [];

    /// <summary>The message itself if its block is small enough, and otherwise its fragments.</summary>
    public static List<IStudyMessage> Split(RangeSolved solved, int largest)
    {
        if (solved.Block.Length <= largest)
        {
            return [solved];
        }

        BlockFragment FragmentOf(byte[] bytes, int number) =>
            new(solved.Lease, solved.Busy, solved.Block.Length, number * largest, bytes);
        return [.. solved.Block.Bytes.ToArray().Chunk(largest).Select(FragmentOf)];
    }

    /// <returns>The whole message, if this fragment completes it.</returns>
    public RangeSolved? Add(Address node, BlockFragment fragment)
    {
        begun.Remove(node, out var block);
        var (lease, bytes) = fragment.Offset == 0 ? (fragment.Lease, new MemoryStream()) : block;
        if (lease != fragment.Lease || bytes?.Length != fragment.Offset)
        {
            return null;
        }

        bytes.Write(fragment.Bytes.Span);
        if (bytes.Length < fragment.Length)
        {
            begun[node] = (lease, bytes);
            return null;
        }

        try
        {
            return new(lease, PackedBlock.Read(bytes.GetBuffer(), (int)bytes.Length), fragment.Busy);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or FormatException)
        {
            // A malformed block is dropped, as it is when it comes whole.
            return null;
        }
    }

    public void Forget(Address node) => begun.Remove(node);
}
