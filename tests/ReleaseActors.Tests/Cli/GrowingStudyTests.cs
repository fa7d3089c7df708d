using System.Text;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cli;

/// <summary>A finished study is asked for more, and keeps its points.</summary>
public sealed class GrowingStudyTests : IDisposable
{
    private const string Hypercube = """
        [study]
        design = "latin-hypercube"
        samples = 100
        [study.vary]
        "cost.testing.rate" = { uniform = [0, 1000], group = "prices" }
        "cost.field_fix.each" = { uniform = [1000, 9000], group = "prices" }
        "growth.b" = { normal = [0.12, 0.06] }

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_hypercube_grows_by_further_hypercubes()
    {
        var plan = StudyPlans.Basic + Hypercube;
        await RunAsync(plan, "study");
        var first = Encoding.UTF8.GetString(await StudyPlans.ExportAsync(scratch));
        await RunAsync(plan, "study", "study.samples=140");
        var last = await RunAsync(plan, "study", "study.samples=200");
        var all = await StudyPlans.ExportAsync(scratch);

        Assert.Equal((200, 140), (last.Number("points", "done"), last.Number("points", "resumed")));
        Assert.StartsWith(first, Encoding.UTF8.GetString(all));
        var rates = Encoding.UTF8.GetString(all).Split('\n')[1..^1].Select(line => double.Parse(line.Split(',')[1]));
        Assert.All((Range[])[0..100, 100..140, 140..], cube => Assert.Equal(
            Enumerable.Range(0, rates.Take(cube).Count()),
            rates.Take(cube).Select(rate => (int)(rate / 1000 * rates.Take(cube).Count())).Order()));
        Assert.Equal(
            all,
            await StudyPlans.ExportOfAsync(plan, "--set", "study.samples=200", "--set", "study.grown_from=[100,140]"));
        Assert.Equal(200, (await RunAsync(plan, "study", "study.samples=200")).Number("points", "resumed"));
        var mistaken = await RunAsync(plan, "study", "study.samples=200", "study.grown_from=[9]");
        Assert.Contains("[100, 140]", mistaken.Error);
    }

    [Theory]
    [InlineData("latin-hypercube", "goal.max_expected_cost=70000")]
    [InlineData("sobol", "study.seed=2")]
    [InlineData("bootstrap", "study.seed=2")]
    public async Task Deciding_afterwards_gives_what_deciding_from_the_start_does(string design, string other)
    {
        var plan = design == "bootstrap"
            ? $"data.file = '{Tool.Example("misra.csv")}'\n" + StudyPlans.Basic.Replace("a = 142.32", "") + Hypercube
            : StudyPlans.Basic + Hypercube;
        string[] sets = [$"study.design={design}", other];
        var undecided = await RunAsync(plan, "study", sets);
        var afterwards = await RunAsync(plan, "study", [.. sets, "study.decide=true"]);
        var atOnce = await RunAsync(plan, "other", [.. sets, "study.decide=true"]);

        Assert.Equal(undecided.Number("points", "done"), afterwards.Number("points", "resumed"));
        Assert.InRange(afterwards.Number("decision", "value_of_information", "keys", "prices"), 1, 1e9);
        Assert.Equal(DecisionIn(atOnce), DecisionIn(afterwards));
        Assert.Equal(DecisionIn(atOnce), DecisionIn(await Tool.RunAsync("study", "status", Folder("study"), "--json")));
        Assert.Contains("on but not off", (await RunAsync(plan, "study", sets)).Error);

        static string DecisionIn(Run run) => System.Text.Json.Nodes.JsonNode.Parse(run.Out)!["decision"]!.ToString();
    }

    private string Folder(string name) => scratch.PathOf(name);

    private Task<Run> RunAsync(string plan, string folder, params string[] sets) => Tool.RunAsync(
    [
        "study", "run", scratch.Write("plan.toml", plan), "--out", Folder(folder), "--json",
        .. sets.SelectMany(set => (string[])["--set", set]),
    ]);
}
