using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>Hears the events of a run. Any thread may call it.</summary>
internal interface IStudyLog
{
    /// <summary>The latest events but for progress, oldest first.</summary>
    ImmutableArray<StudyEvent> Recent { get; }

    void Started(StudyStatus status);

    void Progress(StudySnapshot now);

    void Ended(StudySnapshot last, StudyDefinition definition);

    void WorkerJoined(string worker, int threads);

    void WorkerLost(string worker, string why);

    void WorkerRefused(string worker, string why);

    void RangeLeasedAgain(IndexRange range, string why);
}
