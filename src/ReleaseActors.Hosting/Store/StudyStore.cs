using System.Diagnostics;
using System.Security.Cryptography;
using ReleaseModels;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>
/// A study's folder, open for one run. A range is done when it is committed here, and each index is accepted once.
/// </summary>
internal sealed class StudyStore : IDisposable
{
    private const int MostDifferencesShown = 8, IdDigits = 12;

    private const string Another = "it holds a different study";

    /// <summary>
    /// A block spans many pages, and each is a call to the system, so they are large. A study with many points has the
    /// largest that SQLite allows.
    /// </summary>
    private const int Page = 16 << 10, LargePage = 64 << 10, ManyPoints = 1_000_000;

    private const int LongestLog = 16 << 20;

    /// <summary>
    /// Blocks that come close together share a commit, up to this many bytes, which SQLite's cache holds.
    /// </summary>
    private const int LargestGroup = 1 << 20;

    private static readonly TimeSpan BetweenCommits = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan BetweenCheckpoints = TimeSpan.FromSeconds(5);

    private readonly Stopwatch sinceCommit = Stopwatch.StartNew(), sinceCheckpoint = Stopwatch.StartNew();
    private readonly IDisposable runLock;
    private readonly StudyFile file;
    private readonly StudySchema schema;
    private readonly MissingRanges missing = new();
    private readonly List<PackedBlock> group = [];
    private Progress progress;

    private StudyStore(IDisposable runLock, StudyFile file, string folder, StudyDefinition wanted, Salvage? salvage)
    {
        (this.runLock, this.file, schema) = (runLock, file, new(file));
        var (stored, before) = schema.IsEmpty ? default : (schema.ReadDefinition(), schema.ReadProgress());

        // A study that has no point yet has nothing to lose by another plan.
        stored = before?.Points.Done > 0 ? stored : salvage?.Definition;
        RefuseAnother(folder, stored, wanted);
        Definition = stored?.ResizedAs(wanted) ?? wanted;
        progress = ProgressAtStart(before, stored, Definition);
        progress = progress with { Id = salvage?.Id ?? progress.Id };
        Tune(file, progress.Total < ManyPoints ? Page : LargePage);
        file.Atomically(() =>
        {
            schema.Upgrade();
            schema.WriteDefinition(Definition);
            schema.WriteProgress(progress);
            if (stored is null)
            {
                schema.WriteSummary(null);
            }
        });
        file.Checkpoint();
        schema.BlockRanges().ForEach(missing.Fill);
    }

    /// <summary>The study as stored, which is the one to run.</summary>
    public StudyDefinition Definition { get; }

    public string Id => progress.Id;

    /// <summary>The points committed.</summary>
    public Tally Points => progress.Points;

    /// <summary>How many of them earlier runs left.</summary>
    public long Resumed => progress.Resumed;

    /// <summary>Says so if the file was damaged, and has been made anew.</summary>
    public ImmutableArray<Warning> Warnings { get; private set; } = [];

    /// <summary>Starts a study in a folder, or checks all that is there of the same one and goes on with it.</summary>
    public static StudyStore Open(string folder, StudyDefinition wanted, CancellationToken stop = default)
    {
        var runLock = RunLock.Take(folder);
        StudyFile? file = null;
        try
        {
            var salvage = DamageIn(folder, stop) is { } damage ? Salvage.SetAside(folder, damage, wanted) : null;
            file = new StudyFile(folder, create: true);
            var store = new StudyStore(runLock, file, folder, wanted, salvage);
            if (salvage is not null)
            {
                store.Keep(salvage);
            }

            return store;
        }
        catch
        {
            file?.Dispose();
            runLock.Dispose();
            throw;
        }
    }

    public static void RefuseAnother(string folder, StudyDefinition? stored, StudyDefinition wanted)
    {
        if (stored?.Differences(wanted) is { IsEmpty: false } differences)
        {
            var shown = string.Join("; ", differences.Take(MostDifferencesShown));
            var unshown = differences.Length - MostDifferencesShown;
            throw new BadInputException(
                folder,
                $"{Another}: {shown}{(unshown > 0 ? $"; and {unshown} more" : "")}",
                "Give another folder with --out, or undo the change.");
        }
    }

    public static bool IsOfAnother(BadInputException refusal) =>
        refusal.Why.StartsWith(Another, StringComparison.Ordinal);

    /// <summary>The parts of a range that are in no block, in order.</summary>
    public List<IndexRange> Missing(IndexRange range) => missing.Within(range);

    /// <summary>
    /// Takes a block, and returns the parts of it that were not there already. They are committed by the next
    /// <see cref="Commit"/> at the latest.
    /// </summary>
    public List<PackedBlock> Add(PackedBlock block)
    {
        var parts = Missing(block.Range).ConvertAll(
            gap => gap == block.Range ? block : PackedBlock.Of(block.Unpack().Within(gap.Start, gap.End)));
        parts.ForEach(part => missing.Fill(part.Range));
        group.AddRange(parts);
        if (sinceCommit.Elapsed >= BetweenCommits || group.Sum(part => part.Length) >= LargestGroup)
        {
            Commit();
        }

        return parts;
    }

    /// <summary>Commits the blocks that still wait. It is called a few times a second.</summary>
    public void Commit()
    {
        if (group.Count == 0)
        {
            return;
        }

        var next = progress with { Points = group.Aggregate(Points, (sum, block) => sum.With(block.Points)) };
        file.Atomically(() =>
        {
            group.ForEach(schema.AddBlock);
            schema.WriteProgress(next);
        });
        progress = next;
        group.Clear();
        sinceCommit.Restart();
    }

    /// <summary>The block that starts at an index, committed or not; null if that index is missing.</summary>
    public Block? BlockAt(long start, ColumnBuffers buffers) => Missing(new(start, start + 1)).Count > 0
        ? null
        : group.Find(block => block.Range.Start == start)?.Unpack(buffers) ?? schema.BlockFrom(start, buffers);

    /// <summary>Keeps the summary, after its blocks, so that reading the status never reads one.</summary>
    public void Save(StudySummary summary, long total, bool complete)
    {
        Commit();
        var next = progress with { Total = total, IsComplete = complete };
        file.Atomically(() =>
        {
            schema.WriteSummary(StudySchema.ToJson(summary));
            schema.WriteProgress(next);
        });
        progress = next;
        if (sinceCheckpoint.Elapsed >= BetweenCheckpoints)
        {
            file.Checkpoint();
            sinceCheckpoint.Restart();
        }
    }

    public void Dispose()
    {
        file.TryLeaveWal();
        file.Dispose();
        runLock.Dispose();
    }

    private static BadInputException? DamageIn(string folder, CancellationToken stop)
    {
        if (!File.Exists(StudyFile.PathIn(folder)))
        {
            return null;
        }

        var (header, log) = (FileHeader.Read(folder), WriteAheadLog.StateIn(folder));
        try
        {
            using var file = new StudyFile(folder, create: false);
            if (new StudySchema(file) is { IsEmpty: false } schema)
            {
                WriteAheadLog.RefuseIfCutShort(file, log);
                new StudyContents(file, schema).Verify(stop);
            }

            return header.CanBeWritten ? null : throw file.Damaged("its header is unsound");
        }
        catch (BadInputException damage) when (StudyFile.IsDamage(damage) && header.IsOfAStudy)
        {
            return damage;
        }
    }

    private static Progress ProgressAtStart(Progress? before, StudyDefinition? stored, StudyDefinition definition)
    {
        var id = before?.Id is { Length: > 0 } kept
            ? kept
            : RandomNumberGenerator.GetHexString(IdDigits, lowercase: true);
        var (points, was, now) = (before?.Points ?? Tally.None, stored?.Section(), definition.Section());
        var asksTheSame = (was?.Samples, was?.Tolerance, was?.Decides) == (now.Samples, now.Tolerance, now.Decides);
        return before is not null && asksTheSame
            ? before with { Id = id, Resumed = points.Done }
            : new(id, definition.Design().Count, points, points.Done, IsComplete: false);
    }

    /// <summary>
    /// The log lets others read meanwhile. It is flushed to disk only when it is folded in, every 16 MB or few seconds:
    /// a power cut loses the last blocks but never the file. A reader that stays makes it grow, until that has left.
    /// </summary>
    /// <param name="file">The study's file.</param>
    /// <param name="page">The size of a page, if the file is new.</param>
    private static void Tune(StudyFile file, int page)
    {
        file.Execute($"PRAGMA page_size = {page}; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
        var pages = LongestLog / file.First("PRAGMA page_size", row => row.GetInt32(0));
        file.Execute($"PRAGMA wal_autocheckpoint = {pages}; PRAGMA journal_size_limit = {2 * LongestLog}");
    }

    private void Keep(Salvage salvage)
    {
        foreach (var block in salvage.SoundBlocks())
        {
            Add(PackedBlock.Of(block));
        }

        Commit();
        progress = progress with { Resumed = Points.Done };
        file.Atomically(() => schema.WriteProgress(progress));
        Warnings = [salvage.WarningAfterKeeping(Points.Done)];
    }
}
