using Akka.Actor;
using Akka.Cluster;

namespace ReleaseActors.Cluster;

/// <summary>
/// Tells an actor which nodes are alive. Akka.Cluster's membership is the one thing that decides it. A member counts
/// from the moment it joins until it is downed, so no worker waits for the cluster to converge.
/// </summary>
internal sealed class MemberWatch(IActorRef listener) : UntypedActor
{
    protected override void PreStart() => Akka.Cluster.Cluster.Get(Context.System)
        .Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));

    protected override void OnReceive(object message)
    {
        if (message is ClusterEvent.IMemberEvent { Member: var member })
        {
            listener.Tell(member.Status is MemberStatus.Down or MemberStatus.Exiting or MemberStatus.Removed
                ? new NodeLost(member.Address)
                : new NodeJoined(member.Address, member.HasRole(ClusterNode.CoordinatorRole)));
        }
    }
}
