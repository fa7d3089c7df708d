namespace ReleaseActors.Cluster;

/// <summary>
/// A connection that is read in large pieces. TLS would call the system for each record of 16 kB.
/// <see cref="BufferedStream"/> will not do: it refuses to write while it holds unread bytes.
/// </summary>
internal sealed class ReadAhead(Stream peer) : Stream
{
    private readonly byte[] piece = GC.AllocateUninitializedArray<byte>(128 << 10);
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

    public override void Write(byte[] buffer, int offset, int count) => peer.Write(buffer, offset, count);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        peer.WriteAsync(buffer, cancellationToken);

    public override void Flush() => peer.Flush();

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
