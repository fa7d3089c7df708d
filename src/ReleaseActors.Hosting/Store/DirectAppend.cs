using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace ReleaseActors.Store;

/// <summary>
/// Stands between SQLite and its file for one transaction, on one thread, and sends the pages that lengthen the file to
/// a <see cref="GrowingFile"/> in long runs. The file gets the same bytes. A run is written before SQLite can look at
/// it, and before the flush that commits, so a crash is undone by the journal as usual.
/// </summary>
internal sealed unsafe class DirectAppend : IDisposable
{
    private const int Ok = 0, FilePointer = 7, LargestPage = 64 << 10, NotKnown = -1;

    [ThreadStatic]
    private static DirectAppend? current;

    private readonly GrowingFile growing;
    private readonly Methods** file;
    private readonly Methods* own;
    private long oldLength = NotKnown, runStart;
    private int runLength;

    /// <summary>SQLite's code for a run that was lost. Every flush fails until a rollback has cut it off.</summary>
    private int failure;

    private DirectAppend(GrowingFile growing, Methods** file)
    {
        this.growing = growing;
        this.file = file;
        own = *file;
        var methods = (Methods*)NativeMemory.Alloc((nuint)sizeof(Methods));
        *methods = *own;
        methods->Read = &OnRead;
        methods->Write = &OnWrite;
        methods->Truncate = &OnTruncate;
        methods->Sync = &OnSync;
        methods->FileSize = &OnFileSize;
        *file = methods;
    }

    private long RunEnd => runStart + runLength;

    /// <summary>Null if SQLite has to write by itself.</summary>
    /// <param name="connection">It has a rollback journal, flushes each commit, and is in no transaction yet.</param>
    /// <param name="growing">Its file.</param>
    public static DirectAppend? Begin(SqliteConnection connection, GrowingFile growing)
    {
        Methods** file = null;
        var isFound = FileControl(connection.Handle!.DangerousGetHandle(), name: 0, FilePointer, &file) == Ok;
        return isFound && (*file)->Version == Methods.Known && growing.IsDirect ? current = new(growing, file) : null;
    }

    /// <summary>Comes after the transaction has ended, in either way.</summary>
    public void Dispose()
    {
        NativeMemory.Free(*file);
        *file = own;
        current = null;
    }

    [UnmanagedCallersOnly]
    private static int OnRead(Methods** file, byte* bytes, int count, long offset) =>
        (offset + count > current!.runStart ? current.Flush() : Ok) is not Ok and var failure
            ? failure
            : current.own->Read(file, bytes, count, offset);

    [UnmanagedCallersOnly]
    private static int OnWrite(Methods** file, byte* bytes, int count, long offset) =>
        current!.Write(bytes, count, offset);

    [UnmanagedCallersOnly]
    private static int OnTruncate(Methods** file, long length)
    {
        if (length <= current!.oldLength)
        {
            (current.runLength, current.failure) = (0, Ok);
        }

        return current.Flush() is not Ok and var failure ? failure : current.own->Truncate(file, length);
    }

    [UnmanagedCallersOnly]
    private static int OnSync(Methods** file, int flags) =>
        current!.Flush() is not Ok and var failure ? failure : current.own->Sync(file, flags);

    [UnmanagedCallersOnly]
    private static int OnFileSize(Methods** file, long* length)
    {
        var result = current!.own->FileSize(file, length);
        *length = Math.Max(*length, current.runLength > 0 ? current.RunEnd : 0);
        return result;
    }

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_file_control")]
    private static extern int FileControl(nint database, nint name, int operation, void* argument);

    /// <summary>SQLite writes whole pages, and only while it has the file to itself.</summary>
    private int Write(byte* page, int size, long offset)
    {
        if (oldLength == NotKnown)
        {
            var length = 0L;
            if (own->FileSize(file, &length) is not Ok and var trouble)
            {
                return trouble;
            }

            oldLength = runStart = (length + size - 1) / size * size;
        }

        // An old page, or a new one that SQLite held back for long.
        if (offset < runStart)
        {
            return own->Write(file, page, size, offset);
        }

        if (offset + size > runStart + growing.Buffer.Length)
        {
            Flush();
            runStart = offset;
        }

        // Runs only move on, so a page that is skipped has never been written.
        var at = (int)(offset - runStart);
        growing.Buffer[Math.Min(runLength, at)..at].Clear();
        new Span<byte>(page, size).CopyTo(growing.Buffer[at..]);
        runLength = Math.Max(runLength, at + size);
        return failure;
    }

    /// <summary>What the disk will not take directly goes SQLite's own way, which says why if that fails too.</summary>
    private int Flush()
    {
        if (runLength > 0 && !growing.TryWrite(runLength, runStart))
        {
            fixed (byte* run = growing.Buffer)
            {
                for (var at = 0; at < runLength && failure == Ok; at += LargestPage)
                {
                    failure = own->Write(file, run + at, Math.Min(LargestPage, runLength - at), runStart + at);
                }
            }
        }

        (runStart, runLength) = (RunEnd, 0);
        return failure;
    }

    /// <summary>SQLite's <c>sqlite3_io_methods</c>. An open file begins with a pointer to these.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 19 * sizeof(long))]
    private struct Methods
    {
        public const int Known = 3;

        public int Version;
        public nint Close;
        public delegate* unmanaged<Methods**, byte*, int, long, int> Read, Write;
        public delegate* unmanaged<Methods**, long, int> Truncate;
        public delegate* unmanaged<Methods**, int, int> Sync;
        public delegate* unmanaged<Methods**, long*, int> FileSize;
    }
}
