using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Data.Sqlite;
using ReleaseModels;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;
using SQLitePCL;
using static Microsoft.Data.Sqlite.SqliteOpenMode;

namespace ReleaseActors.Store;

/// <summary>
/// The SQLite file in a study's folder: its format, and a connection that turns its faults into plain words. One thread
/// uses it at a time.
/// </summary>
internal sealed class StudyFile : IDisposable
{
    public const string Name = "study.db";

    /// <summary>
    /// Raise this when the tables, or the bytes of a block or a definition, change; and keep reading the older ones.
    /// </summary>
    private const int FormatVersion = 2;

    /// <summary>"RlAc", which tells this file from other SQLite files.</summary>
    private const int ApplicationId = 0x526C4163;

    private const int Busy = 5, CannotWrite = 8, DiskError = 10, Corrupt = 11, CannotOpen = 14, NotADatabase = 26;

    private static readonly string Schema = $"""
        PRAGMA application_id = {ApplicationId};
        CREATE TABLE study (definition BLOB NOT NULL);
        CREATE TABLE progress (
            total INTEGER, ok INTEGER, infeasible INTEGER, error INTEGER, resumed INTEGER, complete INTEGER);
        CREATE TABLE summary (json TEXT);
        CREATE TABLE blocks (start INTEGER PRIMARY KEY, count INTEGER NOT NULL, data BLOB NOT NULL);
        INSERT INTO study VALUES (x'');
        INSERT INTO progress VALUES (0, 0, 0, 0, 0, 0);
        INSERT INTO summary VALUES (NULL);
        """;

    private readonly SqliteConnection connection;
    private readonly string path;
    private readonly bool canWrite;
    private GrowingFile? growing;

    public StudyFile(string folder, bool create)
        : this(folder, Path.GetFullPath(Path.Combine(folder, Name)), create ? ReadWriteCreate : ReadWrite)
    {
    }

    private StudyFile(string folder, string source, SqliteOpenMode mode)
    {
        (path, canWrite) = (Path.Combine(folder, Name), mode != ReadOnly);
        var settings = new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false };
        connection = new(settings.ToString());
        Guard(() =>
        {
            connection.Open();
            return 0;
        });
    }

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
        var uri = UriOf(Path.Combine(folder, Name), log == LogState.Beside ? withoutLocks : "immutable=1");
        file = new StudyFile(folder, uri, ReadOnly);
        file.Execute("PRAGMA locking_mode = EXCLUSIVE");
        return file;
    }

    public void CreateTables() => Execute(Schema);

    /// <summary>Format 2 only adds forms to a block, so a file of format 1 becomes one of 2 by saying so.</summary>
    public void MarkFormat() => Execute($"PRAGMA user_version = {FormatVersion}");

    /// <summary>Null if the file is empty, as a run that died at its very start leaves it.</summary>
    public StudyDefinition? ReadDefinition()
    {
        long Number(string sql) => First(sql, row => row.GetInt64(0));
        if (Number("SELECT count(*) FROM sqlite_schema") == 0)
        {
            return null;
        }

        if (Number("PRAGMA application_id") != ApplicationId)
        {
            throw new BadInputException(path, "this is not a study's file", "Give another folder.");
        }

        if (Number("PRAGMA user_version") is > FormatVersion and var version)
        {
            var why = $"its format is version {version}, and this tool reads up to {FormatVersion}";
            throw new BadInputException(path, why, "Update release-actors.");
        }

        return First("SELECT definition FROM study", row => DefinitionFormat.FromBytes((byte[])row[0]));
    }

    public List<IndexRange> BlockRanges() => All(
        "SELECT start, start + count FROM blocks ORDER BY start",
        row => new IndexRange(row.GetInt64(0), row.GetInt64(1)));

    /// <summary>The first block that starts at or after an index.</summary>
    public Block? BlockFrom(long index, ColumnRoom room) => First(
        "SELECT rowid, data FROM blocks WHERE start >= $1 ORDER BY start LIMIT 1",
        row =>
        {
            using var bytes = row.GetStream(1);
            return PackedBlock.Unpack(bytes, room);
        },
        index);

    /// <summary>
    /// Writes a block's bytes in place, within <see cref="Atomically"/>. As a parameter they would be copied to a new
    /// large array.
    /// </summary>
    public void AddBlock(IndexRange range, ReadOnlySpan<byte> bytes)
    {
        Execute("INSERT INTO blocks VALUES ($1, $2, zeroblob($3))", range.Start, range.Count, bytes.Length);
        using var blob = new SqliteBlob(connection, "blocks", "data", range.Start);
        blob.Write(bytes);
    }

    public static string ToJson(StudySummary summary) =>
        JsonSerializer.Serialize(summary, SummaryJson.Default.StudySummary);

    public static StudySummary? SummaryOf(string json) =>
        JsonSerializer.Deserialize(json, SummaryJson.Default.StudySummary);

    /// <summary>Runs statements, whose parameters are $1, $2 and so on.</summary>
    public void Execute(string sql, params object[] values) => Guard(() =>
    {
        using var command = Command(sql, values);
        return command.ExecuteNonQuery();
    });

    public T? First<T>(string sql, Func<SqliteDataReader, T> read, params object[] values) =>
        All(sql, read, values).FirstOrDefault();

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

    /// <summary>Commits all of <paramref name="write"/> or none of it.</summary>
    public void Atomically(Action write) => Guard(() =>
    {
        using var transaction = connection.BeginTransaction();
        write();
        transaction.Commit();
        return 0;
    });

    /// <summary>Copies the log's rows into the file, as far as readers allow.</summary>
    public void Checkpoint() => Execute("PRAGMA wal_checkpoint(PASSIVE)");

    /// <summary>
    /// Folds the write-ahead log in for good, so that the file stands alone. A reader may prevent that, harmlessly:
    /// everything is committed, and whoever opens the file next finds the log.
    /// </summary>
    /// <param name="waits">Whether to give a reader a second to leave.</param>
    public bool TryLeaveWal(bool waits = true)
    {
        // A command would try again and again for a second at the least, so SQLite itself is asked.
        bool IsLeft() => raw.sqlite3_exec(connection.Handle, "PRAGMA journal_mode = DELETE") == raw.SQLITE_OK;
        return canWrite
            && SpinWait.SpinUntil(IsLeft, waits ? TimeSpan.FromSeconds(1) : TimeSpan.Zero)
            && First("PRAGMA journal_mode", row => row.GetString(0)) == "delete";
    }

    /// <summary>With no log, a commit and a read take turns. By default, one that waits looks every 150 ms.</summary>
    public void WaitKeenly() => Execute("PRAGMA busy_timeout = 1000");

    /// <summary>Readies a file with no log for one large transaction, after which the result is disposed of.</summary>
    public IDisposable? Expect(long moreBytes)
    {
        if (!GrowingFile.IsSupported)
        {
            return null;
        }

        (growing ??= new(path)).Expect(moreBytes);
        return DirectAppend.Begin(connection, growing);
    }

    public void Dispose()
    {
        connection.Dispose();
        growing?.Dispose();
    }

    private static string UriOf(string path, string query)
    {
        var steps = Path.GetFullPath(path).Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString);
        var joined = string.Join('/', steps);
        return $"file://{(joined.StartsWith('/') ? "" : "/")}{joined}?{query}";
    }

    private static bool IsForWantOfWriting(Exception? failure) =>
        failure is SqliteException { SqliteErrorCode: CannotWrite or DiskError or CannotOpen };

    private static bool IsDamage(Exception failure) => failure
        is SqliteException { SqliteErrorCode: Corrupt or NotADatabase }
        or InvalidDataException or EndOfStreamException or JsonException;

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
        catch (Exception failure) when (IsDamage(failure))
        {
            throw new BadInputException(
                path,
                "it is damaged, or is not a study's file",
                "If it is a copy, copy the whole folder. Otherwise run the study again, in another folder.");
        }
        catch (SqliteException failure) when (failure.SqliteErrorCode == Busy)
        {
            throw new IOException($"{path}: another program has kept it locked for {connection.DefaultTimeout} s. "
                + "The points stored so far are safe. Let that end, then run the same command again.", failure);
        }
        catch (SqliteException failure)
        {
            throw new IOException($"{path}: {failure.Message} The points stored so far are safe. "
                + "See that the disk has room and can be written, then run the same command again.", failure);
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    IgnoreReadOnlyProperties = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(StudySummary))]
internal sealed partial class SummaryJson : JsonSerializerContext;
