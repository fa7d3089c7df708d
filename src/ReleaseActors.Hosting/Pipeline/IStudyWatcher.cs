using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>Hears what happens to a study's workers. <see cref="Sensitivity"/> calls it, so it must be quick.</summary>
internal interface IStudyWatcher
{
    void WorkerJoined(string worker, int threads);

    void WorkerLost(string worker, string why);

    void RangeReturned(string worker, long points);

    void RangeLeasedAgain(IndexRange range, string why);
}
