using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cluster;

[Collection("real processes")]
public sealed class CampaignClusterTests : IDisposable
{
    private readonly Scratch scratch = new();
    private string address = "127.0.0.1:0";

    public void Dispose() => scratch.Dispose();

    /// <summary>The second study has no end until both kills are over, so neither can come too late.</summary>
    [UnixFact]
    public async Task Three_plans_on_two_staying_workers_give_the_bytes_of_local_runs_though_the_coordinator_is_killed()
    {
        var third = StudyPlans.Sobol.Replace("rate = 700", "rate = 900");
        Array.ForEach([("a", StudyPlans.Sobol), ("b", StudyPlans.Endless), ("c", third)], plan =>
            scratch.Write($"{plan.Item1}.toml", plan.Item2));
        using var first = await StartAsync();
        using NodeProcess one = StartWorker(), other = StartWorker();
        await first.EventAsync("finished");
        first.Kill();

        var before = NodeProcess.DoneIn(scratch.PathOf("out/b"));
        using var second = await StartAsync();
        await second.UntilAsync(() => second.Events("worker-joined").Count >= 2);
        await second.UntilAsync(() => NodeProcess.DoneIn(scratch.PathOf("out/b")) > before);
        second.Kill();
        Assert.Equal("b", Assert.Single(second.Events("started")).GetProperty("Study").GetString());

        scratch.Write("b.toml", StudyPlans.Ending);
        using var last = await StartAsync();
        Assert.Equal(0, (await last.ExitAsync()).Exit);
        foreach (var (name, plan) in "abc".Zip([StudyPlans.Sobol, StudyPlans.Ending, third]))
        {
            await Tool.RunAsync("study", "export", scratch.PathOf($"out/{name}"), scratch.PathOf($"{name}.csv"));
            var exported = await File.ReadAllBytesAsync(scratch.PathOf($"{name}.csv"));
            Assert.Equal(await StudyPlans.ExportOfAsync(plan), exported);
        }

        // They outlast a campaign that is complete, and serve the next coordinator.
        scratch.Write("d.toml", StudyPlans.Endless);
        using var next = await StartAsync();
        await next.UntilAsync(() => next.Events("worker-joined").Count >= 2);
        one.Signal("TERM");
        Assert.Equal(130, (await one.ExitAsync()).Exit);
        Assert.Equal("it left", (await next.EventAsync("worker-lost")).GetProperty("Reason").GetString());
    }

    private NodeProcess StartWorker() => new("worker", "--join", address, "--threads", "1", "--stay");

    private async Task<NodeProcess> StartAsync()
    {
        var coordinator = new NodeProcess(
            "study", "run", scratch.Folder, "--out", scratch.PathOf("out"), "--threads", "0", "--listen", address);
        address = (await coordinator.EventAsync("listening")).GetProperty("Address").GetString()!;
        return coordinator;
    }
}
