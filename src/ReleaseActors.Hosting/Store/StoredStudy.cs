using ReleaseModels;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Designs;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>
/// One point. <paramref name="Varied"/> follows the design's factors, and <paramref name="Results"/> the definition's
/// columns, with NaN where there is none.
/// </summary>
internal sealed record StudyRow(long Index, double[] Varied, PointStatus Status, double[] Results, string? Message);

/// <summary>
/// Reads a study's folder, during or after a run. It needs nothing outside the folder, and fits nothing.
/// </summary>
internal sealed class StoredStudy : IDisposable
{
    private static readonly Warning OlderSummary = new(
        "older-summary",
        "An earlier version made this summary, and the points with no answer may skew its indices and effects. "
        + "Run the same `study run` command again to correct them: no point is computed twice.");

    private readonly StudyFile file;
    private readonly StudyContents contents;

    private StoredStudy(string folder, StudyFile file, bool isLive, LogState log)
    {
        var schema = new StudySchema(file);
        if (schema.IsEmpty)
        {
            throw log == LogState.Missing ? AllInLog(folder) : NoStudy(folder);
        }

        WriteAheadLog.RefuseIfCutShort(file, log);
        (this.file, contents) = (file, new(file, schema));
        Design = Definition.Design();
        var (_, total, committed, resumed, isComplete) = contents.Progress;
        var state = isComplete ? StudyState.Complete : isLive ? StudyState.Running : StudyState.Interrupted;
        var status = StudyStatus.Of(
            state, total, committed, resumed, contents.Summary ?? new Summariser(Definition).Summary());
        FileWarnings = log switch
        {
            LogState.Missing when status.State != StudyState.Complete => [WriteAheadLog.Missing],
            LogState.Torn when WriteAheadLog.IsStillTorn(folder, file) => [WriteAheadLog.Torn],
            LogState.Beside when !isLive && !file.TryLeaveWal() => [WriteAheadLog.NotFolded],
            _ => [],
        };
        Warning[] ofAge = status.Summary.MayBeSkewedByGaps ? [OlderSummary] : [];
        var summary = status.Summary with { Warnings = [.. FileWarnings, .. ofAge, .. status.Summary.Warnings] };
        Status = status with { Summary = summary };
    }

    public StudyDefinition Definition => contents.Definition;

    public Design Design { get; }

    /// <summary>As it stood when the folder was opened.</summary>
    public StudyStatus Status { get; }

    /// <summary>What to know before sending or trusting the file alone. The status has these too.</summary>
    public ImmutableArray<Warning> FileWarnings { get; }

    /// <summary>If a run was cut off, this also folds its log in, so that the file then stands alone.</summary>
    public static StoredStudy Open(string folder)
    {
        if (!File.Exists(StudyFile.PathIn(folder)))
        {
            throw NoStudy(folder);
        }

        var isLive = RunLock.IsHeld(folder);
        var log = isLive ? LogState.Beside : WriteAheadLog.StateIn(folder);
        var file = isLive ? new StudyFile(folder, create: false) : StudyFile.OpenAtRest(folder, log);
        try
        {
            return new(folder, file, isLive, log);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The plan that a folder holds, though the rest of its file may be damaged.</summary>
    public static StudyDefinition PlanIn(string folder)
    {
        using var file = File.Exists(StudyFile.PathIn(folder))
            ? StudyFile.OpenDamaged(StudyFile.PathIn(folder))
            : throw NoStudy(folder);
        return new StudySchema(file) is { IsEmpty: false } schema ? schema.ReadDefinition() : throw NoStudy(folder);
    }

    /// <summary>The plan of a folder's study, if that has points and can be read.</summary>
    public static StudyDefinition? BegunIn(string folder)
    {
        try
        {
            using var study = File.Exists(StudyFile.PathIn(folder)) ? Open(folder) : null;
            return study?.Status.Points.Done > 0 ? study.Definition : null;
        }
        catch (Exception failure) when (failure is BadInputException or IOException or UnauthorizedAccessException)
        {
            // Opening it for a run mends that, or tells of it.
            return null;
        }
    }

    /// <summary>The blocks in order, each in the last one's arrays. An unfinished study may have gaps.</summary>
    /// <exception cref="BadInputException">The file is damaged, which may show only after the last block.</exception>
    public IEnumerable<Block> Blocks() => contents.Blocks()
        .Where(block => block.Start < Status.Total)
        .Select(block => block.Results(Definition.Columns.Length).Within(0, Status.Total));

    /// <summary>The same, a point at a time.</summary>
    public IEnumerable<StudyRow> Rows() =>
        Blocks().SelectMany(block => Enumerable.Range(0, block.Count).Select(row => RowOf(block, row)));

    /// <summary>
    /// Some points in order, from those that the summary covers. These have no gap, and a tolerance drops none of them
    /// later. The file is read at once, so they outlive it.
    /// </summary>
    public IEnumerable<StudyPoint> Points(long from, int most)
    {
        var (blocks, columns) = (new List<Block>(), Definition.Columns);
        var end = from + Math.Min(most, Status.Summary.Points.Done - from);
        for (var next = from; next < end; next = blocks[^1].End)
        {
            blocks.Add(contents.BlockHolding(next).Results(columns.Length).Within(next, end));
        }

        return blocks.SelectMany(block => StudyPoint.AllOf(block, Design, columns));
    }

    public void Dispose() => file.Dispose();

    private static BadInputException NoStudy(string folder) =>
        new(folder, "there is no study in this folder", "Give the folder that `study run` was given as --out.");

    private static BadInputException AllInLog(string folder) =>
        new(folder, $"{StudyFile.Name} is empty without the log of its run", WriteAheadLog.WhatToSend);

    private StudyRow RowOf(Block block, int row)
    {
        var index = block.Start + row;
        double[] results = [.. block.Columns.Select((_, column) => block.ValueAt(row, column))];
        return new(index, Design.Point(index), block.Statuses[row], results, block.MessageAt(row));
    }
}
