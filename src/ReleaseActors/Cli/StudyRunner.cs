using System.CommandLine;
using Akka.Actor;
using Akka.Configuration;
using ReleaseActors.Cluster;
using ReleaseActors.Dashboard;
using ReleaseActors.Logging;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Deciding;

namespace ReleaseActors.Cli;

/// <summary>
/// Runs one command's studies in turn, on one actor system with its workers, log and live page. Each of those starts
/// when it is first needed, so a plan that is refused has started none.
/// </summary>
internal sealed class StudyRunner : IAsyncDisposable
{
    private readonly Terminal terminal;
    private readonly NodeAddress? listen;
    private readonly Network network;
    private readonly int threads;
    private ActorSystem? system;
    private StudyLog? log;

    private StudyRunner(Terminal terminal, ParseResult parsed, StudyRunOptions all)
    {
        var options = all.Node;
        (Sets, AsJson) = (parsed.GetValue(all.Sets) ?? [], parsed.GetValue(all.Json));
        (this.terminal, listen, network) = (terminal, options.Listen(parsed), options.Network(parsed, terminal));
        (threads, Targets) = (options.Threads(parsed, fewest: listen is null ? 1 : 0), options.Logs(parsed, terminal));
    }

    public static StudyBinder Binder { get; } = new(Solvers.Bind);

    public string[] Sets { get; }

    public bool AsJson { get; }

    public LogTargets Targets { get; }

    public StudyLog Log => log ??= new(terminal, Targets, Environment.MachineName);

    public LivePage? Page { get; private set; }

    /// <summary>Checks the options, and takes the live page's port.</summary>
    public static async Task<StudyRunner> StartAsync(Terminal terminal, ParseResult parsed, StudyRunOptions options)
    {
        var runner = new StudyRunner(terminal, parsed, options);
        if (StudyNodeOptions.ValueOf(parsed, options.Dashboard) is { } text)
        {
            var address = NodeAddress.Parse(options.Dashboard.Name, text, anyPort: true);
            var token = Environment.GetEnvironmentVariable(Access.TokenVariable)?.Trim();
            runner.Page = await LivePage.StartAsync(address, token, runner.network.Advertise);
        }

        return runner;
    }

    public static int ExitCodeOf(StudyStatus status) =>
        status.State != StudyState.Complete ? ExitCode.Interrupted
        : status.Summary.Decision?.Status is StudyDecision.Infeasible or StudyDecision.Unending ? ExitCode.NoAnswer
        : ExitCode.Done;

    /// <summary>Runs a command's only study, and prints its summary.</summary>
    public async Task<int> RunOneAsync(string folder, StudyDefinition definition, Study? bound, CancellationToken stop)
    {
        StudyStatus status;
        using (var store = Open(folder, definition, stop))
        {
            status = await RunAsync(store, ReferenceEquals(store.Definition, definition) ? bound : null, stop);
            var summary = status.Summary with { Warnings = [.. store.Warnings, .. status.Summary.Warnings] };
            status = status with { Summary = summary };
        }

        await EndAsync(isComplete: status.State == StudyState.Complete);
        StudyStatusCommand.Print(terminal, status, definition.History, AsJson);
        return ExitCodeOf(status);
    }

    /// <summary>Opens a study's folder, and makes it the one that events are about.</summary>
    public StudyStore Open(string folder, StudyDefinition definition, CancellationToken stop)
    {
        var events = Log;
        events.Study = events.Campaign is null ? null : StudyLabel.Of(folder, id: "");
        var store = StudyStore.Open(folder, definition, stop);
        events.Study = StudyLabel.Of(folder, store.Id);
        foreach (var repair in store.Warnings)
        {
            events.Repaired(repair.Message);
        }

        return store;
    }

    /// <summary>Starts the actors, and listens for workers if asked to.</summary>
    public async Task<ActorSystem> StartActorsAsync() => system ??= listen is null
        ? await Node.StartAsync(threads, Log.FromAkka, network.Overrides, akka => akka.WithPipeline())
        : await CoordinatorNode.StartAsync(listen, threads, network, Log);

    /// <param name="store">From <see cref="Open"/>.</param>
    /// <param name="bound">The stored definition's study, if the caller has it.</param>
    /// <param name="stop">Interrupts the run.</param>
    public async Task<StudyStatus> RunAsync(StudyStore store, Study? bound, CancellationToken stop)
    {
        var run = new StudyRun(Log.Study!, bound ?? Binder.Bind(store.Definition), store, Log);
        Page?.Show(() => run.Live.Snapshot, store.Definition, terminal.Error);
        var actors = await StartActorsAsync();
        try
        {
            return await run.RunAsync(actors, threads, stop);
        }
        catch (Exception failure) when (network.Overrides is { } config && IsOfSettings(failure))
        {
            throw config.Refusal(failure);
        }
        catch (Exception failure) when (Log.Campaign is null)
        {
            // A campaign tells of its studies' failures itself, wherever they arise.
            Log.Failed(FailureWords.Of(failure));
            throw;
        }
    }

    /// <summary>Sends the last events, and tells the workers whether there may be more to do.</summary>
    public async Task EndAsync(bool isComplete)
    {
        var (actors, page, events) = (system, Page, log);
        (system, Page, log) = (null, null, null);
        await using (page)
        await using (events)
        {
            if (actors is not null && listen is not null)
            {
                await CoordinatorNode.StopAsync(actors, isComplete);
            }
            else
            {
                // All is in the store by now, so nothing waits for this.
                _ = actors?.Terminate();
            }
        }
    }

    public async ValueTask DisposeAsync() => await EndAsync(isComplete: false);

    private static bool IsOfSettings(Exception? failure) =>
        failure is ConfigurationException || (failure is not null && IsOfSettings(failure.InnerException));
}
