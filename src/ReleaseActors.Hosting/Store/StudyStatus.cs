using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

internal enum StudyState
{
    Running,
    Interrupted,
    Complete,
}

/// <summary>How far a study has come, and what it says so far.</summary>
/// <param name="State">Whether it is done, or someone is working on it.</param>
/// <param name="Total">The points that it needs.</param>
/// <param name="Points">Those that are committed.</param>
/// <param name="Resumed">Those that the latest run found done.</param>
/// <param name="Summary">Until the study is complete, this may cover fewer points than are committed, or none.</param>
internal sealed record StudyStatus(StudyState State, long Total, Tally Points, long Resumed, StudySummary Summary)
{
    /// <summary>
    /// A study that met its tolerance ends where its summary does, though points beyond that may have been in flight.
    /// </summary>
    public static StudyStatus Of(StudyState state, long total, Tally committed, long resumed, StudySummary summary)
    {
        var points = state == StudyState.Complete ? summary.Points : committed;
        return new(state, total, points, Math.Min(resumed, total), summary);
    }
}
