namespace ReleaseActors.Cluster;

/// <summary>
/// A worker's copy of a study's definition. Heartbeats share the connection, so it comes one piece at a time, each
/// sized to hold the link for a second or two at most. It outlives a lost connection, so no byte is fetched twice.
/// </summary>
internal sealed class DefinitionDownload
{
    private const int SmallestPiece = 1 << 14, LargestPiece = 1 << 20;

    private static readonly TimeSpan Quick = TimeSpan.FromSeconds(1), Slow = TimeSpan.FromSeconds(2);

    private Briefing? briefing;
    private int received, pieceSize;

    public byte[] Bytes { get; private set; } = [];

    /// <summary>What to ask for next. Null once it is whole.</summary>
    public PieceWanted? Wanted => briefing is not null && received < Bytes.Length
        ? new(briefing.Run, received, Math.Min(pieceSize, Bytes.Length - received))
        : null;

    /// <summary>Goes on with the same definition, or starts on another.</summary>
    public void Begin(Briefing next)
    {
        if (next.Digest != briefing?.Digest)
        {
            (Bytes, received) = (new byte[next.Length], 0);
        }

        (briefing, pieceSize) = (next, SmallestPiece);
    }

    public void Add(Piece piece, TimeSpan took)
    {
        piece.Bytes.Span.CopyTo(Bytes.AsSpan(received));
        received += piece.Bytes.Length;
        var fitting = took < Quick ? 2 * pieceSize : took > Slow ? pieceSize / 2 : pieceSize;
        pieceSize = Math.Clamp(fitting, SmallestPiece, LargestPiece);
    }
}
