using System.Buffers;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Data.Sqlite;
using ReleaseModels;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>How far a stored study has come.</summary>
/// <param name="Id">Tells it from other studies. Empty in formats 1 and 2.</param>
/// <param name="Total">The points that it needs.</param>
/// <param name="Points">Those that are committed.</param>
/// <param name="Resumed">Those that the latest run found done.</param>
/// <param name="IsComplete">Whether it has them all, and their summary.</param>
internal sealed record Progress(string Id, long Total, Tally Points, long Resumed, bool IsComplete);

/// <summary>
/// The format of a study's file, which docs/store.md describes. Whatever is read here has passed its checksum, if the
/// file is of a format that has them.
/// </summary>
internal sealed class StudySchema
{
    /// <summary>"RlAc", which tells this file from other SQLite files.</summary>
    public const int ApplicationId = 0x526C4163;

    /// <summary>
    /// Raise this when the tables, or the bytes of a block or a definition, change; and keep reading the older ones.
    /// </summary>
    private const int FormatVersion = 3;

    private static readonly string FirstSchema = $"""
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

    /// <summary>The blocks' checksums have a table of their own, so that adding them rewrites no block.</summary>
    private const string AddChecksums = """
        ALTER TABLE study ADD COLUMN crc INTEGER;
        ALTER TABLE progress ADD COLUMN id TEXT;
        ALTER TABLE progress ADD COLUMN crc INTEGER;
        ALTER TABLE summary ADD COLUMN crc INTEGER;
        CREATE TABLE checksums (start INTEGER PRIMARY KEY, crc INTEGER NOT NULL);
        """;

    private readonly StudyFile file;

    public StudySchema(StudyFile file)
    {
        this.file = file;
        long Number(string sql) => file.First(sql, row => row.GetInt64(0));
        IsEmpty = Number("SELECT count(*) FROM sqlite_schema") == 0;
        if (!IsEmpty && Number("PRAGMA application_id") != ApplicationId)
        {
            throw new BadInputException(file.Path, "it is not a study's file, or is damaged", "Give another folder.");
        }

        var version = Number("PRAGMA user_version");
        if (version > FormatVersion)
        {
            var why = $"its format is version {version}, and this tool reads up to {FormatVersion}";
            throw new BadInputException(
                file.Path, why, "Update release-actors. If it is up to date, the file is damaged.");
        }

        // Damage to the version alone does not turn the checks off.
        HasChecksums = version >= 3 || Number("SELECT count(*) FROM sqlite_schema WHERE name = 'checksums'") > 0;
    }

    /// <summary>Whether it has no tables, as a run that died at its very start leaves it.</summary>
    public bool IsEmpty { get; private set; }

    public bool HasChecksums { get; private set; }

    public static string ToJson(StudySummary summary) =>
        JsonSerializer.Serialize(summary, SummaryJson.Default.StudySummary);

    /// <summary>
    /// Makes the tables, or brings older ones up to this format. The same transaction must then write the definition
    /// and the progress.
    /// </summary>
    public void Upgrade()
    {
        if (IsEmpty)
        {
            file.Execute(FirstSchema);
        }

        if (!HasChecksums)
        {
            file.Execute(AddChecksums);
            WriteSummary(file.First("SELECT json FROM summary", row => row[0] as string));
            foreach (var range in BlockRanges())
            {
                var bytes = file.First("SELECT data FROM blocks WHERE start = $1", row => (byte[])row[0], range.Start);
                AddChecksum(range, bytes);
            }
        }

        file.Execute($"PRAGMA user_version = {FormatVersion}");
        (IsEmpty, HasChecksums) = (false, true);
    }

    public StudyDefinition ReadDefinition() => file.Single("its plan", "SELECT * FROM study", row =>
    {
        var bytes = (byte[])row["definition"];
        Check(row, ChecksumOf(bytes));
        var definition = DefinitionFormat.FromBytes(bytes);
        return HasChecksums || definition.Design().Count > 0 ? definition : throw new InvalidDataException();
    });

    /// <summary>
    /// Whether what is left of a damaged plan, its bytes or its checksum, shows that it was this one.
    /// </summary>
    public bool HeldDefinition(StudyDefinition definition) => file.Single("its plan", "SELECT * FROM study", row =>
    {
        var bytes = DefinitionFormat.ToBytes(definition);
        return ChecksumOf(bytes).Equals(row["crc"]) || bytes.AsSpan().SequenceEqual(row["definition"] as byte[]);
    });

    public void WriteDefinition(StudyDefinition definition)
    {
        var bytes = DefinitionFormat.ToBytes(definition);
        file.Execute("UPDATE study SET definition = $1, crc = $2", bytes, ChecksumOf(bytes));
    }

    public Progress ReadProgress() => file.Single("its count of points", "SELECT * FROM progress", row =>
    {
        long Number(string column) => (long)row[column];
        var points = new Tally(Number("ok"), Number("infeasible"), Number("error"));
        var id = HasChecksums ? (string)row["id"] : "";
        var progress = new Progress(id, Number("total"), points, Number("resumed"), Number("complete") != 0);
        Check(row, ChecksumOf(progress));
        return progress;
    });

    public void WriteProgress(Progress progress) => file.Execute(
        "UPDATE progress SET total = $1, ok = $2, infeasible = $3, error = $4, resumed = $5, complete = $6, "
        + "id = $7, crc = $8",
        progress.Total, progress.Points.Ok, progress.Points.Infeasible, progress.Points.Error,
        progress.Resumed, progress.IsComplete, progress.Id, ChecksumOf(progress));

    /// <summary>Null until a run has made one.</summary>
    public StudySummary? ReadSummary() => file.Single("its summary", "SELECT * FROM summary", row =>
    {
        var json = row["json"] as string;
        Check(row, ChecksumOf(json));
        var summary = json is null ? null : JsonSerializer.Deserialize(json, SummaryJson.Default.StudySummary);

        // With no checksum, a list that is missing shows only when it is used.
        return HasChecksums || summary is null || ToJson(summary).Length > 0 ? summary : null;
    });

    public void WriteSummary(string? json) =>
        file.Execute("UPDATE summary SET json = $1, crc = $2", json ?? (object)DBNull.Value, ChecksumOf(json));

    public List<IndexRange> BlockRanges() => file.All(
        "SELECT start, start + count FROM blocks ORDER BY start",
        row => new IndexRange(row.GetInt64(0), row.GetInt64(1)));

    /// <summary>The first start of a block, at or after an index, that there is a checksum for.</summary>
    public long? ChecksummedFrom(long index) => file.First(
        "SELECT start FROM checksums WHERE start >= $1 ORDER BY start LIMIT 1", row => (long?)row.GetInt64(0), index);

    /// <summary>The start of the last block that starts at or before an index; 0 if there is none.</summary>
    public long StartAtOrBefore(long index) => file.First(
        "SELECT start FROM blocks WHERE start <= $1 ORDER BY start DESC LIMIT 1", row => row.GetInt64(0), index);

    /// <summary>The first block that starts at or after an index.</summary>
    public Block? BlockFrom(long index, ColumnBuffers buffers)
    {
        var crc = HasChecksums ? "(SELECT crc FROM checksums WHERE checksums.start = blocks.start)" : "NULL";
        var sql = $"SELECT rowid, data, count, {crc} AS crc FROM blocks WHERE start >= $1 ORDER BY start LIMIT 1";
        return file.Reading($"its points from {index}", () => file.First(sql, Read, index));

        Block Read(SqliteDataReader row)
        {
            using var data = row.GetStream(1);
            var (length, start) = ((int)data.Length, row.GetInt64(0));
            var bytes = ArrayPool<byte>.Shared.Rent(length);
            data.ReadExactly(bytes, 0, length);
            Check(row, ChecksumOf(bytes.AsSpan(0, length)));
            var block = BlockFormat.Read(bytes, length, buffers);
            ArrayPool<byte>.Shared.Return(bytes);
            var isInItsPlace = block.Start == start && block.Count == row.GetInt64(2) && start >= index;
            return isInItsPlace && block.End > start ? block : throw new InvalidDataException();
        }
    }

    /// <summary>Writes a block's bytes in place. As a parameter they would be copied to a new large array.</summary>
    public void AddBlock(PackedBlock block)
    {
        var range = block.Range;
        file.Execute("INSERT INTO blocks VALUES ($1, $2, zeroblob($3))", range.Start, range.Count, block.Length);
        using (var blob = file.OpenBlob("blocks", "data", range.Start))
        {
            blob.Write(block.Bytes);
        }

        AddChecksum(range, block.Bytes);
    }

    private static long ChecksumOf(ReadOnlySpan<byte> bytes) => Crc32.HashToUInt32(bytes);

    private static long ChecksumOf(string? text) => ChecksumOf(Encoding.UTF8.GetBytes(text ?? ""));

    private static long ChecksumOf(Progress progress)
    {
        var (id, total, (ok, infeasible, error), resumed, isComplete) = progress;
        return ChecksumOf(FormattableString.Invariant(
            $"{id} {total} {ok} {infeasible} {error} {resumed} {(isComplete ? 1 : 0)}"));
    }

    private void AddChecksum(IndexRange range, ReadOnlySpan<byte> bytes) =>
        file.Execute("INSERT INTO checksums VALUES ($1, $2)", range.Start, ChecksumOf(bytes));

    private void Check(SqliteDataReader row, long checksum)
    {
        if (HasChecksums && !checksum.Equals(row["crc"]))
        {
            throw new InvalidDataException("A checksum does not match.");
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
