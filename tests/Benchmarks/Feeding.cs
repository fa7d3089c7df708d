using System.Diagnostics;
using System.Text.Json;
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
        List<(double Fed, double Busy, double Cpu, double Wall, double Worker)> rounds = [];
        while (rounds.Count < Rounds)
        {
            // A machine's speed drifts, so the worker is timed on both sides.
            var (cpu, wall) = CoordinatorsTime(pace);
            var after = WorkersTime();
            var worker = (pace + after) / 2;
            rounds.Add((worker / cpu, pace / wall, cpu, wall, worker));
            pace = after;
        }

        rounds.Sort((one, other) => one.Fed.CompareTo(other.Fed));
        var middle = rounds[Rounds / 2];
        var figure = $"{1e6 * middle.Cpu:F3} µs a point, a worker {1e6 * middle.Worker:F1}";
        var against = $"a core feeds {middle.Fed:F0} threads, of {rounds[0].Fed:F0} to {rounds[^1].Fed:F0}";
        Table.Row($"coordinator, {name}", figure, against);
        against = $"{middle.Busy:F0} of {Nodes * threadsEach} threads kept busy";
        Table.Row("  in wall time", $"{1 / middle.Wall:N0} points a second", against);
    }

    private static void Kill(Process node)
    {
        node.Kill();
        node.WaitForExit();
    }

    private static JsonElement Next(Process coordinator, string kind)
    {
        while (coordinator.StandardError.ReadLine() is { } line)
        {
            var logged = JsonElement.Parse(line);
            if (logged.GetProperty("Event").GetString() == kind)
            {
                return logged;
            }
        }

        throw new InvalidOperationException("The coordinator stopped.");
    }

    /// <summary>A process's CPU seconds and the seconds that pass, for each point after a warm-up.</summary>
    private static (double Cpu, double Wall) PerPoint(Process coordinator, Process timed)
    {
        var clock = Stopwatch.StartNew();
        var first = Reading(Reading(TimeSpan.Zero).Wall + WarmUp);
        var last = Reading(first.Wall + Timed);
        var done = last.Done - first.Done;
        return ((last.Cpu - first.Cpu).TotalSeconds / done, (last.Wall - first.Wall).TotalSeconds / done);

        (long Done, TimeSpan Cpu, TimeSpan Wall) Reading(TimeSpan after)
        {
            var seen = Next(coordinator, "progress").GetProperty("Done").GetInt64();
            var isDue = seen > 0 && clock.Elapsed >= after;
            return isDue ? (seen, timed.TotalProcessorTime, clock.Elapsed) : Reading(after);
        }
    }

    private double WorkersTime() => Coordinating((coordinator, address) =>
    {
        using var worker = Start(["worker", "--join", address], threads: 2);
        worker.BeginErrorReadLine();
        try
        {
            return PerPoint(coordinator, worker).Cpu;
        }
        finally
        {
            Kill(worker);
        }
    });

    private (double Cpu, double Wall) CoordinatorsTime(double secondsForPoint)
    {
        var loaded = PlanFile.Load(plan, Endless, () => Stream.Null);
        var study = new StudyBinder(Solvers.Bind).Define(loaded.Settings, loaded.Reading?.History, []).Study;
        var solved = Batch.Solve(study, new(0, RegisteredWorker.MostPoints));
        return Coordinating((coordinator, address) =>
        {
            using var stop = new CancellationTokenSource();
            Task[] nodes = [.. Enumerable.Range(0, Nodes).Select(i =>
                StandInAsync($"stand-in-{i}", address, secondsForPoint, solved, stop.Token))];
            try
            {
                return PerPoint(coordinator, coordinator);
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

    private T Coordinating<T>(Func<Process, string, T> measure)
    {
        var folder = Path.Combine(scratch, "feeding");
        string[] run = ["study", "run", plan, "--out", folder, .. Endless.Select(set => $"--set={set}")];
        using var coordinator = Start([.. run, "--listen", "127.0.0.1:0"], threads: 0);
        try
        {
            return measure(coordinator, Next(coordinator, "listening").GetProperty("Address").GetString()!);
        }
        finally
        {
            Kill(coordinator);
            Directory.Delete(folder, recursive: true);
        }
    }

    private Process Start(string[] command, int threads) => Process.Start(
        new ProcessStartInfo("dotnet", [tool, .. command, "--key", key, "--threads", $"{threads}"])
        {
            RedirectStandardError = true,
        })!;
}
