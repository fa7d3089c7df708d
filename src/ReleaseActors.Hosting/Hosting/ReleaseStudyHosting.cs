using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Hosting;
using ReleaseActors.Cluster;
using ReleaseActors.Pipeline;
using ReleaseModels;
using ReleaseModels.Solving;

namespace ReleaseActors.Hosting;

/// <summary>Adds release studies to an Akka.Hosting program.</summary>
public static class ReleaseStudyHosting
{
    private const int MostThreads = 1024;

    /// <summary>
    /// Lets the program run studies, through <see cref="ReleaseStudies.For"/> or the actor that is registered as
    /// <see cref="ReleaseStudies"/>. In a cluster, all members that call this work for each other's studies. It adds
    /// the dispatcher <c>release-actors.compute</c> and a serializer for its own messages, and sets nothing else.
    /// </summary>
    /// <exception cref="BadInputException">An option is bad.</exception>
    /// <exception cref="InvalidOperationException">It has been called on this builder before.</exception>
    public static AkkaConfigurationBuilder WithReleaseStudies(
        this AkkaConfigurationBuilder builder, ReleaseStudyOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        if (builder.Configuration is { HasValue: true, Value: var settings } && settings.HasPath(WireFormat.Key))
        {
            throw new InvalidOperationException($"Call {nameof(WithReleaseStudies)} once for an actor system.");
        }

        var setup = SetupOf(options ?? new());
        return builder
            .AddSetup(setup)
            .AddHocon(Node.ComputeSettings(Math.Max(1, setup.Threads)), HoconAddMode.Append)
            .AddHocon(WireFormat.Settings(), HoconAddMode.Append)
            .WithPipeline()
            .WithActors((system, registry) => StartActors(system, registry, setup));
    }

    private static StudiesSetup SetupOf(ReleaseStudyOptions options) => options.Threads is >= 0 and <= MostThreads
        ? new(options.Threads, new(options.Costs, options.Curves))
        : throw new BadInputException(
            nameof(options.Threads), $"it is {options.Threads}", $"Give a number from 0 to {MostThreads}.");

    private static void StartActors(ActorSystem system, IActorRegistry registry, StudiesSetup setup)
    {
        var (studies, shutdown) = (ReleaseStudies.For(system), CoordinatedShutdown.Get(system));
        if (system.Settings.HasCluster)
        {
            var logger = HostLog.LoggerOf(system);
            var recruiter = system.ActorOf(ActorProps.Of(() => new Recruiter(logger)), "release-studies-recruiter");
            system.EventStream.Subscribe(recruiter, typeof(RunStarted));
            if (setup.Threads > 0)
            {
                var links = system.ActorOf(ActorProps.Of(() => new WorkerLinks(setup, logger)), WorkerLinks.Name);
                AtServiceStop("leave-release-studies", () => links.Ask(new Interrupt()));
            }
        }

        AtServiceStop("stop-release-studies", studies.StopAsync);
        var gateway = system.ActorOf(ActorProps.Of(() => new StudyGateway(studies)), "release-studies");
        registry.Register<ReleaseStudies>(gateway);

        void AtServiceStop(string name, Func<Task> stop) =>
            shutdown.AddTask(CoordinatedShutdown.PhaseServiceStop, name, async () =>
            {
                await stop().ConfigureAwait(false);
                return Akka.Done.Instance;
            });
    }
}

/// <summary>A node's checked options, which its actor system keeps.</summary>
internal sealed class StudiesSetup(int threads, ModelCatalogue catalogue) : Setup
{
    public int Threads => threads;

    /// <summary>The program's own cost terms and curves.</summary>
    public ModelCatalogue Catalogue => catalogue;
}
