using System.Diagnostics;
using ReleaseActors.Tests.Support;
using ReleaseModels.Data;
using ReleaseModels.Studies;
using static ReleaseActors.Tests.Hosting.TypedStudies;

namespace ReleaseActors.Tests.Hosting;

/// <summary>A coordinator here has no threads, so each point that it stores is another node's.</summary>
public sealed class HostedClusterTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_process_that_hosts_only_the_library_works_for_two_studies_at_once_and_gives_the_same_bytes()
    {
        // The one has blocks, and the other a definition, of many frames.
        var times = Enumerable.Range(1, 20_000).Select(number => -8 * Math.Log(1 - (number / 21e3)));
        var failures = new FailureTimes([.. times], 25);
        var refitted = StudyDesign.Grid(StudyInput.Values("cost.testing.rate", 500, 700, 900)) with { Refits = true };
        (string Name, ReleaseStudy Study)[] studies =
            [("custom", Custom(4096, decides: true)), ("fitted", new(Basic with { Observed = failures }, refitted))];
        await using var alone = await StudyHost.StartAsync();
        await using var coordinator = await StudyHost.JoinAsync(null, new() { Threads = 0 });
        foreach (var (name, study) in studies)
        {
            await coordinator.Studies.StartAsync(scratch.PathOf(name), study);
            await alone.Studies.StartAsync(scratch.PathOf($"{name}-alone"), study);
        }

        using var worker = StartWorker(coordinator, "penalty", "hyperbola");
        foreach (var (name, _) in studies)
        {
            var (shared, local) = (scratch.PathOf(name), scratch.PathOf($"{name}-alone"));
            Assert.True((await coordinator.EndOfAsync(shared)).IsComplete);
            Assert.True((await alone.EndOfAsync(local)).IsComplete);
            Assert.Equal(await ExportAsync(local), await ExportAsync(shared));
        }
    }

    [Theory]
    [InlineData("hyperbola", "cost penalty(rate, due)")]
    [InlineData("penalty", "curve hyperbola(a, half)")]
    public async Task A_worker_that_lacks_a_formula_says_so_and_is_refused_but_serves_other_studies(
        string has, string lacks)
    {
        await using var coordinator = await StudyHost.JoinAsync(null, new() { Threads = 0 });
        var (custom, builtIn) = (scratch.PathOf("custom"), scratch.PathOf("built-in"));
        await coordinator.Studies.StartAsync(custom, Custom());
        using var worker = StartWorker(coordinator, has);

        var why = $"the study needs what this program does not have: {lacks}";
        Assert.EndsWith($"was turned away: {why}", await coordinator.EventAsync("worker-refused"));
        await worker.UntilAsync(() => worker.Error.Contains(why));
        await coordinator.Studies.StartAsync(builtIn, BuiltIn());
        Assert.Equal(Rows(BuiltIn().Points()), Rows(await coordinator.Studies.PointsAsync(builtIn).ToListAsync()));
        var waiting = await coordinator.Studies.WatchAsync(custom).FirstAsync();
        Assert.Equal((true, 0, 0), (waiting.IsRunning, waiting.Done, waiting.Workers));
    }

    [Fact]
    public async Task Members_work_for_each_other_and_one_without_the_library_hears_nothing()
    {
        await using var bystander = await StudyHost.JoinAsync(null, options: null);
        await using var one = await StudyHost.JoinAsync(bystander, WithFormulas);
        await using var other = await StudyHost.JoinAsync(bystander, WithFormulas);
        var (ofOne, ofOther, study) = (scratch.PathOf("one"), scratch.PathOf("other"), Custom(Endless));
        await one.Studies.StartAsync(ofOne, study);
        await other.Studies.StartAsync(ofOther, study);
        await one.UntilAsync(ofOne, now => now.Workers == 2);
        await other.UntilAsync(ofOther, now => now.Workers == 2);

        var ofOthersLog = await other.StopAsync();
        Assert.EndsWith("was lost: it left", await one.EventAsync("worker-lost"));
        var left = await one.UntilAsync(ofOne, now => now.Workers == 1);
        await one.UntilAsync(ofOne, now => now.Summarised > left.Done);
        List<string> logs = [.. ofOthersLog, .. await one.StopAsync(), .. await bystander.StopAsync()];
        Assert.DoesNotContain(logs, line => line.Contains("dead letter") && line.Contains("release-studies"));
    }

    private static NodeProcess StartWorker(StudyHost seed, params string[] formulas)
    {
        var tests = Path.Combine(Tool.Root, "tests");
        var built = Path.GetRelativePath(Path.Combine(tests, "ReleaseActors.Tests"), AppContext.BaseDirectory);
        var program = Path.Combine(tests, "HostedWorker", built, "HostedWorker.dll");
        return new(new ProcessStartInfo("dotnet", [program, seed.Cluster.SelfAddress.ToString(), .. formulas])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
    }
}
