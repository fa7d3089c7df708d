namespace ReleaseActors.Cluster;

/// <summary>
/// A connection that is read and written in large pieces, so what is written must be flushed. TLS would call the system
/// and wake the other end for each record of 16 kB. One <see cref="BufferedStream"/> cannot serve both ways at once.
/// </summary>
internal sealed class LargePieces(Stream peer) : Stream
{
    private readonly byte[] piece = GC.AllocateUninitializedArray<byte>(128 << 10);
    private readonly BufferedStream unsent = new(peer, 256 << 10);
    private Memory<byte> unread;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        unread = unread.IsEmpty ? piece.AsMemory(0, peer.Read(piece)) : unread;
        return HandOver(buffer.AsMemory(offset, count));
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        unread.IsEmpty ? RefillAsync(buffer, cancellationToken) : new(HandOver(buffer));

    public override void Write(byte[] buffer, int offset, int count) => unsent.Write(buffer, offset, count);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        unsent.WriteAsync(buffer, cancellationToken);

    public override void Flush() => unsent.Flush();

    public override Task FlushAsync(CancellationToken cancellationToken) => unsent.FlushAsync(cancellationToken);

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            peer.Dispose();
        }

        base.Dispose(disposing);
    }

    private async ValueTask<int> RefillAsync(Memory<byte> buffer, CancellationToken stop)
    {
        unread = piece.AsMemory(0, await peer.ReadAsync(piece, stop));
        return HandOver(buffer);
    }

    private int HandOver(Memory<byte> buffer)
    {
        var count = Math.Min(buffer.Length, unread.Length);
        unread[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }
}
