using static System.Buffers.Binary.BinaryPrimitives;

namespace ReleaseActors.Store;

/// <summary>What the first bytes of a study's file say, as SQLite's file format documents them.</summary>
/// <param name="IsOfAStudy">Whether it has a study's application id.</param>
/// <param name="WriteVersion">1 for a file that stands alone, and 2 for one in use with a write-ahead log.</param>
/// <param name="Surplus">How many more bytes the file has than its pages take. Fewer is below 0.</param>
internal sealed record FileHeader(bool IsOfAStudy, int WriteVersion, long Surplus)
{
    private const int PageSizeAt = 16, WriteVersionAt = 18, PageCountAt = 28, ApplicationIdAt = 68, WithLog = 2;

    public bool HasLog => WriteVersion == WithLog;

    /// <summary>With any other version, SQLite would read the file but never write it.</summary>
    public bool CanBeWritten => WriteVersion <= WithLog;

    /// <summary>
    /// Closing a file drops every lock that the process has on it, so this is called before the file is opened for use.
    /// </summary>
    public static FileHeader Read(string folder)
    {
        const FileShare Anyone = FileShare.ReadWrite | FileShare.Delete;
        using var file = File.Open(StudyFile.PathIn(folder), FileMode.Open, FileAccess.Read, Anyone);
        Span<byte> header = stackalloc byte[ApplicationIdAt + sizeof(int)];
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);

        // The largest size does not fit in two bytes, and is written as 1.
        var pageSize = ReadUInt16BigEndian(header[PageSizeAt..]);
        var length = (pageSize == 1 ? 1L << 16 : pageSize) * ReadUInt32BigEndian(header[PageCountAt..]);
        var isOfAStudy = ReadInt32BigEndian(header[ApplicationIdAt..]) == StudySchema.ApplicationId;
        return new(isOfAStudy, header[WriteVersionAt], file.Length - length);
    }
}
