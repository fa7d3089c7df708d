using ReleaseModels;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ReleaseActors.Store;

/// <summary>Where a study's latest rows are, as its files show before anything opens them.</summary>
internal enum LogState
{
    /// <summary>The study's file stands alone.</summary>
    FoldedIn,

    /// <summary>A run is going, or was cut off, and its log is beside the file.</summary>
    Beside,

    /// <summary>The file was in use with a log, and has been parted from it.</summary>
    Missing,

    /// <summary>A run that had left its log was cut off during a commit, or the file was copied then.</summary>
    Torn,
}

/// <summary>SQLite's log beside a study's file, which holds the latest rows until they are folded in.</summary>
internal static class WriteAheadLog
{
    public const string Name = StudyFile.Name + "-wal";

    /// <summary>What SQLite keeps in its place during a commit, to undo that with.</summary>
    public const string Journal = StudyFile.Name + "-journal";

    public const string WhatToSend = $"Send the whole folder, with {Name}. Or first run `study status` where the "
        + $"study ran, once it has stopped: {StudyFile.Name} then stands alone.";

    /// <summary>Places in a SQLite file's header. The write version is 2 while the file has a log.</summary>
    private const int PageSizeAt = 16, WriteVersionAt = 18, PageCountAt = 28, WithLog = 2;

    public static Warning Missing { get; } = new(
        "log-missing",
        $"{StudyFile.Name} was taken from a run that was going or cut off, and may lack its last rows. {WhatToSend}");

    public static Warning Torn { get; } = new(
        Missing.Code,
        $"{StudyFile.Name} was taken or cut off in the middle of a write, and its last rows may be unreadable. "
        + $"Run `study status` on the whole folder, with {Journal}, where it can be written: that undoes the write.");

    public static Warning NotFolded { get; } = new(
        "log-not-folded",
        $"The last rows are in {Name}, and cannot be moved into {StudyFile.Name} here. Send the whole folder.");

    /// <summary>
    /// Closing a file drops every lock that the process has on it, so this is called before the file is opened for use.
    /// </summary>
    public static LogState StateIn(string folder)
    {
        if (new FileInfo(Path.Combine(folder, Name)) is { Exists: true, Length: > 0 })
        {
            return LogState.Beside;
        }

        const FileShare Anyone = FileShare.ReadWrite | FileShare.Delete;
        using var file = File.Open(Path.Combine(folder, StudyFile.Name), FileMode.Open, FileAccess.Read, Anyone);
        Span<byte> header = stackalloc byte[PageCountAt + sizeof(uint)];
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);

        // The largest size does not fit in two bytes, and is written as 1.
        var pageSize = ReadUInt16BigEndian(header[PageSizeAt..]);
        var length = (pageSize == 1 ? 1L << 16 : pageSize) * ReadUInt32BigEndian(header[PageCountAt..]);
        return header[WriteVersionAt] == WithLog ? LogState.Missing
            : length < file.Length ? LogState.Torn
            : LogState.FoldedIn;
    }

    /// <summary>Opening a torn file mends it, if its journal is there and the folder can be written.</summary>
    public static bool IsStillTorn(string folder, StudyFile opened) =>
        opened.First("SELECT page_size * page_count FROM pragma_page_size, pragma_page_count", row => row.GetInt64(0))
            < new FileInfo(Path.Combine(folder, StudyFile.Name)).Length;
}
