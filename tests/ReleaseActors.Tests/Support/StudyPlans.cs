using System.Text;
using ReleaseActors.Cli;
using ReleaseActors.Input;
using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Support;

internal static class StudyPlans
{
    /// <summary>Its best time is ln(a·b·(3600 − 60) / 700) / b.</summary>
    public const string Basic = """
        [growth]
        model = "goel-okumoto"
        a = 142.32
        b = 0.1246
        [cost]
        testing = { rate = 700 }
        test_fix = { each = 60 }
        field_fix = { each = 3600 }

        """;

    /// <summary>A few of its draws of b are below zero, and so are error rows.</summary>
    public const string Sobol = Basic + """
        [study]
        design = "sobol"
        samples = 256
        [study.vary]
        "growth.a" = { uniform = [120, 170] }
        "growth.b" = { normal = [0.12, 0.06] }

        """;

    /// <summary>Simulation makes each point slow however quick the search is, so ranges are short.</summary>
    public const string Slow = Sobol + """
        [risk]
        method = "simulation"
        runs = 2000
        """;

    /// <summary>
    /// A study that never ends, for a test that needs one to be unfinished. Its first points are those of
    /// <see cref="Slow"/>. Resumed as <see cref="Ending"/>, it is complete at its first 2,048.
    /// </summary>
    public static readonly string Endless = Slow.Replace("samples = 256", "samples = 100000000");

    public static readonly string Ending = Endless.Replace("[study.vary]", "tolerance = 0.9\n[study.vary]");

    /// <summary>As slow, with every way to give an input, and a limit over the doubt.</summary>
    public const string Deciding = Basic + """
        [risk]
        method = "simulation"
        runs = 10000
        [reliability]
        mission = 1
        [goal]
        min_reliability = 0.8
        [study]
        design = "latin-hypercube"
        samples = 1024
        decide = true
        correlate = [{ keys = ["growth.a", "growth.b"], rank = -0.6 }]
        [study.vary]
        "growth.a" = { pert = [100, 140, 220], whole = true }
        "growth.b" = { normal = [0.12, 0.06], min = 0.05 }
        "growth.model" = { choice = ["goel-okumoto", "delayed-s-shaped"], weights = [3, 1] }
        """;

    /// <summary>What every run of <see cref="Slow"/> must export, however it was disturbed.</summary>
    public static Lazy<Task<byte[]>> SlowExport { get; } = new(() => ExportOfAsync(Slow));

    public static Lazy<Task<byte[]>> EndingExport { get; } = new(() => ExportOfAsync(Ending));

    public static (StudyDefinition Definition, Study Study) Define(string plan)
    {
        using var scratch = new Scratch();
        return Define(scratch, plan);
    }

    /// <summary>Leaves a scratch folder's "study" as a run would that was cut off with these ranges done.</summary>
    public static void Store(Scratch scratch, string plan, IEnumerable<(int Start, int End)> ranges)
    {
        var (definition, study) = Define(scratch, plan);
        using var store = StudyStore.Open(scratch.PathOf("study"), definition);
        foreach (var (start, end) in ranges)
        {
            store.Add(PackedBlock.Of(Batch.Solve(study, new(start, end))));
        }

        store.Commit();
    }

    /// <summary>That a stopped run of <see cref="Endless"/> has a local run's rows, up to its first gap.</summary>
    public static async Task AssertLikeALocalRunAsync(Scratch scratch)
    {
        static string[] Lines(byte[] export) => Encoding.UTF8.GetString(export).Split('\n');
        var rows = (int)NodeProcess.UnbrokenIn(scratch.PathOf("study"));
        var local = rows <= 1024 ? SlowExport.Value : ExportOfAsync(Slow, "--set", $"study.samples={(rows + 3) / 4}");
        Assert.NotEqual(0, rows);
        Assert.Equal(Lines(await local)[..(rows + 1)], Lines(await ExportAsync(scratch))[..(rows + 1)]);
    }

    /// <summary>Runs a study in this process, and returns its export.</summary>
    public static async Task<byte[]> ExportOfAsync(string plan, params string[] options)
    {
        using var scratch = new Scratch();
        var file = scratch.Write("plan.toml", plan);
        var run = await Tool.RunAsync(["study", "run", file, "--out", scratch.PathOf("study"), .. options]);
        Assert.True(run.Exit == 0, run.Error);
        return await ExportAsync(scratch);
    }

    /// <summary>The export of the study in a scratch folder's "study".</summary>
    public static async Task<byte[]> ExportAsync(Scratch scratch, string file = "points.csv")
    {
        var run = await Tool.RunAsync("study", "export", scratch.PathOf("study"), scratch.PathOf(file));
        Assert.True(run.Exit == 0, run.Error);
        return await File.ReadAllBytesAsync(scratch.PathOf(file));
    }

    private static (StudyDefinition Definition, Study Study) Define(Scratch scratch, string plan)
    {
        var loaded = PlanFile.Load(scratch.Write("plan.toml", plan), [], () => Stream.Null);
        return StudyRunner.Binder.Define(loaded.Settings, loaded.Reading?.History, loaded.Warnings);
    }
}
