using System.Text.Json;
using ReleaseActors.Input;
using ReleaseModels.Fitting;
using ReleaseModels.Keys;
using static Benchmarks.Table;

namespace Benchmarks;

/// <summary>The rows of the table in docs/performance.md. Each is a ratio of two figures from this same run.</summary>
internal sealed class Measures(string root, string scratch)
{
    /// <summary>Each plan in Plans, with the baseline's loop that it is held against, if there is one.</summary>
    public static readonly OrderedDictionary<string, string?> Studies = new()
    {
        ["cost"] = "cost",
        ["risk"] = "risk",
        ["bootstrap"] = "bootstrap",
        ["mixed-risk"] = "risk",
        ["quantiles"] = "risk",
        ["calibrated"] = "risk",
        ["calibrated-limit"] = "risk",
        ["other-curve"] = null,
        ["patching"] = null,
    };

    /// <summary>
    /// Runs alternate this many times, and the quickest of each kind counts, which takes out most of a shared machine's
    /// noise.
    /// </summary>
    private const int Rounds = 2;

    /// <summary>The overhead is a small gap between noisy times, so it is the median of this many pairs.</summary>
    private const int Pairs = 11;

    private const int Starts = 21;

    private readonly string tool = Path.Combine(root, "src/ReleaseActors/bin/Release/net10.0/ReleaseActors.dll");
    private readonly string folder = Path.Combine(scratch, "study");

    /// <summary>SciPy's points per CPU second on one of its three loops, as of now.</summary>
    public double Baseline(string loop)
    {
        var python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
        return double.Parse(Child.Run(python, Path.Combine(root, "tests/Benchmarks/baseline.py"), loop).Output);
    }

    /// <summary>The baseline is timed just before and just after, since a machine's speed drifts.</summary>
    public void Speed(string study)
    {
        var loop = Studies[study];
        var before = loop is null ? 0 : Baseline(loop);
        var run = Study(study, threads: 2);
        using var summary = JsonDocument.Parse(run.Output);
        var points = summary.RootElement.GetProperty("points").GetProperty("done").GetDouble();
        var speed = points / run.CpuSeconds;
        var (what, figure) = ($"study {study}", $"{points:N0} points, {speed:N0} per CPU second");
        if (loop is null)
        {
            Row(what, figure, "");
            return;
        }

        var baseline = (before + Baseline(loop)) / 2;
        Row(what, figure, $"{speed / baseline:F1}× SciPy's {baseline:N0} on {loop}");
    }

    public void ActorsAndStore()
    {
        var self = Path.Combine(AppContext.BaseDirectory, "Benchmarks.dll");
        var pairs = Enumerable.Range(0, Pairs)
            .Select(_ => Child.RunInTurns("dotnet", NewStudy("cost", threads: 2), [self, "bare", Plan("cost"), "2"]))
            .ToList();
        double[] more = [.. pairs.Select(pair => 100 * (pair.One.CpuSeconds / pair.Other.CpuSeconds - 1)).Order()];
        var figure = $"{more[Pairs / 2]:+0.0;-0.0}%, of pairs from {more[0]:+0;-0}% to {more[^1]:+0;-0}%";
        var against = $"a bare Parallel.For's {pairs.Average(pair => pair.Other.CpuSeconds):F2} CPU s";
        Row("actors and store, cost", figure, against);
    }

    public void Threads()
    {
        foreach (var name in (string[])["risk", "cost"])
        {
            var (ones, twos) = Alternate(() => Study(name, threads: 1), () => Study(name, threads: 2));
            var (one, two) = (ones.Min(run => run.Seconds), twos.Min(run => run.Seconds));
            Row($"two threads, {name}", $"{two:F2} s", $"{one / two:F2}× one thread's {one:F2} s");
        }
    }

    public void Coordinator()
    {
        var cheap = Path.Combine(root, "examples/study-campaign.toml");
        new Feeding("cheap points", cheap, threadsEach: 16, tool, scratch).Run();
        new Feeding("calibrated-limit", Plan("calibrated-limit"), threadsEach: 256, tool, scratch).Run();
    }

    public void Campaign() => CampaignMemory.Run(Path.Combine(root, "examples/study-sobol.toml"), tool, scratch);

    public void Fits(string dataFolder)
    {
        var sets = Directory.GetFiles(dataFolder, "*.csv")
            .Select(file => DataReader.Read(file, new Settings(file, []), () => Stream.Null).History.Data)
            .ToList();
        var (fits, began) = (0, Environment.CpuUsage.TotalTime);
        while (Environment.CpuUsage.TotalTime - began < TimeSpan.FromSeconds(3))
        {
            fits += sets.Sum(data => GrowthFitter.Rank(data).Count);
        }

        var each = (Environment.CpuUsage.TotalTime - began).TotalSeconds / fits;
        var against = $"{each * Baseline("bootstrap"):F2}× a point of SciPy's bootstrap";
        Row($"a fit, over {sets.Count} sets", $"{1000 * each:F3} ms", against);
    }

    public void Start()
    {
        var emptyProgram = Path.Combine(root, "tests/Benchmarks/Empty/bin/Release/net10.0/Empty.dll");
        List<double> plans = [], empties = [];
        for (var start = 0; start < Starts; start++)
        {
            plans.Add(Child.Run("dotnet", tool, "plan", Path.Combine(root, "examples/lee.toml")).Seconds);
            empties.Add(Child.Run("dotnet", emptyProgram).Seconds);
        }

        var (plan, empty) = (plans.Order().ElementAt(Starts / 2), empties.Order().ElementAt(Starts / 2));
        Row("one plan", $"{1000 * plan:F0} ms", $"{plan / empty:F1}× an empty program's {1000 * empty:F0} ms");
    }

    public void Memory()
    {
        var (small, large) = (Peak(125_000), Peak(1_250_000));
        Row("peak memory at 10⁷ points", $"{large:F0} MB", $"{large / small:F2}× the {small:F0} MB at 10⁶");

        double Peak(int samples)
        {
            var run = Study("cost", threads: 2, "--set", $"study.samples={samples}");
            return Math.Max(run.PeakMegabytes, Math.Max(Export("points.csv"), Export("points.parquet")));
        }

        double Export(string file) =>
            Child.Run("dotnet", tool, "study", "export", folder, Path.Combine(folder, file)).PeakMegabytes;
    }

    private static (List<Child> Ones, List<Child> Others) Alternate(Func<Child> one, Func<Child> other)
    {
        var rounds = Enumerable.Range(0, Rounds).Select(_ => (One: one(), Other: other())).ToList();
        return (rounds.ConvertAll(round => round.One), rounds.ConvertAll(round => round.Other));
    }

    private string Plan(string name) => Path.Combine(root, "tests/Benchmarks/Plans", $"{name}.toml");

    private Child Study(string name, int threads, params string[] more) =>
        Child.Run("dotnet", [.. NewStudy(name, threads), .. more]);

    /// <summary>Clears the folder, and gives the arguments that run a study in it.</summary>
    private string[] NewStudy(string name, int threads)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        return [tool, "study", "run", Plan(name), "--out", folder, "--threads", $"{threads}", "--json"];
    }
}
