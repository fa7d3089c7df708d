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

    private StoredStudy(string folder, StudyFile file, bool isLive, LogState log)
    {
        this.file = file;
        Definition = file.ReadDefinition() ?? throw (log == LogState.Missing ? AllInLog(folder) : NoStudy(folder));
        Design = Definition.Design();
        const string Progress = "SELECT total, ok, infeasible, error, resumed, complete, json FROM progress, summary";
        var unfinished = isLive ? StudyState.Running : StudyState.Interrupted;
        var status = file.First(Progress, row => StudyStatus.Of(
            state: row.GetBoolean(5) ? StudyState.Complete : unfinished,
            total: row.GetInt64(0),
            committed: new Tally(row.GetInt64(1), row.GetInt64(2), row.GetInt64(3)),
            resumed: row.GetInt64(4),
            summary: row.IsDBNull(6) ? new Summariser(Definition).Summary() : StudyFile.SummaryOf(row.GetString(6))!))!;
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

    public StudyDefinition Definition { get; }

    public Design Design { get; }

    /// <summary>As it stood when the folder was opened.</summary>
    public StudyStatus Status { get; }

    /// <summary>What to know before sending or trusting the file alone. The status has these too.</summary>
    public ImmutableArray<Warning> FileWarnings { get; }

    /// <summary>If a run was cut off, this also folds its log in, so that the file then stands alone.</summary>
    public static StoredStudy Open(string folder)
    {
        if (!File.Exists(Path.Combine(folder, StudyFile.Name)))
        {
            throw NoStudy(folder);
        }

        var isLive = RunLock.IsHeld(folder);
        var log = isLive ? LogState.Beside : WriteAheadLog.StateIn(folder);
        var file = isLive ? new StudyFile(folder, create: false) : StudyFile.OpenAtRest(folder, log);
        try
        {
            file.WaitKeenly();
            return new(folder, file, isLive, log);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The blocks in order, each in the last one's arrays. An unfinished study may have gaps.</summary>
    public IEnumerable<Block> Blocks()
    {
        var room = new ColumnRoom();
        var block = file.BlockFrom(0, room);
        while (block is not null && block.Start < Status.Total)
        {
            yield return block.Results(Definition.Columns.Length).Within(0, Status.Total);
            block = file.BlockFrom(block.End, room);
        }
    }

    /// <summary>The same, a point at a time.</summary>
    public IEnumerable<StudyRow> Rows() =>
        Blocks().SelectMany(block => Enumerable.Range(0, block.Count).Select(row => RowOf(block, row)));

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
