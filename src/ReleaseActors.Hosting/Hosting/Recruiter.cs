using Akka.Actor;
using Microsoft.Extensions.Logging;
using ReleaseActors.Cluster;
using ReleaseActors.Pipeline;

namespace ReleaseActors.Hosting;

/// <summary>
/// Gives each of this node's runs a <see cref="Reception"/> of its own, and invites the cluster's other members to it.
/// A member is first asked whether it has <see cref="WorkerLinks"/>, so one that does not gets no message of ours.
/// </summary>
internal sealed class Recruiter(ILogger logger) : UntypedActor, IWithTimers
{
    private readonly Address here = Akka.Cluster.Cluster.Get(Context.System).SelfAddress;
    private readonly HashSet<Address> members = [];

    /// <summary>By their runs' <see cref="Sensitivity"/>.</summary>
    private readonly Dictionary<IActorRef, IActorRef> receptions = [];

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        var self = Self;
        Context.ActorOf(ActorProps.Of(() => new MemberWatch(self)), "members");
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), ClusterHosting.BetweenTicks);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RunStarted started:
                Open(started);
                LookForWorkers();
                break;
            case Terminated stopped when receptions.Remove(stopped.ActorRef, out var reception):
                Context.Stop(reception);
                break;
            case NodeJoined node when node.Address != here:
                members.Add(node.Address);
                TellReceptions(node);
                break;
            case NodeLost node:
                members.Remove(node.Address);
                TellReceptions(node);
                break;
            case Tick when receptions.Count > 0:
                LookForWorkers();
                break;
            case ActorIdentity { Subject: { } links }:
                receptions.Values.ToList().ForEach(reception => links.Tell(new Invitation(), reception));
                break;
        }
    }

    private void Open(RunStarted run)
    {
        var reception = Context.ActorOf(ActorProps.Of(() => new Reception(new HostLog(logger, run.Label))));
        receptions[Context.Watch(run.Sensitivity)] = reception;
        members.ToList().ForEach(member => reception.Tell(new NodeJoined(member, IsCoordinator: false)));
        reception.Tell(run);
    }

    private void LookForWorkers()
    {
        foreach (var member in members)
        {
            Context.ActorSelection(new RootActorPath(member) / "user" / WorkerLinks.Name).Tell(new Identify(null));
        }
    }

    private void TellReceptions(object message) =>
        receptions.Values.ToList().ForEach(reception => reception.Tell(message));
}
