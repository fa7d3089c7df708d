using Akka.Actor;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Cluster;

/// <summary>Runs a study as the first node of a cluster.</summary>
internal sealed class Coordinator(NodeAddress listen, int threads, Network network, IClusterLog log)
{
    private static readonly TimeSpan BetweenTicks = TimeSpan.FromSeconds(1);

    /// <summary>
    /// How long the end of a run waits for workers that are still heard. One that misses the end of a complete study
    /// would go on waiting for it, so slow ones get longer then.
    /// </summary>
    private static readonly TimeSpan FarewellIfComplete = TimeSpan.FromSeconds(30), Farewell = TimeSpan.FromSeconds(3);

    public async Task<StudyStatus> RunAsync(StudyRun run, StudyDefinition definition, CancellationToken stop)
    {
        var bytes = DefinitionFormat.ToBytes(definition);
        var briefing = Briefing.Of(run: Random.Shared.NextInt64(1, long.MaxValue), log.Study, bytes);
        var setup = new RegistrySetup(briefing, bytes, log, () => run.Live.Elapsed);

        // One more thread than chains, so that workers' blocks are stored without waiting behind this node's own.
        var calledAt = network.Advertise ?? (listen.IsWildcard ? NodeAddress.OfThisMachine() : listen.Host);
        using var doorway = ClusterNode.OpenPort(listen);
        var system = ClusterNode.StartCoordinator(doorway, calledAt, threads + 1, network, log);
        IActorRef registry = ActorRefs.Nobody;
        void Started(IActorRef sensitivity) => registry = Open(system, doorway, setup, sensitivity);
        try
        {
            var status = await run.RunAsync(system, threads, Started, stop);
            var isComplete = status.State == StudyState.Complete;
            registry.Tell(new RunEnded(isComplete));
            var patience = Task.Delay(isComplete ? FarewellIfComplete : Farewell, CancellationToken.None);
            await Task.WhenAny(setup.AllGone.Task, patience);
            return status;
        }
        finally
        {
            await ClusterNode.StopAsync(system);
        }
    }

    private IActorRef Open(ActorSystem system, Doorway doorway, RegistrySetup setup, IActorRef sensitivity)
    {
        var cluster = Akka.Cluster.Cluster.Get(system);
        cluster.Join(cluster.SelfAddress);
        var registry = system.ActorOf(ActorProps.Of(() => new WorkerRegistry(setup)), WorkerRegistry.Name);
        system.Scheduler.ScheduleTellRepeatedly(BetweenTicks, BetweenTicks, registry, new Tick(), ActorRefs.NoSender);
        doorway.Open(new ResultDesk(system, sensitivity, network.Key, setup.Briefing.Run).TakeAsync);
        log.Listening($"{cluster.SelfAddress.Host}:{cluster.SelfAddress.Port}");
        return registry;
    }
}
