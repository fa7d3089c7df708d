using ReleaseActors.Pipeline;

namespace ReleaseActors.Cluster;

/// <summary>Hears how a node finds, joins and leaves others. Any thread may call it.</summary>
internal interface IClusterLog : IStudyLog
{
    void Listening(string address);

    void WorkerRefused(string worker, string why);

    void Waiting(string address, string why);

    void StillWaiting(string address, TimeSpan waited, string why);

    void Joined(string address, int threads);

    void Left(string why);
}
