using Akka.Actor;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;

namespace ReleaseActors.Cluster;

/// <summary>
/// The coordinator's actor that workers talk to. It offers each run in turn to the members of its own build, and passes
/// on to that run what they say, and that they are gone.
/// </summary>
internal sealed class Reception(IStudyLog log) : UntypedActor
{
    /// <summary>Workers of every version look for this name, if only to be turned away.</summary>
    public const string Name = "reception";

    private readonly HashSet<Address> members = [];

    /// <summary>Each worker's <see cref="CoordinatorLink"/>, by the worker's name.</summary>
    private readonly Dictionary<string, IActorRef> links = [];

    private readonly BlockFragments fragments = new();

    private Run? run;
    private (CoordinatorLeaving Notice, IActorRef Asker)? leaving;

    /// <summary>A run that has lost its workers' only door must not wait for them. The next may have them.</summary>
    protected override void PreRestart(Exception reason, object message)
    {
        ((message as RunStarted)?.Sensitivity ?? run?.Sensitivity)?.Tell(Kill.Instance);
        members.ToList().ForEach(member => Self.Tell(new NodeJoined(member, IsCoordinator: false)));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RangeSolved:
                run?.Sensitivity.Forward(message);
                break;
            case BlockFragment fragment when fragments.Add(Sender.Path.Address, fragment) is { } solved:
                run?.Sensitivity.Forward(solved);
                break;
            case WorkWanted wanted when wanted.Run == run?.Offer.Run && IsSender(wanted.Worker):
                run.Sensitivity.Forward(wanted);
                break;
            case Hello hello when hello.Version != BuildIdentity.Current:
                TurnAway(hello);
                break;
            case Hello when leaving is { } going:
                Sender.Tell(going.Notice);
                break;
            case Hello hello when members.Contains(Sender.Path.Address):
                Admit(hello);
                break;
            case ChunkWanted wanted when run?.ChunkFor(wanted) is { } chunk:
                Sender.Tell(chunk);
                break;
            case OfferDeclined declined:
                log.WorkerRefused(declined.Worker, declined.Why);
                break;
            case Goodbye:
                Forget(Sender.Path.Address, "it left");
                break;
            case NodeJoined node:
                members.Add(node.Address);
                break;
            case NodeLost node:
                members.Remove(node.Address);
                Forget(node.Address, "it fell silent");
                break;
            case RunStarted started:
                Offer(started);
                break;
            case Terminated stopped when stopped.ActorRef.Equals(run?.Sensitivity):
                run = null;
                break;
            case CoordinatorLeaving notice:
                leaving = (notice, Sender);
                TellAll(notice);
                AnswerIfAllHaveGone();
                break;
        }
    }

    private bool IsSender(string worker) => links.GetValueOrDefault(worker)?.Path.Address == Sender.Path.Address;

    private void TurnAway(Hello hello)
    {
        var why = $"the worker is version {hello.Version}, and the coordinator is version {BuildIdentity.Current}";
        log.WorkerRefused(hello.Worker, why);
        Sender.Tell(new TurnedAway(why));
    }

    private void Admit(Hello hello)
    {
        links[hello.Worker] = Sender;
        if (run is not null && hello.Run != run.Offer.Run)
        {
            Sender.Tell(run.Offer);
        }
    }

    private void Offer(RunStarted started)
    {
        var definition = DefinitionFormat.ToBytes(started.Definition);
        var offer = StudyOffer.Of(run: Random.Shared.NextInt64(1, long.MaxValue), started.Label, definition);
        run = new(offer, definition, Context.Watch(started.Sensitivity));
        TellAll(offer);
    }

    private void Forget(Address node, string why)
    {
        fragments.Forget(node);
        foreach (var (worker, _) in links.Where(link => link.Value.Path.Address == node).ToList())
        {
            links.Remove(worker);
            run?.Sensitivity.Tell(new WorkerLost(worker, why));
        }

        AnswerIfAllHaveGone();
    }

    private void TellAll(object message)
    {
        foreach (var link in links.Values)
        {
            link.Tell(message);
        }
    }

    private void AnswerIfAllHaveGone()
    {
        if (links.Count == 0)
        {
            leaving?.Asker.Tell(new Goodbye());
        }
    }

    private sealed record Run(StudyOffer Offer, byte[] Definition, IActorRef Sensitivity)
    {
        public DefinitionChunk? ChunkFor(ChunkWanted wanted) =>
            wanted is { Offset: >= 0, Length: > 0 }
            && wanted.Length <= Definition.Length - wanted.Offset
            && wanted.Run == Offer.Run
                ? new(wanted.Offset, Definition.AsMemory(wanted.Offset, wanted.Length))
                : null;
    }
}
