using Akka.Actor;
using Akka.Cluster;
using ReleaseActors.Pipeline;

namespace ReleaseActors.Cluster;

/// <summary>
/// The downing strategy of a cluster of our own: the coordinator downs a worker that its failure detector cannot hear,
/// and a worker that cannot hear the coordinator downs itself. Akka's split-brain resolver goes by what any member
/// reports, so two workers that cannot reach each other would be downed for it, and at times the coordinator too.
/// </summary>
internal sealed class KeepCoordinator : UntypedActor, IWithTimers
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(500);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), BetweenLooks);

    protected override void OnReceive(object message)
    {
        foreach (var silent in cluster.State.Members.Where(IsSilent))
        {
            if (cluster.SelfRoles.Contains(ClusterNode.CoordinatorRole))
            {
                cluster.Down(silent.Address);
            }
            else if (silent.HasRole(ClusterNode.CoordinatorRole))
            {
                cluster.Down(cluster.SelfAddress);
            }
        }
    }

    private bool IsSilent(Member member) =>
        member.Status != MemberStatus.Down && !cluster.FailureDetector.IsAvailable(member.Address);
}
