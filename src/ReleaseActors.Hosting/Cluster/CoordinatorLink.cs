using Akka.Actor;
using ReleaseActors.Pipeline;
using ReleaseModels.Studies;

namespace ReleaseActors.Cluster;

/// <summary>How a worker's stay with one run of a coordinator ended.</summary>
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

/// <summary>What a <see cref="CoordinatorLink"/> needs.</summary>
/// <param name="Name">The worker's name.</param>
/// <param name="Download">What it has of the study's definition.</param>
/// <param name="Admitted">Hears that the coordinator has taken this worker.</param>
/// <param name="Bind">Binds the definition's bytes. That may mean fitting, so it runs off the actor.</param>
/// <param name="Courier">Makes the actor that takes the worker's words to the coordinator of a run.</param>
/// <param name="Worker">Makes the worker, given the study and that actor.</param>
/// <param name="Clock">The time since the stay began.</param>
internal sealed record LinkSetup(
    string Name,
    DefinitionDownload Download,
    Action<Briefing> Admitted,
    Func<byte[], Study> Bind,
    Func<long, Props> Courier,
    Func<Study, IActorRef, Props> Worker,
    Func<TimeSpan> Clock)
{
    public TaskCompletionSource<LinkEnd> Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// A worker's link to the <see cref="WorkerRegistry"/>. It fetches the study, starts the <see cref="Worker"/>, and
/// keeps asking whether the coordinator is still there.
/// </summary>
internal sealed class CoordinatorLink(LinkSetup setup, ICanTell registry) : UntypedActor
{
    /// <summary>A little longer than the coordinator waits, so that by now it has lent the ranges again.</summary>
    private static readonly TimeSpan LongestSilence = Sensitivity.LongestSilence + TimeSpan.FromSeconds(1);

    /// <summary>No range is at stake before the work begins, and a busy machine is slow to connect.</summary>
    private static readonly TimeSpan LongestSilenceAtFirst = TimeSpan.FromSeconds(30);

    private IActorRef worker = ActorRefs.Nobody;
    private TimeSpan heard;
    private TimeSpan? askedForPiece;
    private long run;

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(failure =>
    {
        setup.Ended.TrySetException(failure);
        return Directive.Stop;
    }, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        var now = setup.Clock();
        switch (message)
        {
            case var _ when setup.Ended.Task.IsCompleted:
                break;
            case Tick when IsSilent(now):
                Leave(new LinkEnd.Lost("the coordinator fell silent"));
                break;
            case Tick:
                registry.Tell(new Hello(BuildIdentity.Current, setup.Name, run), Self);
                worker.Tell(message);
                break;
            case Briefing briefing when run == 0:
                (run, heard) = (briefing.Run, now);
                setup.Admitted(briefing);
                setup.Download.Begin(briefing);
                FetchOrBind(now);
                break;
            case Briefing briefing when briefing.Run != run:
                Leave(new LinkEnd.Lost("the coordinator started again"));
                break;
            case Piece piece when askedForPiece is { } asked && piece.Offset == setup.Download.Wanted?.Offset:
                heard = now;
                setup.Download.Add(piece, took: now - asked);
                FetchOrBind(now);
                break;
            case StillHere:
                heard = now;
                break;
            case Study study:
                var courier = Context.ActorOf(setup.Courier(run), "courier");
                (worker, heard) = (Context.ActorOf(setup.Worker(study, courier), "worker"), now);
                break;
            case LineBroken broken:
                Leave(new LinkEnd.Lost($"the connection for results broke ({broken.Why})"));
                break;
            case Status.Failure failure:
                var why = failure.Cause.GetBaseException().Message.TrimEnd('.');
                Leave(new LinkEnd.Refused($"this worker cannot run its study: {why}"));
                break;
            case TurnedAway refusal:
                Leave(new LinkEnd.Refused(refusal.Why));
                break;
            case RunEnded ended:
                Leave(ended.IsComplete ? new LinkEnd.Complete() : new LinkEnd.Lost("the coordinator was interrupted"));
                break;
            case Interrupt:
                Leave(new LinkEnd.Lost("this worker was told to stop"));
                break;
        }
    }

    /// <summary>A piece that was lost counts as silence too. The next stay asks for it again.</summary>
    private bool IsSilent(TimeSpan now) =>
        now - (askedForPiece ?? heard) > (worker.IsNobody() ? LongestSilenceAtFirst : LongestSilence);

    private void FetchOrBind(TimeSpan now)
    {
        if (setup.Download.Wanted is { } wanted)
        {
            askedForPiece = now;
            registry.Tell(wanted, Self);
            return;
        }

        askedForPiece = null;
        var definition = setup.Download.Bytes;
        _ = Task.Run(() => setup.Bind(definition)).PipeTo(Self);
    }

    private void Leave(LinkEnd how)
    {
        worker.Tell(new Interrupt());
        registry.Tell(new Goodbye(), Self);
        setup.Ended.TrySetResult(how);
    }
}
