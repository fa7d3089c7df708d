using ReleaseActors.Pipeline;

namespace ReleaseActors.Cluster;

/// <summary>Hears how a node finds, joins and leaves others. Any thread may call it.</summary>
internal interface IClusterLog : IStudyLog
{
    /// <summary>The study that the next events are about. A worker learns it when it joins.</summary>
    StudyLabel? Study { get; set; }

    void FromAkka(Akka.Event.LogEvent entry);

    void Listening(string address);

    void Waiting(string address, string why);

    void StillWaiting(string address, TimeSpan waited, string why);

    void Joined(string address, int threads);

    void Left(string why);
}
