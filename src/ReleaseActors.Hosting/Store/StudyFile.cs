using Microsoft.Data.Sqlite;
using ReleaseModels;
using SQLitePCL;
using static Microsoft.Data.Sqlite.SqliteOpenMode;

namespace ReleaseActors.Store;

/// <summary>
/// A connection to the SQLite file in a study's folder, which turns its faults into plain words. One thread uses it at
/// a time.
/// </summary>
internal sealed class StudyFile : IDisposable
{
    public const string Name = "study.db";

    private const string Damage = "it is damaged";

    private readonly SqliteConnection connection;
    private readonly bool canWrite;

    public StudyFile(string folder, bool create)
        : this(PathIn(folder), System.IO.Path.GetFullPath(PathIn(folder)), create ? ReadWriteCreate : ReadWrite)
    {
    }

    private StudyFile(string path, string source, SqliteOpenMode mode)
    {
        (Path, canWrite) = (path, mode != ReadOnly);
        var settings = new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false };
        connection = new(settings.ToString());
        Guard(() =>
        {
            connection.Open();
            return 0;
        });

        // On a Mac, a plain fsync leaves the bytes in the disk's own cache, to be written in any order.
        Execute("PRAGMA fullfsync = ON");
    }

    public string Path { get; }

    public static string PathIn(string folder) => System.IO.Path.Combine(folder, Name);

    /// <summary>
    /// Opens the file of a run that is not live, in a folder that may be read-only. SQLite can read a log there only if
    /// it need not share the log's index, which it would keep in a file of its own.
    /// </summary>
    public static StudyFile OpenAtRest(string folder, LogState log)
    {
        var file = new StudyFile(folder, create: false);
        try
        {
            file.Execute("PRAGMA schema_version");
            return file;
        }
        catch (IOException failure) when (IsForWantOfWriting(failure.InnerException))
        {
            file.Dispose();
        }
        catch
        {
            file.Dispose();
            throw;
        }

        var withoutLocks = OperatingSystem.IsWindows() ? "vfs=win32-none" : "vfs=unix-none";
        var uri = UriOf(PathIn(folder), log == LogState.Beside ? withoutLocks : "immutable=1");
        file = new StudyFile(PathIn(folder), uri, ReadOnly);
        file.Execute("PRAGMA locking_mode = EXCLUSIVE");
        return file;
    }

    /// <summary>Opens a damaged file for what can still be read. With this pragma, that may be one cut short.</summary>
    public static StudyFile OpenDamaged(string path)
    {
        var file = new StudyFile(path, System.IO.Path.GetFullPath(path), ReadWrite);
        file.Execute("PRAGMA writable_schema = ON; PRAGMA query_only = ON");
        return file;
    }

    public static bool IsDamage(Exception failure) =>
        failure is BadInputException refusal && refusal.Why.StartsWith(Damage, StringComparison.Ordinal);

    /// <param name="how">What is wrong, as a clause.</param>
    public BadInputException Damaged(string how) => new(
        Path,
        $"{Damage} ({how})",
        "If it is a copy, copy the whole folder again. Otherwise run its `study run` command again: that keeps the "
        + "points that it can prove sound, and computes the rest.");

    /// <summary>Runs statements, whose parameters are $1, $2 and so on.</summary>
    public void Execute(string sql, params object[] values) => Guard(() =>
    {
        using var command = Command(sql, values);
        return command.ExecuteNonQuery();
    });

    public T? First<T>(string sql, Func<SqliteDataReader, T> read, params object[] values) =>
        All(sql, read, values).FirstOrDefault();

    /// <summary>Reads a table's one row, which holds <paramref name="part"/> of the study.</summary>
    public T Single<T>(string part, string sql, Func<SqliteDataReader, T> read) =>
        Reading(part, () => All($"{sql} LIMIT 2", read).Single());

    public List<T> All<T>(string sql, Func<SqliteDataReader, T> read, params object[] values) => Guard(() =>
    {
        using var command = Command(sql, values);
        using var rows = command.ExecuteReader();
        List<T> found = [];
        while (rows.Read())
        {
            found.Add(read(rows));
        }

        return found;
    });

    /// <summary>
    /// Damaged bytes can fail in any way, so every failure but the machine's own is taken for damage.
    /// </summary>
    public T Reading<T>(string part, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is EndOfStreamException or not (IOException or OutOfMemoryException))
        {
            throw Damaged($"{part} cannot be read back as written");
        }
    }

    public SqliteBlob OpenBlob(string table, string column, long row) => new(connection, table, column, row);

    /// <summary>Commits all of <paramref name="write"/> or none of it.</summary>
    public void Atomically(Action write) => InTransaction(deferred: false, () =>
    {
        write();
        return 0;
    });

    /// <summary>Reads several things as they stood at one moment.</summary>
    public T AtOnce<T>(Func<T> read) => InTransaction(deferred: true, read);

    /// <summary>Copies the log's rows into the file, as far as readers allow.</summary>
    public void Checkpoint() => Execute("PRAGMA wal_checkpoint(PASSIVE)");

    /// <summary>
    /// Folds the write-ahead log in for good, so that the file stands alone. A reader that stays for a second prevents
    /// that, harmlessly: everything is committed, and whoever opens the file next finds the log.
    /// </summary>
    public bool TryLeaveWal()
    {
        // A command would try again and again for 30 s, so SQLite itself is asked.
        bool IsLeft() => raw.sqlite3_exec(connection.Handle, "PRAGMA journal_mode = DELETE") == raw.SQLITE_OK;
        return canWrite
            && SpinWait.SpinUntil(IsLeft, TimeSpan.FromSeconds(1))
            && First("PRAGMA journal_mode", row => row.GetString(0)) == "delete";
    }

    public void Dispose() => connection.Dispose();

    private static string UriOf(string path, string query)
    {
        var steps = System.IO.Path.GetFullPath(path).Split(System.IO.Path.DirectorySeparatorChar);
        var joined = string.Join('/', steps.Select(Uri.EscapeDataString));
        return $"file://{(joined.StartsWith('/') ? "" : "/")}{joined}?{query}";
    }

    private static bool IsForWantOfWriting(Exception? failure) =>
        failure is SqliteException { SqliteErrorCode: raw.SQLITE_READONLY or raw.SQLITE_IOERR or raw.SQLITE_CANTOPEN };

    private T InTransaction<T>(bool deferred, Func<T> use) => Guard(() =>
    {
        using var transaction = connection.BeginTransaction(deferred);
        var result = use();
        transaction.Commit();
        return result;
    });

    private SqliteCommand Command(string sql, object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"${i + 1}", values[i]);
        }

        return command;
    }

    private T Guard<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (SqliteException failure)
        {
            throw failure.SqliteErrorCode switch
            {
                // The statements are fixed, so one that is in error has met a table that has changed.
                raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB or raw.SQLITE_ERROR or raw.SQLITE_TOOBIG =>
                    Damaged("SQLite cannot read it, or it is not a study's file"),
                raw.SQLITE_BUSY => new IOException(
                    $"{Path}: another program has kept it locked for {connection.DefaultTimeout} s. "
                    + "The points stored so far are safe. Let that end, then run the same command again.", failure),
                _ => new IOException($"{Path}: {failure.Message} The points stored so far are safe. "
                    + "See that the disk has room and can be written, then run the same command again.", failure),
            };
        }
    }
}
