using System.Diagnostics;
using Akka.Actor;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels;
using ReleaseModels.Studies;

namespace ReleaseActors.Cluster;

/// <summary>
/// Lends this machine to a study until that is complete. A node that has been cut off can never rejoin an Akka cluster,
/// so each stay with the coordinator has an actor system of its own.
/// </summary>
internal sealed class WorkerNode(
    string name,
    CoordinatorSearch search,
    NodeAddress? listen,
    int threads,
    Network network,
    StudyBinder binder,
    IClusterLog log)
{
    private static readonly TimeSpan BetweenTicks = TimeSpan.FromSeconds(1);

    /// <summary>Lets a worker's last words reach the wire before its actor system stops.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromMilliseconds(200);

    private readonly DefinitionDownload download = new();

    /// <summary>Makes the actor that solves ranges, given the study and whom to tell.</summary>
    public Func<Study, IActorRef, Props> WorkerOf { get; init; } =
        (study, lender) => ActorProps.Of(() => new Worker(name, study, threads, lender));

    /// <exception cref="OperationCanceledException">It was told to stop first.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            switch (await StayAsync(await search.FindAsync(stop), stop))
            {
                case LinkEnd.Refused refused:
                    throw new BadInputException(
                        $"--join {search.Address}", refused.Why, "Run the same build of release-actors on every node.");
                case LinkEnd.Lost lost:
                    log.Left(lost.Why);
                    break;
                default:
                    log.Left("it is complete");
                    return;
            }
        }
    }

    private async Task<LinkEnd> StayAsync(ProbeAnswer answer, CancellationToken stop)
    {
        var here = listen ?? new NodeAddress(answer.From, 0);
        var calledAt = network.Advertise ?? (here.IsWildcard ? answer.From : here.Host);
        var system = ClusterNode.StartWorker(here, calledAt, threads, network, log);
        var wasAdmitted = false;
        try
        {
            var cluster = Akka.Cluster.Cluster.Get(system);
            var coordinator = cluster.SelfAddress.WithHost(answer.Name.UrlHost).WithPort(answer.Name.Port);
            void Admitted(Briefing briefing)
            {
                (wasAdmitted, log.Study) = (true, briefing.Name);
                cluster.Join(coordinator);
                log.Joined(search.Address.ToString(), threads);
            }

            var clock = Stopwatch.StartNew();
            Props CourierOf(long run) => ActorProps.Of(() => new Courier(answer.Name, network.Key, run));
            var setup = new LinkSetup(name, download, Admitted, Bind, CourierOf, WorkerOf, () => clock.Elapsed);
            var givenUp = new LinkEnd.Lost("the cluster gave this worker up");
            cluster.RegisterOnMemberRemoved(() => setup.Ended.TrySetResult(givenUp));
            var link = StartLink(system, setup, coordinator);
            await using var interruption = stop.Register(() => link.Tell(new Interrupt()));
            var end = await setup.Ended.Task;
            await Task.Delay(LastWords, CancellationToken.None);
            return end;
        }
        finally
        {
            await ClusterNode.StopAsync(system);
            if (wasAdmitted)
            {
                search.Restart();
            }
        }
    }

    private static IActorRef StartLink(ActorSystem system, LinkSetup setup, Address coordinator)
    {
        var registry = system.ActorSelection(new RootActorPath(coordinator) / "user" / WorkerRegistry.Name);
        var link = system.ActorOf(ActorProps.Of(() => new CoordinatorLink(setup, registry)), "link");
        system.Scheduler.ScheduleTellRepeatedly(TimeSpan.Zero, BetweenTicks, link, new Tick(), ActorRefs.NoSender);
        return link;
    }

    private Study Bind(byte[] bytes)
    {
        var definition = DefinitionFormat.FromBytes(bytes);
        var study = binder.Bind(definition);
        return study.Columns.SequenceEqual(definition.Columns)
            ? study
            : throw new InvalidOperationException("it gives other results than the coordinator");
    }
}
