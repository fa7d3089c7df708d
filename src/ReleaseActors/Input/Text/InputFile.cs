using ReleaseModels;

namespace ReleaseActors.Input.Text;

/// <summary>A file or standard input, read from the start, with its first bytes to look at beforehand.</summary>
internal sealed class InputFile : Stream
{
    public const string StandardInput = "-";

    /// <summary>Enough to hold a header and some rows of the widest exports.</summary>
    private const int HeadLength = 1 << 17;

    private readonly Stream rest;
    private readonly long limit;

    /// <summary>The first bytes: the head of a file, or as much of a pipe as is held.</summary>
    private readonly ReadOnlyMemory<byte> held;
    private readonly bool holdsAll;
    private long position;

    private InputFile(string name, Stream stream, long limit)
    {
        (Name, rest, this.limit) = (name, stream, limit);
        var most = stream.CanSeek ? HeadLength : Math.Min(limit, InputLimits.HeldPipeBytes);
        var (bytes, length) = (new byte[HeadLength], 0);
        while ((length += stream.ReadAtLeast(bytes.AsSpan(length), bytes.Length - length, false)) == bytes.Length
            && length < most)
        {
            Array.Resize(ref bytes, 2 * length);
        }

        (held, holdsAll) = (bytes.AsMemory(0, length), length < bytes.Length);
    }

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    public ReadOnlyMemory<byte> Head => held[..Math.Min(held.Length, HeadLength)];

    public bool HeadIsAll => Head.Length < HeadLength;

    public bool CanRewind => holdsAll || rest.CanSeek;

    /// <summary>The number of bytes; for a long pipe, those that are held.</summary>
    public long Size => rest.CanSeek ? rest.Length : held.Length;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => position; set => throw new NotSupportedException(); }

    public static InputFile Open(string path, long limit, Func<Stream> openInput)
    {
        if (path == StandardInput)
        {
            return new InputFile("standard input", openInput(), limit);
        }

        var file = OpenFile(path);
        if (file.CanSeek && file.Length > limit)
        {
            file.Dispose();
            throw TooLarge(path, limit);
        }

        return new InputFile(path, file, limit);
    }

    /// <summary>Goes back to the start. A long pipe cannot, once it has been read.</summary>
    public void Rewind()
    {
        position = 0;
        if (rest.CanSeek)
        {
            rest.Position = held.Length;
        }
    }

    /// <summary>
    /// The whole content as a stream that can seek, which a workbook needs. A pipe is held in memory, up to
    /// <paramref name="mostHeld"/> bytes.
    /// </summary>
    public Stream Seekable(long mostHeld)
    {
        if (rest.CanSeek)
        {
            rest.Position = 0;
            return rest;
        }

        var (whole, block) = (new MemoryStream(), new byte[HeadLength]);
        for (int read; (read = Read(block)) > 0;)
        {
            whole.Write(block, 0, whole.Length + read <= mostHeld ? read : throw TooLarge(Name, mostHeld));
        }

        whole.Position = 0;
        return whole;
    }

    /// <summary>The whole content, for a format that has to be held.</summary>
    public byte[] Whole(long most)
    {
        position = 0;
        var stream = Size <= most ? Seekable(most) : throw TooLarge(Name, most);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public override int Read(Span<byte> buffer)
    {
        var read = (int)Math.Clamp(held.Length - position, 0, buffer.Length);
        if (read > 0)
        {
            held.Span.Slice((int)position, read).CopyTo(buffer);
        }
        else if (!holdsAll)
        {
            read = rest.Read(buffer);
        }

        return (position += read) <= limit ? read : throw TooLarge(Name, limit);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        rest.Dispose();
        base.Dispose(disposing);
    }

    private static FileStream OpenFile(string path)
    {
        try
        {
            // Excel keeps a file open for writing while it shows it.
            const FileShare WithWriters = FileShare.ReadWrite | FileShare.Delete;
            return new FileStream(path, FileMode.Open, FileAccess.Read, WithWriters, bufferSize: 1 << 16);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            const string Unlock = "Check that you may read it, and that no other program has locked it.";
            var (why, cure) = Directory.Exists(path) ? ("this is a folder", "Give the file inside it.")
                : File.Exists(path) ? ("the file cannot be opened", Unlock)
                : path.StartsWith("--", StringComparison.Ordinal) ? ("there is no such option or file", "See --help.")
                : ("there is no such file", "Check its name and folder.");
            throw new BadInputException(path.Length == 0 ? "\"\"" : path, why, cure);
        }
    }

    private static BadInputException TooLarge(string name, long limit) =>
        new(name, $"it is larger than the limit of {limit / InputLimits.Megabyte:N0} MB",
            "Check that it is the right file. For an export, leave out the columns that are not needed.");
}
