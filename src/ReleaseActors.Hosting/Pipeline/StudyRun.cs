using Akka.Actor;
using Akka.Configuration;
using ReleaseActors.Store;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Pipeline;

/// <summary>One run of a stored study, from where the last one stopped until it is complete or interrupted.</summary>
internal sealed class StudyRun(string name, Study study, StudyStore store, IStudyLog log)
{
    /// <summary>What this process's own worker is called.</summary>
    public const string LocalWorker = "local";

    private static readonly TimeSpan BetweenTicks = TimeSpan.FromMilliseconds(250);

    /// <summary>What a dashboard polls.</summary>
    public LiveStudy Live { get; } = new(name, StatusAtStart(study, store), log);

    /// <summary>Runs in this process alone, which listens to no one.</summary>
    public async Task<StudyStatus> RunAloneAsync(int threads, Config? overrides, CancellationToken stop)
    {
        var system = Node.Start(threads, log.FromAkka, overrides);
        try
        {
            return await RunAsync(system, threads, null, stop);
        }
        finally
        {
            // All is in the store by now, so nothing waits for this.
            _ = system.Terminate();
        }
    }

    /// <param name="system">The node to run on.</param>
    /// <param name="threads">How many chains this process runs; 0 leaves the work to others.</param>
    /// <param name="started">Given the coordinating actor, so that a cluster can send workers to it.</param>
    /// <param name="stop">Interrupts the run.</param>
    public async Task<StudyStatus> RunAsync(
        ActorSystem system, int threads, Action<IActorRef>? started, CancellationToken stop)
    {
        log.Started(Live.Snapshot.Status);

        Props WorkerOf(IActorRef lender) =>
            ActorProps.Of(() => new Worker(LocalWorker, study, threads, lender)).WithDispatcher(Node.Lending);

        // The recorder shares the computing threads, so that --threads is all that the process takes.
        var setup = new RunSetup(
            Recorder: ActorProps.Of(() => new Recorder(store, Live.Publish)).WithDispatcher(Node.Compute),
            LocalWorker: threads == 0 ? null : WorkerOf,
            Watcher: Live,
            Clock: () => Live.Elapsed);
        var ended = setup.Ended.Task;
        var sensitivity = system.ActorOf(
            ActorProps.Of(() => new Sensitivity(setup)).WithDispatcher(Node.Lending), "sensitivity");
        started?.Invoke(sensitivity);
        await using (stop.Register(() => sensitivity.Tell(new Interrupt())))
        {
            while (await Task.WhenAny(ended, Task.Delay(BetweenTicks, CancellationToken.None)) != ended)
            {
                if (system.WhenTerminated.IsCompleted)
                {
                    throw new IOException("The actor system stopped. Run the same command again to go on.");
                }

                sensitivity.Tell(new Tick());
                log.Progress(Live.Refresh());
            }
        }

        if (ended.Exception?.InnerException is { } failure)
        {
            log.Failed(failure);
        }

        await ended;
        log.Ended(Live.Refresh());
        return Live.Refresh().Status;
    }

    private static StudyStatus StatusAtStart(Study study, StudyStore store)
    {
        var empty = new Summariser(store.Definition).Summary();
        return StudyStatus.Of(StudyState.Running, study.Design.Count, store.Points, store.Resumed, empty);
    }
}
