using System.Diagnostics;
using ReleaseActors.Cluster;
using ReleaseActors.Input;
using ReleaseActors.Logging;
using ReleaseActors.Pipeline;
using ReleaseActors.Terminals;
using ReleaseModels.Solving;
using ReleaseModels.Studies;

namespace Benchmarks;

/// <summary>
/// How many worker threads a coordinator can feed, over TLS on loopback. A real worker gives the time for a point. Then
/// stand-ins with many threads send the plan's real results at that pace.
/// </summary>
internal sealed class Feeding(string name, string plan, int threadsEach, string tool, string scratch)
{
    private const int Nodes = 8;

    /// <summary>On a shared machine, one round can be a fifth off. The median counts.</summary>
    private const int Rounds = 3;

    private static readonly string[] Endless = ["study.design=latin-hypercube", "study.samples=1000000000"];

    /// <summary>
    /// After the warm-up, ranges have their size and the code that runs most has been compiled again.
    /// </summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(7), Timed = TimeSpan.FromSeconds(7);

    private readonly string key = Path.Combine(scratch, "cluster.key");

    public void Run()
    {
        Child.Run("dotnet", tool, "cluster-key", key, "--keep");
        var pace = WorkersTime();
        List<(double Fed, double Cpu, double Worker)> rounds = [];
        while (rounds.Count < Rounds)
        {
            // A machine's speed drifts, so the worker is timed on both sides.
            var cpu = CoordinatorsTime(pace);
            var after = WorkersTime();
            var worker = (pace + after) / 2;
            rounds.Add((worker / cpu, cpu, worker));
            pace = after;
        }

        rounds.Sort((one, other) => one.Fed.CompareTo(other.Fed));
        var middle = rounds[Rounds / 2];
        var figure = $"{1e6 * middle.Cpu:F3} µs a point, a worker {1e6 * middle.Worker:F1}";
        var against = $"a core feeds {middle.Fed:F0} threads, of {rounds[0].Fed:F0} to {rounds[^1].Fed:F0}";
        Table.Row($"coordinator, {name}", figure, against);
    }

    /// <summary>A process's CPU seconds for each point after a warm-up.</summary>
    private static double PerPoint(ToolProcess coordinator, Process timed)
    {
        var clock = Stopwatch.StartNew();
        var first = Reading(Reading(TimeSpan.Zero).Wall + WarmUp);
        var last = Reading(first.Wall + Timed);
        return (last.Cpu - first.Cpu).TotalSeconds / (last.Done - first.Done);

        (long Done, TimeSpan Cpu, TimeSpan Wall) Reading(TimeSpan after)
        {
            var seen = coordinator.Next("progress").GetProperty("Done").GetInt64();
            var isDue = seen > 0 && clock.Elapsed >= after;
            return isDue ? (seen, timed.TotalProcessorTime, clock.Elapsed) : Reading(after);
        }
    }

    private double WorkersTime() => Coordinating((coordinator, address) =>
    {
        using var worker = new ToolProcess(tool, ["worker", "--join", address, "--key", key, "--threads", "2"], false);
        return PerPoint(coordinator, worker.Process);
    });

    private double CoordinatorsTime(double secondsForPoint)
    {
        var loaded = PlanFile.Load(plan, Endless, () => Stream.Null);
        var study = new StudyBinder(Solvers.Bind).Define(loaded.Settings, loaded.Reading?.History, []).Study;
        var solved = Batch.Solve(study, new(0, RegisteredWorker.MostSent));
        return Coordinating((coordinator, address) =>
        {
            using var stop = new CancellationTokenSource();
            Task[] nodes = [.. Enumerable.Range(0, Nodes).Select(i =>
                StandInAsync($"stand-in-{i}", address, secondsForPoint, solved, stop.Token))];
            try
            {
                return PerPoint(coordinator, coordinator.Process);
            }
            finally
            {
                stop.Cancel();
                Task.WhenAll(nodes).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            }
        });
    }

    private async Task StandInAsync(
        string worker, string address, double secondsForPoint, Block solved, CancellationToken stop)
    {
        using var ownKey = ClusterKey.Load(key);
        var network = new Network(ownKey, null, null);
        var silent = new Terminal(TextWriter.Null, TextWriter.Null, () => Stream.Null);
        await using var log = new StudyLog(silent, new(), worker);
        var search = new CoordinatorSearch(NodeAddress.Parse("--join", address, anyPort: false), null, network, log);
        var node = new WorkerNode(worker, search, null, threads: 1, network, new(Solvers.Bind), log)
        {
            WorkerOf = (_, run, coordinator) =>
                ActorProps.Of(() => new StandIn(worker, threadsEach, secondsForPoint, solved, run, coordinator)),
        };
        await node.RunAsync(stop);
    }

    private T Coordinating<T>(Func<ToolProcess, string, T> measure)
    {
        var folder = Path.Combine(scratch, "feeding");
        string[] run = ["study", "run", plan, "--out", folder, .. Endless.Select(set => $"--set={set}")];
        string[] listen = ["--listen", "127.0.0.1:0", "--key", key, "--threads", "0"];
        try
        {
            using var coordinator = new ToolProcess(tool, [.. run, .. listen]);
            return measure(coordinator, coordinator.Next("listening").GetProperty("Address").GetString()!);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
