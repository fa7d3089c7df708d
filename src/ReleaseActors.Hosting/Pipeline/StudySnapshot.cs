using ReleaseActors.Store;

namespace ReleaseActors.Pipeline;

/// <summary>A running study at one moment. Its size does not depend on the number of points.</summary>
/// <param name="Name">The study's name, which is its folder's.</param>
/// <param name="Status">Its progress, and the summary so far.</param>
/// <param name="Elapsed">The time since this run began.</param>
/// <param name="Rate">Points a second, over the last few seconds.</param>
/// <param name="TimeLeft">At that rate. Null while nothing is being done.</param>
/// <param name="Workers">Those at work, and the last few that were lost.</param>
/// <param name="Events">The latest events but for progress, oldest first.</param>
internal sealed record StudySnapshot(
    string Name,
    StudyStatus Status,
    TimeSpan Elapsed,
    double Rate,
    TimeSpan? TimeLeft,
    ImmutableArray<WorkerSnapshot> Workers,
    ImmutableArray<StudyEvent> Events);

/// <summary>
/// A worker's share of this run: <paramref name="Points"/> in all, and <paramref name="Rate"/> a second lately.
/// </summary>
internal sealed record WorkerSnapshot(string Name, int Threads, bool IsPresent, long Points, double Rate);
