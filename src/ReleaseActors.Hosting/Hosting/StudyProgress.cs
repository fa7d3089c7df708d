using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Hosting;

/// <summary>A study at one moment. One that is neither running nor complete can be resumed.</summary>
public sealed class StudyProgress
{
    private readonly StudyStatus status;

    internal StudyProgress(string folder, StudyStatus status, StudySnapshot? live = null)
    {
        (Folder, this.status) = (folder, status);
        Workers = IsRunning ? live?.Workers.Count(worker => worker.IsPresent) ?? 0 : 0;
        TimeLeft = IsRunning ? live?.TimeLeft : null;
    }

    /// <summary>The study's folder, as the request gave it.</summary>
    public string Folder { get; }

    /// <summary>Whether a run is at work on it, in this program or another.</summary>
    public bool IsRunning => status.State == StudyState.Running;

    /// <summary>Whether it has all the points that it needs, and so its final <see cref="Outcome"/>.</summary>
    public bool IsComplete => status.State == StudyState.Complete;

    /// <summary>How many points are safely stored.</summary>
    public long Done => status.Points.Done;

    /// <summary>How many it needs. This falls if a tolerance is met.</summary>
    public long Total => status.Total;

    /// <summary>How many of them the latest run found stored, and did not solve again.</summary>
    public long Resumed => status.Resumed;

    /// <summary>How many nodes work for it. It is 0 unless this program is running it.</summary>
    public int Workers { get; }

    /// <summary>At the rate of the last few seconds. Null where that is not known.</summary>
    public TimeSpan? TimeLeft { get; }

    /// <summary>What its first points say, or all of them once it is complete. Null until there are any.</summary>
    public StudyOutcome? Outcome => field ??= Summarised > 0 ? new(status.Summary) : null;

    /// <summary>How many points the outcome covers.</summary>
    internal long Summarised => status.Summary.Points.Done;

    /// <summary>A line for a log, such as <c>results: 512 of 4096 points, running</c>.</summary>
    public override string ToString() =>
        $"{Folder}: {Done} of {Total} points, {(IsRunning ? "running" : IsComplete ? "complete" : "interrupted")}";
}
