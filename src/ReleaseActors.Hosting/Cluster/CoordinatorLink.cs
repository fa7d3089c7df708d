using Akka.Actor;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels;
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

    /// <summary>A block of more bytes than this goes in fragments.</summary>
    public int LargestBlock { get; init; } = int.MaxValue;

    /// <summary>The study of a definition's bytes, if this node gives the results that the coordinator does.</summary>
    public static Study BindWith(StudyBinder binder, byte[] bytes)
    {
        var definition = DefinitionFormat.FromBytes(bytes);
        var study = binder.Bind(definition);
        return study.Columns.SequenceEqual(definition.Columns)
            ? study
            : throw new InvalidOperationException("it gives other results than the coordinator");
    }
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

    /// <summary>The reception as first known: by its path, unless it has sent an invitation.</summary>
    private ICanTell door = ActorRefs.Nobody;

    private IActorRef reception = ActorRefs.Nobody, worker = ActorRefs.Nobody;
    private TimeSpan? askedForChunk;
    private long run;

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(failure =>
    {
        Fail(failure);
        return Directive.Stop;
    }, loggingEnabled: false);

    protected override void PreRestart(Exception reason, object message) => Fail(reason);

    protected override void OnReceive(object message)
    {
        var now = setup.Clock();
        switch (message)
        {
            case var _ when setup.Ended.Task.IsCompleted:
                break;
            case NodeJoined { IsCoordinator: true } node:
                coordinator = node.Address;
                door = Context.ActorSelection(new RootActorPath(coordinator) / "user" / Reception.Name);
                SayHello();
                break;
            case Invitation:
                (coordinator, door) = (Sender.Path.Address, Sender);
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
                worker = Context.ActorOf(setup.Worker(bound.Study, run, Self));
                break;
            case WorkWanted:
                reception.Forward(message);
                break;
            case RangeSolved solved:
                BlockFragments.Split(solved, setup.LargestBlock).ForEach(reception.Forward);
                break;
            case Status.Failure failure:
                var why = ReasonOf(failure.Cause);
                TellReception(new OfferDeclined(setup.Name, why));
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

    /// <summary>A plan's place and cure are for whoever wrote it, which is not the worker.</summary>
    private static string ReasonOf(Exception failure) => failure.GetBaseException() switch
    {
        BadInputException refusal => refusal.Why,
        var other => other.Message.TrimEnd('.'),
    };

    private void SayHello() => TellReception(new Hello(BuildIdentity.Current, setup.Name, run));

    private void TellReception(object message) => door.Tell(message, Self);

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

    private void Fail(Exception cause)
    {
        TellReception(new Goodbye());
        setup.Ended.TrySetException(cause);
    }

    private sealed record Bound(long Run, Study Study) : IStudyMessage;
}
