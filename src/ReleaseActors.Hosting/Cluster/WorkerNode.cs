using System.Diagnostics;
using Akka.Actor;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using ReleaseActors.Pipeline;
using ReleaseModels;
using ReleaseModels.Studies;

namespace ReleaseActors.Cluster;

/// <summary>
/// Puts this machine to work for a coordinator until that has no more to do. A node that has been downed can never
/// rejoin an Akka cluster, so each time that it joins, it does so with a new actor system.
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
    /// <summary>Lets a worker's last words reach the wire before its actor system stops.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromMilliseconds(200);

    /// <summary>Lets a coordinator that has finished close its port, so that it is not taken for the next.</summary>
    private static readonly TimeSpan BetweenCoordinators = TimeSpan.FromSeconds(1);

    private readonly DefinitionDownload download = new();

    /// <summary>Whether it then waits for another coordinator.</summary>
    public bool Stays { get; init; }

    /// <summary>Makes the actor that solves ranges, given the study, its run and whom to tell.</summary>
    public Func<Study, long, IActorRef, Props> WorkerOf { get; init; } =
        (study, run, coordinator) => ActorProps.Of(() => new Worker(name, study, threads, coordinator, run));

    /// <exception cref="OperationCanceledException">It was told to stop first.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            switch (await ServeAsync(await search.FindAsync(stop), stop))
            {
                case LinkEnd.Refused refused:
                    throw new BadInputException(
                        $"--join {search.Address}", refused.Why, "Run the same build of release-actors on every node.");
                case LinkEnd.Lost lost:
                    log.Left(lost.Why);
                    break;
                default:
                    log.Left("it is complete");
                    if (!Stays)
                    {
                        return;
                    }

                    await Task.Delay(BetweenCoordinators, stop);
                    search.Restart();
                    break;
            }
        }
    }

    private async Task<LinkEnd> ServeAsync(ProbeAnswer answer, CancellationToken stop)
    {
        var here = listen ?? new NodeAddress(answer.From, 0);
        var calledAt = network.Advertise ?? (here.IsWildcard ? answer.From : here.Host);
        var place = new NodePlace("worker", here, calledAt, NodeAddress.HasOnlyIPv6(answer.From));
        var (clock, wasOffered) = (Stopwatch.StartNew(), false);
        void Offered(StudyLabel study)
        {
            (wasOffered, log.Study) = (true, study);
            log.Joined(search.Address.ToString(), threads);
        }

        var setup = new LinkSetup(name, download, Offered, Bind, WorkerOf, () => clock.Elapsed);
        var services = new ServiceCollection().AddSingleton(setup);
        var system = await ClusterNode.StartAsync(
            place, threads, network, log, akka => akka.WithCoordinatorLink(), services);
        try
        {
            var cluster = Akka.Cluster.Cluster.Get(system);
            cluster.Join(cluster.SelfAddress.WithHost(answer.Name.UrlHost).WithPort(answer.Name.Port));
            var link = ActorRegistry.For(system).Get<CoordinatorLink>();
            await using var interruption = stop.Register(() => link.Tell(new Interrupt()));
            await Task.WhenAny(setup.Ended.Task, system.WhenTerminated);
            setup.Ended.TrySetResult(new LinkEnd.Lost("its actor system stopped"));
            await Task.Delay(LastWords, CancellationToken.None);
            return await setup.Ended.Task;
        }
        finally
        {
            await ClusterNode.StopAsync(system);
            if (wasOffered)
            {
                search.Restart();
            }
        }
    }

    private Study Bind(byte[] definition) => LinkSetup.BindWith(binder, definition);
}
