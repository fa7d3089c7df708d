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
/// How many worker threads a coordinator can feed, on the campaign example, over TLS on loopback. A real worker gives
/// the time for a point. Then stand-ins with many threads send the campaign's real results at that pace.
/// </summary>
internal sealed class Feeding(string root, string tool, string scratch)
{
    private const int Nodes = 8, ThreadsEach = 16;

    /// <summary>On a shared machine, one round can be a fifth off. The median counts.</summary>
    private const int Rounds = 5;

    /// <summary>After the warm-up, the pools are full and the code that runs most has been compiled again.</summary>
    private const long WarmUp = 45_000_000, Timed = 80_000_000;

    private static readonly Target Workers = new(100, 1000, "");

    private readonly string key = Path.Combine(scratch, "cluster.key"), plan = Path.Combine(scratch, "feeding.toml");

    public void Run()
    {
        var campaign = File.ReadAllText(Path.Combine(root, "examples/study-campaign.toml"));
        File.WriteAllText(plan, campaign.Replace("\"sobol\"", "\"latin-hypercube\"").Replace("262144", "1000000000"));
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
        var against = $"feeds {middle.Fed:F0} threads, of {rounds[0].Fed:F0} to {rounds[^1].Fed:F0}";
        Table.Row("coordinator, one core", figure, against, middle.Fed, Workers);

        rounds.Sort((one, other) => one.Busy.CompareTo(other.Busy));
        middle = rounds[Rounds / 2];
        against = $"{middle.Busy:F0} of {Nodes * ThreadsEach} busy, of {rounds[0].Busy:F0} to {rounds[^1].Busy:F0}";
        Table.Row("coordinator and its disk", $"{1 / middle.Wall:N0} points a second", against, middle.Busy, Workers);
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

    /// <summary>A process's CPU seconds and the seconds that pass, for each point after some to warm up with.</summary>
    private static (double Cpu, double Wall) PerPoint(Process coordinator, Process timed, long warmUp, long points)
    {
        var clock = Stopwatch.StartNew();
        var first = Reading(warmUp);
        var last = Reading(first.Done + points);
        var done = last.Done - first.Done;
        return ((last.Cpu - first.Cpu).TotalSeconds / done, (last.Wall - first.Wall).TotalSeconds / done);

        (long Done, TimeSpan Cpu, TimeSpan Wall) Reading(long least)
        {
            var seen = Next(coordinator, "progress").GetProperty("Done").GetInt64();
            return seen >= least ? (seen, timed.TotalProcessorTime, clock.Elapsed) : Reading(least);
        }
    }

    private double WorkersTime() => Coordinating((coordinator, address) =>
    {
        using var worker = Start(["worker", "--join", address], threads: 2);
        worker.BeginErrorReadLine();
        try
        {
            return PerPoint(coordinator, worker, warmUp: 400_000, points: 800_000).Cpu;
        }
        finally
        {
            Kill(worker);
        }
    });

    private (double Cpu, double Wall) CoordinatorsTime(double secondsForPoint)
    {
        var loaded = PlanFile.Load(plan, [], () => Stream.Null);
        var study = new StudyBinder(Solvers.Bind).Define(loaded.Settings, null, []).Study;
        Block[] solved = [.. Enumerable.Range(0, 4).Select(i =>
            Batch.Solve(study, new(i * Borrower.MostSent, (i + 1) * Borrower.MostSent)))];
        return Coordinating((coordinator, address) =>
        {
            using var stop = new CancellationTokenSource();
            Task[] nodes = [.. Enumerable.Range(0, Nodes).Select(i =>
                StandInAsync($"stand-in-{i}", address, secondsForPoint, solved, stop.Token))];
            try
            {
                return PerPoint(coordinator, coordinator, WarmUp, Timed);
            }
            finally
            {
                stop.Cancel();
                Task.WhenAll(nodes).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            }
        });
    }

    private async Task StandInAsync(
        string name, string address, double secondsForPoint, Block[] solved, CancellationToken stop)
    {
        using var ownKey = ClusterKey.Load(key);
        var network = new Network(ownKey, null, null);
        var silent = new Terminal(TextWriter.Null, TextWriter.Null, () => Stream.Null);
        await using var log = new StudyLog(silent, new(), name, "");
        var search = new CoordinatorSearch(NodeAddress.Parse("--join", address, anyPort: false), null, network, log);
        var node = new WorkerNode(name, search, null, threads: 1, network, new(Solvers.Bind), log)
        {
            WorkerOf = (_, lender) =>
                ActorProps.Of(() => new StandIn(name, ThreadsEach, secondsForPoint, solved, lender)),
        };
        await node.RunAsync(stop);
    }

    private T Coordinating<T>(Func<Process, string, T> measure)
    {
        var folder = Path.Combine(scratch, "feeding");
        using var coordinator = Start(["study", "run", plan, "--out", folder, "--listen", "127.0.0.1:0"], threads: 0);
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
