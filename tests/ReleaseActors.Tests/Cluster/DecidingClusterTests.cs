using System.Text.Json.Nodes;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cluster;

[Collection("real processes")]
public class DecidingClusterTests
{
    [Fact]
    public async Task Cut_off_and_resumed_on_two_nodes_a_deciding_study_gives_the_bytes_of_an_unbroken_run()
    {
        using Scratch unbroken = new(), broken = new();
        var expected = await Tool.RunAsync(Command(unbroken));
        Assert.Equal("ok", expected.Text("decision", "status"));
        StudyPlans.Store(broken, StudyPlans.Deciding, [(0, 130), (500, 601)]);

        using var coordinator = new NodeProcess([.. Command(broken), "--threads", "0", "--listen", "127.0.0.1:0"]);
        var address = (await coordinator.EventAsync("listening")).GetProperty("Address").GetString()!;
        using var worker = new NodeProcess("worker", "--join", address, "--threads", "2");
        var resumed = await coordinator.ExitAsync();
        Assert.Equal(231, resumed.Number("points", "resumed"));
        Assert.Equal(WithoutResumed(expected), WithoutResumed(resumed));
        Assert.Equal(await StudyPlans.ExportAsync(unbroken), await StudyPlans.ExportAsync(broken));
    }

    private static string[] Command(Scratch scratch) =>
        ["study", "run", scratch.Write("plan.toml", StudyPlans.Deciding), "--out", scratch.PathOf("study"), "--json"];

    private static string WithoutResumed(Run run)
    {
        var json = JsonNode.Parse(run.Out)!;
        json["points"]!.AsObject().Remove("resumed");
        return json.ToJsonString();
    }
}
