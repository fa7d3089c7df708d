using System.Text.Json;
using ReleaseActors.Input;
using ReleaseModels;
using ReleaseModels.Fitting;
using ReleaseModels.Keys;

namespace Benchmarks;

/// <summary>The rows of the table in docs/performance.md. Each is a ratio of two figures from this same run.</summary>
internal sealed class Measures(string root, string scratch)
{
    /// <summary>Pairs of runs alternate this many times, and the quickest of each kind counts, which takes out most of a shared machine's noise.</summary>
    private const int Rounds = 2;

    private readonly string tool = Path.Combine(root, "src/ReleaseActors/bin/Release/net10.0/ReleaseActors.dll");
    private readonly Lazy<Dictionary<string, double>> baseline = new(() => JsonSerializer.Deserialize<Dictionary<string, double>>(
        Child.Run(Environment.GetEnvironmentVariable("PYTHON") ?? "python3", Path.Combine(root, "tests/Benchmarks/baseline.py")).Output)!);

    public void Studies()
    {
        foreach (var name in (string[])["cost", "risk", "bootstrap", "other-curve", "patching"])
        {
            var run = Study(name, 2);
            var speed = JsonDocument.Parse(run.Output).RootElement.GetProperty("points").GetProperty("done").GetDouble() / run.CpuSeconds;
            var against = baseline.Value.TryGetValue(name, out var loop) ? $"{speed / loop:F0}× SciPy's {Figure.Of(loop, 3)}" : "";
            Row($"study {name}", $"{speed:N0} points per CPU second", against);
        }
    }

    public void Threads()
    {
        foreach (var name in (string[])["risk", "cost"])
        {
            var rounds = Enumerable.Range(0, Rounds).Select(_ => (
                One: Study(name, 1).Seconds,
                Two: Study(name, 2).Seconds,
                Bare: Child.Run("dotnet", Path.Combine(AppContext.BaseDirectory, "Benchmarks.dll"), "bare", Plan(name), "2").Seconds)).ToList();
            var (one, two, bare) = (rounds.Min(round => round.One), rounds.Min(round => round.Two), rounds.Min(round => round.Bare));
            Row($"actors and store, {name}", $"{two:F2} s", $"{two / bare - 1:+0.0%;-0.0%} on a bare Parallel.For's {bare:F2} s");
            Row($"two threads, {name}", $"{two:F2} s", $"{one / two:F2}× one thread's {one:F2} s");
        }
    }

    public void Fits(string folder)
    {
        var sets = Directory.GetFiles(folder, "*.csv").Select(file => DataReader.Read(file, new Settings(file, []), () => Stream.Null).History.Data).ToList();
        var (fits, began) = (0, Environment.CpuUsage.TotalTime);
        while (Environment.CpuUsage.TotalTime - began < TimeSpan.FromSeconds(3))
        {
            fits += sets.Sum(data => GrowthFitter.Rank(data).Count);
        }

        var each = (Environment.CpuUsage.TotalTime - began).TotalSeconds / fits;
        Row($"a fit, over {sets.Count} sets", $"{1000 * each:F3} ms", $"{each * baseline.Value["bootstrap"]:F2}× a point of SciPy's bootstrap");
    }

    public void Start()
    {
        var pairs = Enumerable.Range(0, 21).Select(_ => (
            Plan: Child.Run("dotnet", tool, "plan", Path.Combine(root, "examples/lee.toml")).Seconds,
            Empty: Child.Run("dotnet", Path.Combine(root, "tests/Benchmarks/Empty/bin/Release/net10.0/Empty.dll")).Seconds)).ToList();
        var (plan, empty) = (pairs.Select(pair => pair.Plan).Order().ElementAt(10), pairs.Select(pair => pair.Empty).Order().ElementAt(10));
        Row("one plan", $"{1000 * plan:F0} ms", $"{plan / empty:F1}× an empty program's {1000 * empty:F0} ms");
    }

    public void Memory()
    {
        var (small, large) = (Peak(125_000), Peak(1_250_000));
        Row("peak memory at 10⁷ points", $"{large:F0} MB", $"{large / small:F2}× the {small:F0} MB at 10⁶");

        double Peak(int samples)
        {
            var run = Study("cost", 2, "--set", $"study.samples={samples}").PeakMegabytes;
            return ((string[])["points.csv", "points.parquet"])
                .Select(file => Child.Run("dotnet", tool, "study", "export", Path.Combine(scratch, "study"), Path.Combine(scratch, "study", file)).PeakMegabytes).Append(run).Max();
        }
    }

    private static void Row(string what, string figure, string ratio) => Console.WriteLine($"{what,-27}{figure,-36}{ratio}".TrimEnd());

    private string Plan(string name) => Path.Combine(root, "tests/Benchmarks/Plans", $"{name}.toml");

    private Child Study(string name, int threads, params string[] more)
    {
        var folder = Path.Combine(scratch, "study");
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        return Child.Run("dotnet", [tool, "study", "run", Plan(name), "--out", folder, "--threads", $"{threads}", "--json", .. more]);
    }
}
