using Akka.Actor;
using ReleaseActors.Store;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Pipeline;

/// <summary>On the event stream: a run has begun, which other nodes may work for until its actor stops.</summary>
internal sealed record RunStarted(StudyLabel Label, StudyDefinition Definition, IActorRef Sensitivity);

/// <summary>One run of a stored study, from where the last one stopped until it is complete or interrupted.</summary>
internal sealed class StudyRun(StudyLabel label, Study study, StudyStore store, IStudyLog log)
{
    /// <summary>What this process's own worker is called.</summary>
    public const string LocalWorker = "local";

    private static readonly TimeSpan BetweenTicks = TimeSpan.FromMilliseconds(250);

    /// <summary>What a dashboard polls.</summary>
    public LiveStudy Live { get; } = new(label.Name, StatusAtStart(study, store), log);

    /// <param name="system">Any that was built with <see cref="PipelineHosting.WithPipeline"/>.</param>
    /// <param name="threads">How many chains this process runs; 0 leaves the work to others.</param>
    /// <param name="stop">Interrupts the run.</param>
    public async Task<StudyStatus> RunAsync(ActorSystem system, int threads, CancellationToken stop)
    {
        log.Started(Live.Snapshot.Status);
        Props WorkerOf(IActorRef coordinator) =>
            ActorProps.Of(() => new Worker(LocalWorker, study, threads, coordinator));

        // The recorder shares the computing threads, so that --threads is all that the process takes.
        var setup = new RunSetup(
            Recorder: ActorProps.Of(() => new Recorder(store, Live.Publish, study)).WithDispatcher(Node.Compute),
            LocalWorker: threads == 0 ? null : WorkerOf,
            Watcher: Live,
            Clock: () => Live.Elapsed);
        var (started, ended) = (system.StartRunAsync(setup), setup.Ended.Task);
        var sensitivity = await Task.WhenAny(started, system.WhenTerminated) == started
            ? await started
            : throw SystemStopped();
        system.EventStream.Publish(new RunStarted(label, store.Definition, sensitivity));
        await using (stop.Register(() => sensitivity.Tell(new Interrupt())))
        {
            while (await Task.WhenAny(ended, Task.Delay(BetweenTicks, CancellationToken.None)) != ended)
            {
                if (system.WhenTerminated.IsCompleted)
                {
                    throw SystemStopped();
                }

                sensitivity.Tell(new Tick());
                log.Progress(Live.Refresh());
            }
        }

        await ended;
        log.Ended(Live.Refresh(), store.Definition);
        return Live.Refresh().Status;
    }

    private static IOException SystemStopped() => new("The actor system stopped. Run the study again to go on.");

    private static StudyStatus StatusAtStart(Study study, StudyStore store)
    {
        var empty = new Summariser(store.Definition, study).Summary();
        return StudyStatus.Of(StudyState.Running, study.Design.Count, store.Points, store.Resumed, empty);
    }
}
