using Akka.Actor;
using Akka.Hosting;

namespace ReleaseActors.Pipeline;

/// <summary>All that one run needs. Told to the <see cref="RunSupervisor"/>, it starts that run.</summary>
/// <param name="Recorder">The actor that keeps the blocks.</param>
/// <param name="LocalWorker">
/// Makes this process's own worker, given the coordinator. Null if others do all the work.
/// </param>
/// <param name="Watcher">Hears of workers and ranges.</param>
/// <param name="Clock">The time since the run began.</param>
internal sealed record RunSetup(
    Props Recorder, Func<IActorRef, Props>? LocalWorker, IStudyWatcher? Watcher, Func<TimeSpan> Clock)
{
    /// <summary>Gives the run's <see cref="Sensitivity"/>.</summary>
    public TaskCompletionSource<IActorRef> Started { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends when the recorder has closed, or fails with what stopped the study.</summary>
    public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// The parent of every run on a node. An actor that cannot start or go on fails its own run, and no other.
/// </summary>
internal sealed class RunSupervisor : UntypedActor
{
    private readonly Dictionary<IActorRef, (RunSetup Setup, Exception? Cause)> runs = [];

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(failure =>
    {
        // Akka wraps what an actor throws as it starts.
        while (failure is ActorInitializationException or TypeLoadException && failure.InnerException is { } inner)
        {
            failure = inner;
        }

        runs[Sender] = runs[Sender] with { Cause = failure };
        return Directive.Stop;
    }, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RunSetup setup:
                Start(setup);
                break;

            // The caller closes the store next, so a run fails only once its recorder has stopped.
            case Terminated stopped when runs.Remove(stopped.ActorRef, out var run):
                run.Setup.Ended.TrySetException(run.Cause ?? new ActorKilledException("The run was stopped."));
                break;
        }
    }

    private void Start(RunSetup setup)
    {
        try
        {
            var sensitivity = Context.Watch(Context.ActorOf(ActorProps.Of(() => new Sensitivity(setup))));
            runs[sensitivity] = (setup, null);
            setup.Started.SetResult(sensitivity);
        }
        catch (Akka.Configuration.ConfigurationException failure)
        {
            setup.Started.SetException(failure);
        }
    }
}

/// <summary>Adds the pipeline to an Akka.Hosting program.</summary>
internal static class PipelineHosting
{
    /// <summary>
    /// Registers the <see cref="RunSupervisor"/>. Runs need the dispatcher <see cref="Node.Compute"/>.
    /// </summary>
    public static AkkaConfigurationBuilder WithPipeline(this AkkaConfigurationBuilder akka) =>
        akka.WithActors((system, registry, resolver) =>
            registry.Register<RunSupervisor>(system.ActorOf(resolver.Props<RunSupervisor>(), "release-studies-runs")));

    /// <returns>The run's <see cref="Sensitivity"/>.</returns>
    public static Task<IActorRef> StartRunAsync(this ActorSystem system, RunSetup setup)
    {
        ActorRegistry.For(system).Get<RunSupervisor>().Tell(setup);
        return setup.Started.Task;
    }
}
