using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Hosting;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels;
using ReleaseModels.Studies;

namespace ReleaseActors.Hosting;

/// <summary>A <see cref="StudyRun"/> in the background, from when its folder is opened until it is free.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Its token has no timer to free.")]
internal sealed class HostedRun
{
    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource underWay = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile LiveStudy? live;

    /// <param name="system">Where it runs.</param>
    /// <param name="setup">That system's options.</param>
    /// <param name="folder">Where it is stored.</param>
    /// <param name="study">Null for the one that the folder holds.</param>
    public HostedRun(ActorSystem system, StudiesSetup setup, StudyFolder folder, ReleaseStudy? study) =>
        Ended = Task.Run(() => RunAsync(system, setup, folder, study));

    /// <summary>Gives its last status, or fails with what refused or stopped it.</summary>
    public Task<StudyStatus> Ended { get; }

    /// <summary>Ends when the run is under way, or never will be.</summary>
    public Task Opened => Task.WhenAny(underWay.Task, Ended);

    /// <summary>Whether it failed once under way, when no one may have been waiting to hear.</summary>
    public bool HasFailed => Ended.IsFaulted && underWay.Task.IsCompleted;

    /// <summary>It counts as running until the folder is free, so that the next run can follow at once.</summary>
    public async Task<StudyProgress> ProgressAsync(string folder)
    {
        await Opened.ConfigureAwait(false);
        return !Ended.IsCompleted && live?.Snapshot is { Status.State: StudyState.Running } now
            ? new(folder, now.Status, now)
            : new(folder, await Ended.ConfigureAwait(false));
    }

    /// <summary>Waits for the end, however that comes.</summary>
    public async Task CancelAsync()
    {
        await stop.CancelAsync().ConfigureAwait(false);
        await ((Task)Ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task<StudyStatus> RunAsync(
        ActorSystem system, StudiesSetup setup, StudyFolder folder, ReleaseStudy? given)
    {
        // A program's own service may start before the actors do. This one is registered last.
        var actors = ActorRegistry.For(system).GetAsync<ReleaseStudies>();
        if (await Task.WhenAny(actors, system.WhenTerminated) != actors)
        {
            throw new InvalidOperationException($"{folder.AsGiven}: the actor system stopped before the study began.");
        }

        var (definition, catalogue) = (given?.Definition ?? folder.Definition(), given?.Catalogue ?? setup.Catalogue);
        if (catalogue.Lacking(definition.Settings) is { IsEmpty: false } lacking)
        {
            throw new BadInputException(
                folder.AsGiven,
                $"the study needs what this program's options do not have: {string.Join("; ", lacking)}",
                "Add them to Costs or Curves, or start the study again with its ReleaseStudy.");
        }

        try
        {
            using var store = folder.OpenForRun(definition, stop.Token);
            var study = ReferenceEquals(store.Definition, given?.Definition)
                ? given!.Study
                : new StudyBinder(catalogue.Bind).Bind(store.Definition);
            return await RunAsync(system, setup.Threads, StudyLabel.Of(folder.Path, store.Id), study, store);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // It was cancelled while the points of earlier runs were being checked.
            return folder.Status();
        }
    }

    private async Task<StudyStatus> RunAsync(
        ActorSystem system, int threads, StudyLabel label, Study study, StudyStore store)
    {
        var log = new HostLog(HostLog.LoggerOf(system), label);
        foreach (var repair in store.Warnings)
        {
            log.Repaired(repair.Message);
        }

        var run = new StudyRun(label, study, store, log);
        live = run.Live;
        underWay.SetResult();
        try
        {
            return await run.RunAsync(system, threads, stop.Token);
        }
        catch (Exception failure)
        {
            log.Failed(failure);
            throw;
        }
        finally
        {
            live = null;
        }
    }
}
