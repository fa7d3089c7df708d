using System.Diagnostics;
using Akka.Actor;
using Microsoft.Extensions.Logging;
using ReleaseActors.Cluster;
using ReleaseActors.Pipeline;
using ReleaseModels.Studies;

namespace ReleaseActors.Hosting;

/// <summary>
/// Keeps a <see cref="CoordinatorLink"/> to each run that invites this node, for as long as that run lasts. A link that
/// has ended stays too, so that a study is refused once and not at every invitation.
/// </summary>
internal sealed class WorkerLinks(StudiesSetup setup, ILogger logger) : UntypedActor, IWithTimers
{
    /// <summary>Coordinators of every version look for this name.</summary>
    public const string Name = "release-studies-worker";

    /// <summary>
    /// The size of a frame is the host's to set, on every node. This fits in the least that Akka allows, 32,000 bytes,
    /// with the paths of the two actors.
    /// </summary>
    private const int LargestPayload = 28_000;

    private readonly string worker = Akka.Cluster.Cluster.Get(Context.System).SelfAddress.HostPort();

    /// <summary>By their runs' <see cref="Reception"/>.</summary>
    private readonly Dictionary<IActorRef, IActorRef> links = [];

    private bool isStopping;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), ClusterHosting.BetweenTicks);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Invitation when !isStopping && !links.ContainsKey(Sender):
                var link = LinkTo(Sender.Path.Address);
                links[Context.Watch(Sender)] = Context.ActorOf(ActorProps.Of(() => new CoordinatorLink(link)));
                links[Sender].Forward(message);
                break;
            case Terminated stopped when links.Remove(stopped.ActorRef, out var ended):
                Context.Stop(ended);
                break;
            case Tick:
                TellLinks(message);
                break;
            case Interrupt:
                isStopping = true;
                TellLinks(message);
                Sender.Tell(new Goodbye());
                break;
        }
    }

    private LinkSetup LinkTo(Address coordinator)
    {
        // A worker of another build is turned away before it hears which study it was.
        var log = new HostLog(logger, new("", "", "of another node"));
        var (clock, binder) = (Stopwatch.StartNew(), new StudyBinder(setup.Catalogue.Bind));
        Props WorkerOf(Study study, long run, IActorRef link)
        {
            log.Joined(coordinator);
            return ActorProps.Of(() => new Worker(worker, study, setup.Threads, link, run));
        }

        var link = new LinkSetup(
            worker,
            new DefinitionDownload(LargestPayload),
            Offered: study => log = new(logger, study),
            Bind: definition => LinkSetup.BindWith(binder, definition),
            WorkerOf,
            Clock: () => clock.Elapsed)
        {
            LargestBlock = LargestPayload,
        };
        _ = LogEndAsync();
        return link;

        async Task LogEndAsync()
        {
            try
            {
                if (await link.Ended.Task.ConfigureAwait(false) is LinkEnd.Refused refused)
                {
                    log.Refused(coordinator, refused.Why);
                }
            }
            catch (Exception failure)
            {
                log.Failed(failure);
            }
        }
    }

    private void TellLinks(object message) => links.Values.ToList().ForEach(link => link.Tell(message));
}
