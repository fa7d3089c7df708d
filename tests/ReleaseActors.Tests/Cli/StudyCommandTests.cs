using System.Text;
using System.Text.Json;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Solving;

namespace ReleaseActors.Tests.Cli;

public sealed class StudyCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Tool.Example(""), "study-*.toml").Select(path => Path.GetFileName(path))];

    private string Folder => scratch.PathOf("study");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Each_row_has_the_closed_forms_time_or_says_why_not()
    {
        var run = await RunAsync(StudyPlans.Sobol);
        using var study = StoredStudy.Open(Folder);
        var rows = study.Rows().ToList();
        Assert.Equal(Enumerable.Range(0, 1024), rows.Select(row => (int)row.Index));
        static double BestTime(double a, double b) => Math.Max(0, Math.Log(a * b * 3540 / 700) / b);
        Assert.All(rows.Where(row => row.Varied[1] > 0), row =>
            Assert.Equal(BestTime(row.Varied[0], row.Varied[1]), row.Results[0], 1e-4));
        Assert.All(rows.Where(row => row.Varied[1] <= 0), row =>
            Assert.True(row.Status == PointStatus.Error && row.Message!.Contains("growth.b")));
        Assert.InRange(run.Number("points", "error"), 1, 100);
        Assert.Equal(rows.Count(row => row.Varied[1] <= 0), run.Number("points", "error"));
        Assert.Contains("error-points", run.WarningCodes);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task An_example_runs_and_a_row_of_it_equals_the_plan_for_that_point(string example)
    {
        var file = Tool.Example(example);
        var run = await Tool.RunAsync("study", "run", file, "--out", Folder, "--set", "study.samples=16");
        Assert.Contains("is complete", run.Out);
        using var study = StoredStudy.Open(Folder);
        Assert.Equal(study.Status.Total, study.Status.Points.Ok);
        if (study.Status.Summary.Design != "bootstrap")
        {
            var row = study.Rows().ElementAt(new Random(example.Length).Next((int)study.Status.Total));
            var sets = study.Design.Factors.SelectMany((factor, i) =>
                new[] { "--set", $"{factor.Key}={factor.Label(row.Varied[i])}" });
            var plan = await Tool.RunAsync(["plan", file, "--json", .. sets]);
            Assert.All(study.Definition.Columns.Zip(row.Results).Where(cell => !double.IsNaN(cell.Second)), cell =>
                Assert.Equal(plan.Number(cell.First.Split('.')), cell.Second));
        }
    }

    [Fact]
    public async Task One_thread_and_two_give_the_same_summary_and_the_same_bytes()
    {
        using var other = new Scratch();
        var one = await RunAsync(StudyPlans.Sobol, "--threads", "1");
        var (plan, elsewhere) = (scratch.PathOf("plan.toml"), other.PathOf("study"));
        var two = await Tool.RunAsync("study", "run", plan, "--out", elsewhere, "--threads", "2", "--json");
        Assert.Equal(one.Out, two.Out);
        Assert.Equal(one.Out, (await Tool.RunAsync("study", "status", Folder, "--json")).Out);
        Assert.Equal(await StudyPlans.ExportAsync(scratch), await StudyPlans.ExportAsync(other));
        var parquet = await StudyPlans.ExportAsync(scratch, "points.parquet");
        Assert.Equal(parquet, await StudyPlans.ExportAsync(other, "points.parquet"));
    }

    [Fact]
    public async Task Raising_the_samples_computes_only_the_new_points()
    {
        await RunAsync(StudyPlans.Sobol);
        var grown = await RunAsync(StudyPlans.Sobol, "--set", "study.samples=300");
        Assert.Equal((1024, 1200), (grown.Number("points", "resumed"), grown.Number("points", "done")));
        var atOnce = await StudyPlans.ExportOfAsync(StudyPlans.Sobol, "--set", "study.samples=300");
        Assert.Equal(atOnce, await StudyPlans.ExportAsync(scratch));
    }

    [Fact]
    public async Task A_tolerance_stops_at_the_same_point_on_any_threads_and_a_tighter_one_goes_on()
    {
        string[] options =
        [
            "--set", "study.vary.growth.b={ uniform = [0.1, 0.15] }",
            "--set", "study.samples=1000000",
            "--set", "study.tolerance=0.05",
        ];
        var loose = await RunAsync(StudyPlans.Sobol, [.. options, "--threads", "3"]);
        Assert.True(loose.Json.GetProperty("stopped_at_tolerance").GetBoolean());
        var onOneThread = await StudyPlans.ExportOfAsync(StudyPlans.Sobol, [.. options, "--threads", "1"]);
        Assert.Equal(onOneThread, await StudyPlans.ExportAsync(scratch));
        var tight = await RunAsync(StudyPlans.Sobol, [.. options, "--set", "study.tolerance=0.003"]);
        var (looseTotal, tightTotal) = (loose.Number("points", "total"), tight.Number("points", "total"));
        Assert.InRange(tight.Number("points", "resumed"), looseTotal, tightTotal);
        Assert.True(tightTotal > looseTotal);
    }

    [Fact]
    public async Task Another_plan_or_other_data_in_the_same_folder_is_refused_by_name()
    {
        var plan = StudyPlans.Sobol + "[data]\nfile = \"failures.csv\"";
        scratch.Write("failures.csv", "time\n1\n2\n4\n9\n");
        await RunAsync(plan);
        scratch.Write("failures.csv", "time\n1\n2\n5\n9\n");
        var refused = await RunAsync(plan, "--set", "cost.testing.rate=800");
        Assert.Equal(2, refused.Exit);
        Assert.Contains("cost.testing.rate was 700 and is now 800; the failure data differs", refused.Error);
    }

    [Fact]
    public async Task A_curve_that_cannot_serve_the_plan_makes_error_rows_and_the_others_go_on()
    {
        var run = await RunAsync(StudyPlans.Basic + """
            [study]
            design = "grid"
            [study.vary]
            "growth.model" = { values = ["=1+1", "goel-okumoto", "weibull"] }
            """);
        Assert.Equal((0, 1, 2), (run.Exit, run.Number("points", "ok"), run.Number("points", "error")));
        var lines = Encoding.UTF8.GetString(await StudyPlans.ExportAsync(scratch)).Split('\n');
        Assert.Matches("^index,growth.model,status,release_time,expected_cost,.*,message$", lines[0]);
        Assert.StartsWith("0,'=1+1,error,,,", lines[1]);
        Assert.StartsWith("1,goel-okumoto,ok,36.08", lines[2]);
    }

    [Fact]
    public async Task A_patching_plan_can_be_studied()
    {
        var run = await RunAsync(
            await File.ReadAllTextAsync(Tool.Example("roy.toml")),
            "--set", "study.design=one-at-a-time",
            "--set", "study.vary.patching.testing_rate.change=[0, 0.5]");
        var changes = run.At("changes").EnumerateArray().Select(change => change.GetProperty("q").GetDouble()).ToList();
        Assert.Equal(0, changes[0]);
        Assert.InRange(changes[1], 0.01, 0.5);
    }

    [Fact]
    public async Task A_study_in_which_no_point_has_an_answer_completes_with_no_figures()
    {
        var run = await RunAsync(StudyPlans.Sobol, "--set", "goal.max_expected_cost=1");
        Assert.Equal(("complete", 0), (run.Json.GetProperty("status").GetString(), run.Number("points", "ok")));
        Assert.Equal(JsonValueKind.Null, run.At("outputs", "release_time", "mean").ValueKind);
        Assert.Contains("infeasible-points", run.WarningCodes);
    }

    [Theory]
    [InlineData("--set", "study.vary.growth.psi.uniform=[1, 2]", "growth.psi")]
    [InlineData("--set", "study.design=bootstrap", "bootstrap")]
    [InlineData("--threads", "0", "--listen")]
    [InlineData("--listen", "0.0.0.0:4053", "needs a key")]
    [InlineData("--listen", "4053", "HOST:PORT")]
    [InlineData("--seq", "localhost", "web address")]
    [InlineData("--config", "missing.hocon", "missing.hocon")]
    [InlineData("--key", "missing.key", "cluster-key")]
    public async Task Bad_input_is_refused_before_the_folder_is_made(string option, string value, string expected)
    {
        var run = await RunAsync(StudyPlans.Sobol, option, value);
        Assert.Equal((2, false), (run.Exit, Directory.Exists(Folder)));
        Assert.Contains(expected, run.Error);
    }

    [Theory]
    [InlineData("akka.scheduler.implementation = \"No.Such.Type\"")]
    [InlineData("akka.loglevel = LOUD")]
    [InlineData("release-actors.compute.executor = fork-join-executer")]
    [InlineData("release-actors.compute.dedicated-thread-pool.thread-count = 0")]
    [InlineData("release-actors.compute.mailbox-type = \"No.Such.Type\"")]
    public async Task A_config_file_is_really_used_and_a_setting_that_Akka_rejects_is_named(string setting)
    {
        var run = await RunAsync(StudyPlans.Sobol, "--config", scratch.Write("my.hocon", setting));
        Assert.Equal(2, run.Exit);
        Assert.Matches($"error: --config .*my.hocon: Akka cannot start with {setting.Split(' ')[0]} ", run.Error);
    }

    [Fact]
    public async Task A_config_file_that_was_copied_from_the_first_releases_defaults_still_works()
    {
        var config = scratch.Write("my.hocon", """
            release-actors.lending.executor = "ReleaseActors.Pipeline.SleepingThread+Configurator, ReleaseActors"
            akka.stdout-logger-class = "ReleaseActors.Logging.SilentLogger, ReleaseActors"
            akka.actor.serializers.json = "ReleaseActors.Pipeline.NoSerializer, ReleaseActors"
            """);
        Assert.Equal("complete", (await RunAsync(StudyPlans.Sobol, "--config", config)).Text("status"));
    }

    private Task<Run> RunAsync(string plan, params string[] options) =>
        Tool.RunAsync(["study", "run", scratch.Write("plan.toml", plan), "--out", Folder, "--json", .. options]);
}
