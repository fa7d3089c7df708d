using ReleaseModels;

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

    /// <summary>A commit was cut off, or copied, in a file of format 2, whose fast runs did without a log.</summary>
    Torn,

    /// <summary>The file is shorter than it says, and no log holds the rest. SQLite would read zeros there.</summary>
    CutShort,
}

/// <summary>SQLite's log beside a study's file, which holds the latest rows until they are folded in.</summary>
internal static class WriteAheadLog
{
    public const string Name = StudyFile.Name + "-wal";

    /// <summary>What SQLite keeps in its place during a commit, to undo that with.</summary>
    public const string Journal = StudyFile.Name + "-journal";

    public const string WhatToSend = $"Send the whole folder, with {Name}. Or first run `study status` where the "
        + $"study ran, once it has stopped: {StudyFile.Name} then stands alone.";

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

    /// <summary>Like <see cref="FileHeader.Read"/>, this comes before the file is opened for use.</summary>
    public static LogState StateIn(string folder)
    {
        bool IsThere(string name) => new FileInfo(Path.Combine(folder, name)) is { Exists: true, Length: > 0 };
        return IsThere(Name) ? LogState.Beside : FileHeader.Read(folder) switch
        {
            { Surplus: < 0 } when !IsThere(Journal) => LogState.CutShort,
            { HasLog: true } => LogState.Missing,
            { Surplus: > 0 } => LogState.Torn,
            _ => LogState.FoldedIn,
        };
    }

    public static void RefuseIfCutShort(StudyFile file, LogState log)
    {
        if (log == LogState.CutShort)
        {
            throw file.Damaged("its end is cut off");
        }
    }

    /// <summary>Opening a torn file mends it, if its journal is there and the folder can be written.</summary>
    public static bool IsStillTorn(string folder, StudyFile opened) =>
        opened.First("SELECT page_size * page_count FROM pragma_page_size, pragma_page_count", row => row.GetInt64(0))
            < new FileInfo(Path.Combine(folder, StudyFile.Name)).Length;
}
