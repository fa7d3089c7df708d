using System.Text.Json;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cli;

public sealed class CampaignTests : IDisposable
{
    /// <summary>Its median time is the closed form's at a = 145, and only a moves it.</summary>
    private const string Plan = StudyPlans.Basic + """
        [study]
        design = "latin-hypercube"
        samples = 400
        [study.vary]
        "growth.a" = { uniform = [120, 170] }
        "cost.setup" = { uniform = [0, 90000] }
        """;

    private readonly Scratch scratch = new();

    private string Folder => scratch.PathOf("out");

    private string Cheap => scratch.Write("cheap.toml", Plan);

    private string Dear => scratch.Write("dear.toml", Plan.Replace("rate = 700", "rate = 1400"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Studies_stand_side_by_side_with_what_differs_and_what_drives_each()
    {
        var run = await RunAsync(Dear, Cheap);
        Assert.Equal((0, "complete", 800), (run.Exit, run.Text("status"), run.Number("points", "done")));
        Assert.Equal(["dear", "cheap"], Each(run, "name"));
        foreach (var (study, rate) in run.At("studies").EnumerateArray().Zip([1400, 700]))
        {
            var time = study.GetProperty("answer").GetProperty("release_time").GetDouble();
            Assert.Equal(Math.Log(145 * 0.1246 * 3540 / rate) / 0.1246, time, 0.01);
            Assert.Equal("growth.a", study.GetProperty("drivers").GetProperty("release_time").GetString());
            Assert.Equal("cost.setup", study.GetProperty("drivers").GetProperty("expected_cost").GetString());
        }

        var differences = JsonSerializer.Serialize(run.At("differences"));
        Assert.Equal("""{"cost.testing.rate":{"dear":1400,"cheap":700}}""", differences);
        Assert.Equal(run.Out, (await Tool.RunAsync("study", "status", Folder, "--json")).Out);
        Assert.Matches(@"cost\.testing\.rate +1400 +dear\s+700 +cheap",
            (await Tool.RunAsync("study", "status", Folder)).Out);
        Assert.Contains("this is a campaign", (await Tool.RunAsync("study", "export", Folder, "points.csv")).Error);
    }

    [Fact]
    public async Task Every_bad_plan_is_told_of_before_anything_is_written()
    {
        var (one, other) = (scratch.Write("one.toml", Plan + "\nx = 1"), scratch.Write("other.toml", StudyPlans.Basic));
        var run = await RunAsync(Cheap, one, other);
        Assert.Equal((2, false), (run.Exit, Directory.Exists(Folder)));
        Assert.Matches("(?s)one.toml.*other.toml.*2 of the campaign's plans", run.Error);
        Assert.Contains("would share the folder", (await RunAsync(Cheap, scratch.PathOf("more/Cheap.toml"))).Error);
        Assert.Contains("'--thread'", (await RunAsync(Cheap, "--thread", "2")).Error);
    }

    [Fact]
    public async Task The_same_command_skips_what_is_done_takes_on_a_new_plan_and_refuses_a_changed_one()
    {
        _ = (Cheap, scratch.Write("notes.toml", StudyPlans.Basic));
        Assert.Equal(["cheap"], Each(await RunAsync(scratch.Folder), "name"));
        _ = Dear;
        var grown = await RunAsync(scratch.Folder);
        Assert.Equal(["complete", "complete"], Each(grown, "status"));
        Assert.Equal(["dear"], Events(grown, "started").Select(entry => entry.GetProperty("Study").GetString()));

        var deciding = await RunAsync(Cheap, "--set", "study.decide=true");
        Assert.Equal("decision", deciding.At("studies")[0].GetProperty("answer").GetProperty("basis").GetString());

        var changed = await RunAsync(Cheap, "--set", "cost.testing.rate=1");
        Assert.Equal(2, changed.Exit);
        Assert.Contains("cost.testing.rate was 700 and is now 1", changed.Error);
    }

    [Fact]
    public async Task A_study_that_fails_stops_no_other_and_is_tried_again_from_the_folder_alone()
    {
        Run run;
        var (definition, _) = StudyPlans.Define(Plan);
        using (StudyStore.Open(Path.Combine(Folder, "cheap"), definition))
        {
            run = await RunAsync(Cheap, Dear);
        }

        var status = await Tool.RunAsync("study", "status", Folder, "--json");
        Assert.Equal((1, "failed"), (run.Exit, status.Text("status")));
        Assert.Equal(["failed", "complete"], Each(status, "status"));
        Assert.Contains("cheap: another run is working", status.Error);

        Array.ForEach([Cheap, Dear], File.Delete);
        var resumed = await Tool.RunAsync("study", "resume", Folder, "--json");
        Assert.Equal((0, "complete"), (resumed.Exit, resumed.Text("status")));
    }

    [Fact]
    public async Task A_damaged_study_hides_no_other_and_the_next_run_mends_it()
    {
        await RunAsync(Cheap, Dear);
        using (var file = new StudyFile(Path.Combine(Folder, "dear"), create: false))
        {
            file.Execute("UPDATE summary SET json = '{}'");
        }

        var status = await Tool.RunAsync("study", "status", Folder, "--json");
        Assert.Equal((2, true), (status.Exit, status.Error.Contains("it is damaged")));
        Assert.Equal(["complete", "failed"], Each(status, "status"));
        Assert.Equal(["complete", "complete"], Each(await RunAsync(Cheap, Dear), "status"));
    }

    [Fact]
    public async Task A_study_that_is_too_early_or_has_no_allowed_date_is_given_no_date()
    {
        scratch.Write(
            "steady.csv", "time,count\n" + string.Concat(Enumerable.Range(1, 12).Select(day => $"{day},{day}\n")));
        var early = scratch.Write("early.toml", """
            data.file = "steady.csv"
            growth.model = "calibrated"
            cost = { testing.rate = 700, field_fix = { each = 3600, warranty = 20 } }
            study = { design = "latin-hypercube", samples = 50, vary."cost.testing.rate".uniform = [500, 900] }
            """);
        var never = Plan.Replace("[study]", "[goal]\nmax_expected_cost = 1\n[study]\ndecide = true");
        var run = await RunAsync(early, scratch.Write("never.toml", never));
        var answers = run.At("studies").EnumerateArray().Select(study => study.GetProperty("answer")).ToList();
        Assert.Equal(3, run.Exit);
        Assert.Equal(["too-early", "infeasible"], answers.Select(answer => answer.GetProperty("status").GetString()));
        Assert.All(answers, answer => Assert.Equal(JsonValueKind.Null, answer.GetProperty("release_time").ValueKind));
        Assert.All(Events(run, "finished"), entry => Assert.False(entry.TryGetProperty("ReleaseTime", out _)));
    }

    [UnixFact]
    public async Task The_report_has_every_study_and_a_name_stays_text()
    {
        await RunAsync(scratch.Write("<i>x.toml", Plan), Dear);
        var report = await Tool.RunAsync("study", "report", Folder, "--report", scratch.PathOf("report.html"));
        var page = await File.ReadAllTextAsync(scratch.PathOf("report.html"));
        Assert.Equal(0, report.Exit);
        Assert.All(["What drives &lt;i&gt;x", "What drives dear", "cost.testing.rate", ">1400<"],
            text => Assert.Contains(text, page));
        Assert.DoesNotContain("<i>x", page);
        Assert.Equal(2, (await Tool.RunAsync("study", "report", Folder, "--report", $"{Folder}/dear/study.db")).Exit);
    }

    [Fact]
    public async Task Events_tell_apart_two_folders_of_one_name_and_the_last_has_the_answer()
    {
        async Task<JsonElement> FinishAsync(string folder) =>
            Events(await Tool.RunAsync("study", "run", Cheap, "--out", scratch.PathOf(folder)), "finished").Single();
        static string? IdOf(JsonElement entry) => entry.GetProperty("StudyId").GetString();
        var (one, other, again) =
            (await FinishAsync("a/results"), await FinishAsync("b/results"), await FinishAsync("a/results"));
        Assert.Equal((false, true), (IdOf(one) == IdOf(other), IdOf(one) == IdOf(again)));
        Assert.Equal(Math.Log(145 * 0.1246 * 3540 / 700) / 0.1246, one.GetProperty("ReleaseTime").GetDouble(), 0.01);
    }

    [Fact]
    public async Task A_study_is_resumed_and_grown_from_its_folder_alone_but_its_plan_cannot_be_changed()
    {
        StudyPlans.Store(scratch, StudyPlans.Sobol, [(0, 100)]);
        File.Delete(scratch.PathOf("plan.toml"));
        string[] resume = ["study", "resume", scratch.PathOf("study"), "--json"];
        Assert.Equal(100, (await Tool.RunAsync(resume)).Number("points", "resumed"));
        Assert.Equal(
            1024, (await Tool.RunAsync([.. resume, "--set", "study.samples=300"])).Number("points", "resumed"));
        var atOnce = await StudyPlans.ExportOfAsync(StudyPlans.Sobol, "--set", "study.samples=300");
        Assert.Equal(atOnce, await StudyPlans.ExportAsync(scratch));
        Assert.Equal(2, (await Tool.RunAsync([.. resume, "--set", "data.file=other.csv"])).Exit);
        Assert.Equal(2, (await Tool.RunAsync([.. resume, "--set", "study.seed=2"])).Exit);
    }

    private static IEnumerable<string?> Each(Run run, string member) =>
        run.At("studies").EnumerateArray().Select(study => study.GetProperty(member).GetString());

    private static IEnumerable<JsonElement> Events(Run run, string kind) => run.Error.Split('\n')
        .Where(line => line.StartsWith('{'))
        .Select(line => JsonElement.Parse(line))
        .Where(entry => entry.GetProperty("Event").GetString() == kind);

    private Task<Run> RunAsync(params string[] more) =>
        Tool.RunAsync(["study", "run", "--out", Folder, "--json", .. more]);
}
