using System.Runtime.CompilerServices;
using Akka.Actor;
using ReleaseModels;
using ReleaseModels.Studies;

namespace ReleaseActors.Hosting;

/// <summary>
/// One actor system's studies, each known by its folder. They run side by side, and any thread may call this.
/// It is also the registry's key for an actor that takes the same requests as messages from its own actor system, such
/// as <see cref="StartStudy"/>. Where a method here throws, that actor answers with a <see cref="Status.Failure"/>.
/// </summary>
public sealed class ReleaseStudies
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(250);

    private readonly Lock gate = new();

    /// <summary>By their folders' whole paths. A run that has failed stays until the next, to say why.</summary>
    private readonly Dictionary<string, HostedRun> runs = [];

    private readonly ActorSystem system;
    private readonly StudiesSetup setup;
    private bool isStopping;

    private ReleaseStudies(ActorSystem system, StudiesSetup setup) => (this.system, this.setup) = (system, setup);

    /// <summary>The studies of a system built with <see cref="ReleaseStudyHosting.WithReleaseStudies"/>.</summary>
    /// <exception cref="InvalidOperationException">It was built without.</exception>
    public static ReleaseStudies For(ActorSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        return system.Settings.Setup.Get<StudiesSetup>().HasValue
            ? system.WithExtension<Extension, ExtensionId>().Studies
            : throw new InvalidOperationException(
                $"The actor system {system.Name} has no studies. Call WithReleaseStudies on its builder, in AddAkka.");
    }

    /// <summary>
    /// Starts a study, and returns once it is under way. If the folder has the same study, or one with fewer samples,
    /// only the points that it lacks are solved.
    /// </summary>
    /// <param name="folder">Where the study is stored. It is made if it is not there.</param>
    /// <param name="study">The study.</param>
    /// <exception cref="BadInputException">The folder holds a different study, or a run is at work in it.</exception>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    /// <exception cref="InvalidOperationException">The actor system is stopping.</exception>
    public async Task<StudyProgress> StartAsync(string folder, ReleaseStudy study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return await BeginAsync(folder, study).ConfigureAwait(false);
    }

    /// <summary>The same for the study that a folder holds, which the tool may have begun.</summary>
    /// <exception cref="BadInputException">
    /// The folder has no study, a run is at work in it, or the options lack one of its cost terms or curves.
    /// </exception>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    /// <exception cref="InvalidOperationException">The actor system is stopping.</exception>
    public Task<StudyProgress> ResumeAsync(string folder) => BeginAsync(folder, study: null);

    /// <summary>
    /// Interrupts a study, and returns once its points are stored and its folder is free. It does nothing to one that
    /// this actor system is not running.
    /// </summary>
    /// <exception cref="BadInputException">The folder has no study.</exception>
    public async Task<StudyProgress> CancelAsync(string folder)
    {
        var place = new StudyFolder(folder);
        if (RunIn(place) is { } run)
        {
            await run.CancelAsync().ConfigureAwait(false);
        }

        return await ProgressAsync(place, run: null).ConfigureAwait(false);
    }

    /// <summary>
    /// A study's progress: now, and then a few times a second, up to the first that is not running. If the run fails,
    /// this throws the cause.
    /// </summary>
    /// <param name="folder">Where the study is stored.</param>
    /// <param name="stop">Ends the watching. The study goes on.</param>
    /// <exception cref="BadInputException">The folder has no study.</exception>
    public async IAsyncEnumerable<StudyProgress> WatchAsync(
        string folder, [EnumeratorCancellation] CancellationToken stop = default)
    {
        var place = new StudyFolder(folder);
        var run = RunIn(place);
        while (true)
        {
            var progress = await ProgressAsync(place, run).WaitAsync(stop).ConfigureAwait(false);
            yield return progress;
            if (!progress.IsRunning)
            {
                yield break;
            }

            var pause = Task.Delay(BetweenLooks, stop);
            await Task.WhenAny(pause, run?.Ended ?? pause).ConfigureAwait(false);
            stop.ThrowIfCancellationRequested();
        }
    }

    /// <summary>
    /// A study's points in order, read from its folder as they are asked for. While it runs, this waits for more. Of an
    /// interrupted study it gives those that <see cref="StudyProgress.Outcome"/> covers. If the run fails, this throws
    /// the cause.
    /// </summary>
    /// <param name="folder">Where the study is stored.</param>
    /// <param name="stop">Ends the reading. The study goes on.</param>
    /// <exception cref="BadInputException">The folder has no study, or is damaged.</exception>
    public async IAsyncEnumerable<StudyPoint> PointsAsync(
        string folder, [EnumeratorCancellation] CancellationToken stop = default)
    {
        var (place, next) = (new StudyFolder(folder), 0L);
        await foreach (var progress in WatchAsync(folder, stop).ConfigureAwait(false))
        {
            while (next < progress.Summarised)
            {
                var from = next;
                var points = await Task.Run(() => place.Points(from, Block.MostPoints), stop).ConfigureAwait(false);
                foreach (var point in points)
                {
                    stop.ThrowIfCancellationRequested();
                    yield return point;
                    next++;
                }

                if (next == from)
                {
                    // A run that has just resumed is still folding in what it found.
                    break;
                }
            }
        }
    }

    internal async Task<PointsRead> ReadAsync(ReadPoints request)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(request.From);
        ArgumentOutOfRangeException.ThrowIfNegative(request.Count);
        var place = new StudyFolder(request.Folder);
        await (RunIn(place)?.Opened ?? Task.CompletedTask).ConfigureAwait(false);
        PointsRead Read() => new(request.Folder, [.. place.Points(request.From, request.Count)]);
        return await Task.Run(Read).ConfigureAwait(false);
    }

    /// <summary>Interrupts every study, and starts no more.</summary>
    internal Task StopAsync()
    {
        lock (gate)
        {
            isStopping = true;
            return Task.WhenAll(runs.Values.ToList().Select(run => run.CancelAsync()));
        }
    }

    private static Task<StudyProgress> ProgressAsync(StudyFolder place, HostedRun? run) =>
        run?.ProgressAsync(place.AsGiven) ?? Task.Run(() => new StudyProgress(place.AsGiven, place.Status()));

    /// <summary>The run is listed before anything is awaited, so a request that follows at once finds it.</summary>
    private async Task<StudyProgress> BeginAsync(string folder, ReleaseStudy? study)
    {
        var place = new StudyFolder(folder);
        if (setup.Threads == 0 && !system.Settings.HasCluster)
        {
            const string Why = "it is 0, and there is no cluster to do the work";
            throw new BadInputException(nameof(setup.Threads), Why, "Give 1 or more in the options.");
        }

        HostedRun run;
        lock (gate)
        {
            if (isStopping || system.WhenTerminated.IsCompleted)
            {
                throw new InvalidOperationException($"{folder}: the actor system is stopping, so no study can start.");
            }

            if (runs.GetValueOrDefault(place.Path) is { Ended.IsCompleted: false })
            {
                throw new BadInputException(folder, "a study is running in this folder", "Watch it, or cancel it.");
            }

            runs[place.Path] = run = new(system, setup, place, study);
        }

        _ = ForgetAsync(place, run);
        return await run.ProgressAsync(folder).ConfigureAwait(false);
    }

    private async Task ForgetAsync(StudyFolder place, HostedRun run)
    {
        await ((Task)run.Ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            if (!run.HasFailed && runs.GetValueOrDefault(place.Path) == run)
            {
                runs.Remove(place.Path);
            }
        }
    }

    private HostedRun? RunIn(StudyFolder place)
    {
        lock (gate)
        {
            // Once a run is over, the folder speaks for it, and for one that was refused.
            return runs.GetValueOrDefault(place.Path) is { } run && (!run.Ended.IsCompleted || run.HasFailed)
                ? run
                : null;
        }
    }

    private sealed record Extension(ReleaseStudies Studies) : IExtension;

    private sealed class ExtensionId : ExtensionIdProvider<Extension>
    {
        public override Extension CreateExtension(ExtendedActorSystem system) =>
            new(new ReleaseStudies(system, system.Settings.Setup.Get<StudiesSetup>().Value));
    }
}
