using System.Diagnostics;
using ReleaseModels;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>
/// A study's folder, open for one run. A range is done when it is committed here, and each index is accepted once.
/// </summary>
internal sealed class StudyStore : IDisposable
{
    private const int MostDifferencesShown = 8;

    /// <summary>
    /// A block spans many pages, and each is a call to the system, so they are large. A study with many points has the
    /// largest that SQLite allows.
    /// </summary>
    private const int Page = 16 << 10, LargePage = 64 << 10, ManyPoints = 1_000_000;

    private const int LongestLog = 16 << 20;

    /// <summary>
    /// The log has every byte written and flushed twice. A run that brings this much between two calls of
    /// <see cref="Settle"/> does without it from then on, and commits its blocks straight to the file. Each commit is
    /// then flushed, so the blocks go in groups.
    /// </summary>
    private const int Flood = 2 << 20, LargestGroup = 64 << 20;

    private static readonly TimeSpan BetweenCheckpoints = TimeSpan.FromSeconds(5);

    private readonly Stopwatch sinceCheckpoint = Stopwatch.StartNew();
    private readonly IDisposable runLock;
    private readonly StudyFile file;
    private readonly Gaps gaps = new();
    private readonly List<PackedBlock> gathered = [];
    private long gatheredBytes, bytesSinceSettling;
    private bool hasLog = true;

    private StudyStore(IDisposable runLock, StudyFile file, StudyDefinition definition)
    {
        (this.runLock, this.file, Definition) = (runLock, file, definition);
        Points = file.First(
            "SELECT ok, infeasible, error FROM progress",
            row => new Tally(row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)))!;
        Resumed = Points.Done;
        file.BlockRanges().ForEach(gaps.Fill);
    }

    /// <summary>The study as stored, which is the one to run.</summary>
    public StudyDefinition Definition { get; }

    /// <summary>The points committed.</summary>
    public Tally Points { get; private set; }

    /// <summary>How many of them earlier runs left.</summary>
    public long Resumed { get; }

    /// <summary>Starts a study in a folder, or goes on with the same one.</summary>
    public static StudyStore Open(string folder, StudyDefinition wanted)
    {
        if (File.Exists(folder) || string.IsNullOrWhiteSpace(folder))
        {
            throw new BadInputException(
                $"--out {folder}",
                "this is not a folder",
                "Give a folder for the study. It is made if it is not there.");
        }

        Directory.CreateDirectory(folder);
        var runLock = RunLock.Take(folder);
        StudyFile? file = null;
        try
        {
            file = new StudyFile(folder, create: true);
            return new(runLock, file, Prepare(file, folder, wanted));
        }
        catch
        {
            file?.Dispose();
            runLock.Dispose();
            throw;
        }
    }

    /// <summary>The parts of a range that are in no block, in order.</summary>
    public List<IndexRange> Missing(IndexRange range) => gaps.Within(range);

    /// <summary>
    /// Takes a block, and returns the parts of it that were not there already. The caller owns those. They are
    /// committed by the next <see cref="Settle"/> at the latest.
    /// </summary>
    public List<PackedBlock> Add(PackedBlock block)
    {
        var parts = Missing(block.Range).ConvertAll(
            gap => gap == block.Range ? block : PackedBlock.Of(block.Unpack().Within(gap.Start, gap.End)));
        foreach (var part in parts)
        {
            gaps.Fill(part.Range);
            gathered.Add(part.Share());
            gatheredBytes += part.Length;
            bytesSinceSettling += part.Length;
        }

        if (hasLog || gatheredBytes >= LargestGroup)
        {
            Commit();
        }

        return parts;
    }

    /// <summary>Commits the blocks that still wait. It is called a few times a second.</summary>
    public void Settle()
    {
        if (hasLog && bytesSinceSettling >= Flood && file.TryLeaveWal(waits: false))
        {
            hasLog = false;
            file.Execute("PRAGMA synchronous = FULL");
            file.WaitKeenly();
        }

        bytesSinceSettling = 0;
        Commit();
    }

    /// <summary>The block that starts at an index, committed or not; null if that index is missing.</summary>
    public Block? BlockAt(long start, ColumnRoom room) => Missing(new(start, start + 1)).Count > 0
        ? null
        : gathered.Find(block => block.Range.Start == start)?.Unpack(room) ?? file.BlockFrom(start, room);

    /// <summary>Keeps the summary, after its blocks, so that reading the status never reads one.</summary>
    public void Save(StudySummary summary, long total, bool complete)
    {
        Commit();
        file.Atomically(() =>
        {
            file.Execute("UPDATE summary SET json = $1", StudyFile.ToJson(summary));
            file.Execute("UPDATE progress SET total = $1, complete = $2", total, complete);
        });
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

    private void Commit()
    {
        if (gathered.Count == 0)
        {
            return;
        }

        using var appending = hasLog ? null : file.Expect(gatheredBytes);
        gathered.Sort((one, other) => one.Range.Start.CompareTo(other.Range.Start));
        var points = gathered.Aggregate(Points, (sum, block) => sum.With(block.Points));
        file.Atomically(() =>
        {
            gathered.ForEach(block => file.AddBlock(block.Range, block.Bytes.Span));
            file.Execute(
                "UPDATE progress SET ok = $1, infeasible = $2, error = $3", points.Ok, points.Infeasible, points.Error);
        });
        gathered.ForEach(block => block.Release());
        gathered.Clear();
        (Points, gatheredBytes) = (points, 0);
    }

    /// <summary>
    /// The log lets others read meanwhile. It is flushed to disk only when it is folded in, every 16 MB or few seconds:
    /// a killed process loses nothing, and a power cut loses the last blocks but never the file.
    /// </summary>
    /// <param name="file">The study's file.</param>
    /// <param name="page">The size of a page, if the file is new.</param>
    private static void Tune(StudyFile file, int page)
    {
        file.Execute($"PRAGMA page_size = {page}; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
        var pages = LongestLog / file.First("PRAGMA page_size", row => row.GetInt32(0));
        file.Execute($"PRAGMA wal_autocheckpoint = {pages}");
    }

    private static StudyDefinition Prepare(StudyFile file, string folder, StudyDefinition wanted)
    {
        var stored = file.ReadDefinition();
        if (stored?.Differences(wanted) is { IsEmpty: false } differences)
        {
            var shown = string.Join("; ", differences.Take(MostDifferencesShown));
            var unshown = differences.Length - MostDifferencesShown;
            throw new BadInputException(
                folder,
                $"it holds a different study: {shown}{(unshown > 0 ? $"; and {unshown} more" : "")}",
                "Give another folder with --out, or undo the change.");
        }

        var definition = stored?.ResizedAs(wanted) ?? wanted;
        var (was, now) = (stored?.Section(), definition.Section());
        var total = definition.Design().Count;
        Tune(file, total < ManyPoints ? Page : LargePage);
        file.Atomically(() =>
        {
            if (stored is null)
            {
                file.CreateTables();
            }

            file.MarkFormat();
            file.Execute("UPDATE study SET definition = $1", DefinitionFormat.ToBytes(definition));
            file.Execute("UPDATE progress SET resumed = ok + infeasible + error");
            if (was?.Samples != now.Samples || was.Tolerance != now.Tolerance)
            {
                file.Execute("UPDATE progress SET total = $1, complete = 0", total);
            }
        });
        file.Checkpoint();
        return definition;
    }
}
