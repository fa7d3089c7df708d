using Akka.Actor;
using ReleaseActors.Pipeline;
using ReleaseModels.Studies;

namespace ReleaseActors.Cluster;

/// <summary>How a worker's time with one coordinator ended.</summary>
internal abstract record LinkEnd
{
    private LinkEnd()
    {
    }

    public sealed record Complete : LinkEnd;

    /// <summary>The coordinator may come back, so the worker starts afresh and looks for it again.</summary>
    public sealed record Lost(string Why) : LinkEnd;

    public sealed record Refused(string Why) : LinkEnd;
}

/// <summary>What a <see cref="CoordinatorLink"/> is injected with.</summary>
/// <param name="Name">The worker's name.</param>
/// <param name="Download">What it has of the study's definition.</param>
/// <param name="Offered">Hears of each study that the coordinator gives this worker.</param>
/// <param name="Bind">Binds the definition's bytes. That may mean fitting, so it runs off the actor.</param>
/// <param name="Worker">Makes the worker, given the study, its run, and whom to tell.</param>
/// <param name="Clock">The time since the link began.</param>
internal sealed record LinkSetup(
    string Name,
    DefinitionDownload Download,
    Action<StudyLabel> Offered,
    Func<byte[], Study> Bind,
    Func<Study, long, IActorRef, Props> Worker,
    Func<TimeSpan> Clock)
{
    public TaskCompletionSource<LinkEnd> Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// A worker's link to the <see cref="Reception"/> of its cluster's coordinator. It fetches each study that it is
/// offered, and starts a <see cref="Worker"/> for it.
/// </summary>
internal sealed class CoordinatorLink(LinkSetup setup) : UntypedActor
{
    /// <summary>No failure detector runs until a node has joined, and a busy machine is slow to connect.</summary>
    private static readonly TimeSpan LongestToJoin = TimeSpan.FromSeconds(30);

    /// <summary>A chunk that has not come by then was lost, and is asked for again.</summary>
    private static readonly TimeSpan LongestForChunk = TimeSpan.FromSeconds(10);

    private Address? coordinator;
    private IActorRef reception = ActorRefs.Nobody, worker = ActorRefs.Nobody;
    private TimeSpan? askedForChunk;
    private long run;

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(failure =>
    {
        setup.Ended.TrySetException(failure);
        return Directive.Stop;
    }, loggingEnabled: false);

    protected override void PreRestart(Exception reason, object message) => setup.Ended.TrySetException(reason);

    protected override void OnReceive(object message)
    {
        var now = setup.Clock();
        switch (message)
        {
            case var _ when setup.Ended.Task.IsCompleted:
                break;
            case NodeJoined { IsCoordinator: true } node:
                coordinator = node.Address;
                SayHello();
                break;
            case NodeLost node when node.Address == coordinator || node.Address == OwnAddress():
                Leave(new LinkEnd.Lost("it lost touch with the coordinator"));
                break;
            case Tick when coordinator is null && now > LongestToJoin:
                Leave(new LinkEnd.Lost("it could not join the cluster"));
                break;
            case Tick when now - askedForChunk > LongestForChunk:
                FetchOrBind(now);
                break;
            case Tick:
                SayHello();
                worker.Tell(message);
                break;
            case StudyOffer offer when offer.Run != run:
                worker.Tell(new Interrupt());
                (run, reception, worker) = (offer.Run, Sender, ActorRefs.Nobody);
                setup.Offered(offer.Label);
                setup.Download.Begin(offer);
                FetchOrBind(now);
                break;
            case DefinitionChunk chunk when askedForChunk is { } asked && chunk.Offset == setup.Download.Wanted?.Offset:
                setup.Download.Add(chunk, took: now - asked);
                FetchOrBind(now);
                break;
            case Bound bound when bound.Run == run:
                worker = Context.ActorOf(setup.Worker(bound.Study, run, reception));
                break;
            case Status.Failure failure:
                var why = failure.Cause.GetBaseException().Message.TrimEnd('.');
                Leave(new LinkEnd.Refused($"this worker cannot run its study: {why}"));
                break;
            case TurnedAway refusal:
                Leave(new LinkEnd.Refused(refusal.Why));
                break;
            case CoordinatorLeaving going:
                Leave(going.IsComplete ? new LinkEnd.Complete() : new LinkEnd.Lost("the coordinator was interrupted"));
                break;
            case Interrupt:
                Leave(new LinkEnd.Lost("this worker was told to stop"));
                break;
        }
    }

    private static Address OwnAddress() => ((ExtendedActorSystem)Context.System).Provider.DefaultAddress;

    private void SayHello() => TellReception(new Hello(BuildIdentity.Current, setup.Name, run));

    private void TellReception(object message)
    {
        if (coordinator is not null)
        {
            Context.ActorSelection(new RootActorPath(coordinator) / "user" / Reception.Name).Tell(message, Self);
        }
    }

    private void FetchOrBind(TimeSpan now)
    {
        if (setup.Download.Wanted is { } wanted)
        {
            askedForChunk = now;
            TellReception(wanted);
            return;
        }

        askedForChunk = null;
        var (ofRun, definition) = (run, setup.Download.Bytes);
        _ = Task.Run(() => new Bound(ofRun, setup.Bind(definition))).PipeTo(Self);
    }

    private void Leave(LinkEnd how)
    {
        worker.Tell(new Interrupt());
        TellReception(new Goodbye());
        setup.Ended.TrySetResult(how);
    }

    private sealed record Bound(long Run, Study Study);
}
