using System.CommandLine;
using System.Globalization;
using ReleaseActors.Cluster;
using ReleaseActors.Logging;
using ReleaseActors.Terminals;
using ReleaseModels;

namespace ReleaseActors.Cli;

internal sealed class WorkerCommand(Terminal terminal)
{
    /// <summary>Thirty days, which a timer can still count.</summary>
    private const int LongestWait = 30 * 24 * 3600;

    private readonly Option<string> join =
        StudyNodeOptions.Make("--join", "HOST:PORT", "Where the coordinator listens.");

    private readonly Option<string> wait =
        StudyNodeOptions.Make("--wait", "SECONDS", "Give up after this long with no coordinator. Default: never.");

    private readonly Option<bool> stay =
        new("--stay") { Description = "When a coordinator has finished, wait for the next." };

    private readonly StudyNodeOptions node = new(
        threadsHelp: "How many threads compute. Default: one for each core.",
        listenHelp: "Where this worker listens. Default: a free port, on the address that reaches the coordinator.");

    public static Command Create(Terminal terminal)
    {
        var worker = new WorkerCommand(terminal);
        const string Description = "Put this machine to work for a study or a campaign, until that is complete.";
        var command = worker.node.AddTo(new Command("worker", Description) { worker.join, worker.stay, worker.wait });
        command.SetAction((parsed, _) => Signals.RunAsync(stop => worker.RunAsync(parsed, stop)));
        return command.WithExamples(
            "worker --join 127.0.0.1:4053",
            "worker --join build-7:4053 --key cluster.key --wait 600",
            "worker --join build-7:4053 --key cluster.key --stay");
    }

    private static TimeSpan LimitOf(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds is > 0 and <= LongestWait
            ? TimeSpan.FromSeconds(seconds)
            : throw new BadInputException(
                $"--wait {text}",
                $"this is not a number of seconds above 0 and up to {Figure.Of(LongestWait)}",
                "Give one such as 600, or leave it out to wait for ever.");

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var address = StudyNodeOptions.ValueOf(parsed, join) ?? throw new BadInputException(
            "worker", "it has no coordinator", "Give --join HOST:PORT, where `study run --listen` listens.");
        var coordinator = NodeAddress.Parse("--join", address, anyPort: false);
        var network = node.Network(parsed, terminal);
        network.RequireKeyFor("--join", coordinator);
        TimeSpan? limit = StudyNodeOptions.ValueOf(parsed, wait) is { } text ? LimitOf(text) : null;
        var (listen, threads, stays) = (node.Listen(parsed), node.Threads(parsed, fewest: 1), parsed.GetValue(stay));

        // Containers on one host can share both its name and a process number.
        var name = $"{Environment.MachineName}-{Environment.ProcessId}-{Random.Shared.Next(0x10000):x4}";
        await using var log = new StudyLog(terminal, node.Logs(parsed, terminal), name);
        var search = new CoordinatorSearch(coordinator, limit, network, log);
        var worker = new WorkerNode(name, search, listen, threads, network, StudyRunner.Binder, log) { Stays = stays };
        await worker.RunAsync(stop);
        return ExitCode.Done;
    }
}
