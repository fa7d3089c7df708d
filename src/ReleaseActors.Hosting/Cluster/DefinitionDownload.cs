namespace ReleaseActors.Cluster;

/// <summary>
/// A worker's copy of a study's definition. Heartbeats share the connection, so it comes one chunk at a time, each
/// sized to hold the link for a second or two at most. It outlives a lost connection, so no byte is fetched twice.
/// </summary>
/// <param name="largestChunk">The most bytes that the transport takes in one message.</param>
internal sealed class DefinitionDownload(int largestChunk = 1 << 20)
{
    private const int SmallestChunk = 1 << 14;

    private static readonly TimeSpan Quick = TimeSpan.FromSeconds(1), Slow = TimeSpan.FromSeconds(2);

    private StudyOffer? offer;
    private int received, chunkSize;

    public byte[] Bytes { get; private set; } = [];

    /// <summary>What to ask for next. Null once it is whole.</summary>
    public ChunkWanted? Wanted => offer is not null && received < Bytes.Length
        ? new(offer.Run, received, Math.Min(chunkSize, Bytes.Length - received))
        : null;

    /// <summary>Goes on with the same definition, or starts on another.</summary>
    public void Begin(StudyOffer next)
    {
        if (next.Digest != offer?.Digest)
        {
            (Bytes, received) = (new byte[next.Length], 0);
        }

        (offer, chunkSize) = (next, SmallestChunk);
    }

    public void Add(DefinitionChunk chunk, TimeSpan took)
    {
        chunk.Bytes.Span.CopyTo(Bytes.AsSpan(received));
        received += chunk.Bytes.Length;
        var fitting = took < Quick ? 2 * chunkSize : took > Slow ? chunkSize / 2 : chunkSize;
        chunkSize = Math.Clamp(fitting, SmallestChunk, largestChunk);
    }
}
