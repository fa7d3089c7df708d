using System.Text.Json;
using ReleaseActors.Tests.Support;
using ReleaseModels.Forecasting;

namespace ReleaseActors.Tests.Cli;

/// <summary><c>growth.model = "calibrated"</c>, as a user meets it.</summary>
public sealed class CalibratedPlanTests : IDisposable
{
    private const string Costs = "[cost]\ntesting.rate = 3000\ntest_fix.each = 60\nfield_fix.each = 3600\n";
    private const string Horizon = "field_fix.life_cycle = 100\n";
    private const string Grid = "[study]\ndesign = 'grid'\nvary.'cost.testing.rate'.values = [3000, 9000]\n";

    private static readonly string Misra = Tool.Example("misra.csv");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task One_law_gives_the_plans_figures_and_the_forecast_of_fit()
    {
        var run = await Tool.RunAsync("plan", Plan(Misra), "--json");
        var (toRelease, toEnd) = (await UntilAsync(run.Number("release_time")), await UntilAsync(100));
        Assert.Equal(("test-on", "calibrated"), (run.Text("verdict"), run.Text("growth", "model")));
        Assert.Equal(136 + toRelease.Number("forecast", "failures"), run.Number("faults_found"), 1e-9);
        Assert.Equal(
            136 + toEnd.Number("forecast", "failures"), run.Number("faults_found") + run.Number("field_faults"), 1e-9);
        Assert.True(JsonElement.DeepEquals(toEnd.At("forecast"), run.At("forecasts")[1]));

        static Task<Run> UntilAsync(double time) => Tool.RunAsync("fit", Misra, "--until", $"{time:R}", "--json");
    }

    [Fact]
    public async Task The_budget_for_a_release_today_pays_for_the_forecasts_upper_end()
    {
        var run = await Tool.RunAsync("plan", Plan(Misra, "[risk]\n"), "--at", "25", "--json");
        var most = run.At("forecasts")[0].GetProperty("interval")[1].GetDouble();
        Assert.Equal(3000 * 25 + 60 * 136 + 3600 * most, run.Number("cost_quantiles", "p95"), 1e-6);
    }

    [Theory]
    [InlineData("cost.testing.rate=3000", "Not yet. Even odds of being ready by time ")]
    [InlineData("cost.testing.rate=90000", "Release now, at time 25.")]
    public async Task The_verdict_comes_first_and_then_what_to_look_for(string setting, string verdict)
    {
        var lines = (await Tool.RunAsync("plan", Plan(Misra), "--set", setting)).Out.Split('\n');
        Assert.StartsWith(verdict, lines[0]);
        Assert.Matches(@"release then if at most \d+ more failures? ha(s|ve) come", lines[1]);
    }

    [Theory]
    [InlineData("few-failures", "5,3,1,0,0")]
    [InlineData("no-growth", "9,11,10,12,10")]
    [InlineData("weak", "0,0,12,3,2,0,1,4")]
    public async Task Too_early_withholds_the_date_and_keeps_its_code_in_a_study(string code, string counts)
    {
        var rows = counts.Split(',').Select((count, day) => $"{day + 1},{count}\n");
        var plan = Plan(scratch.Write("early.csv", "time,count\n" + string.Concat(rows)), Grid);
        var (text, json) = (await Tool.RunAsync("plan", plan), await Tool.RunAsync("plan", plan, "--json"));
        Assert.StartsWith("Not yet. ", text.Out);
        Assert.Contains("too early to tell the best date", text.Out);
        Assert.NotEmpty(json.At("ready", "chances").EnumerateArray());
        Assert.DoesNotContain("field_fix", text.Out);
        Assert.Equal((0, "too-early"), (json.Exit, json.Text("verdict")));
        Assert.Contains(code, json.WarningCodes);
        Assert.Contains(code, (await StudyAsync(plan)).WarningCodes);
        Assert.Contains("field_fix", (await Tool.RunAsync("plan", plan, "--at", "20")).Out);
    }

    [Theory]
    [InlineData("cost.field_fix={each=3600}", "warranty")]
    [InlineData("effort.curve=weibull", "needs a growth curve")]
    [InlineData("growth.change.at=10", "needs a growth curve")]
    [InlineData("growth.a=100", "needs a growth curve")]
    [InlineData("cost.tools={start=30,gain=0.01}", "needs a growth curve")]
    [InlineData("cost.testing.per=effort", "needs a growth curve")]
    [InlineData("reliability={measure='found-fraction'}", "needs a growth curve")]
    [InlineData("goal.hindsight=true", "from the end of its own data")]
    [InlineData("growth.calibration=gone.toml", "there is no file")]
    public async Task What_it_cannot_do_is_refused_before_any_point_is_run(string setting, string cause)
    {
        var plan = Plan(Misra, Grid);
        Run[] runs = [await Tool.RunAsync("plan", plan, "--set", setting), await StudyAsync(plan, "--set", setting)];
        Assert.All(runs, run => Assert.Equal((2, ""), (run.Exit, run.Out)));
        Assert.All(runs, run => Assert.Contains(cause, run.Error));
    }

    [Fact]
    public async Task Every_cost_term_and_limit_works_together()
    {
        var plan = scratch.Write("all.toml", $$"""
            data.file = '{{Misra}}'
            growth.model = 'calibrated'
            reliability.mission = 0.2
            risk = { margin = 1, budget = 900000 }
            goal = { min_reliability = 0.82, max_overrun_risk = 0.1, max_budget_risk = 0.05, step = 1 }
            [cost]
            setup = 500
            testing.rate = 700
            test_fix = { rate = 600, mean_time = 0.1 }
            field_fix = { each = 3600, warranty = 20 }
            failure.amount = 1000
            delay = { deadline = 40, rate = 100 }
            """);
        var run = await Tool.RunAsync("plan", plan, "--json");
        Assert.InRange(run.Number("reliability"), 0.82, 1);
        Assert.InRange(run.Number("risk", "over_margin"), 0, 0.1);
        Assert.InRange(run.Number("risk", "over_budget"), 0, 0.05);
        Assert.Equal(6, run.At("cost_terms").EnumerateObject().Count());
    }

    [Fact]
    public async Task A_bootstrap_scatters_the_dates_round_the_plans_own()
    {
        var plan = Plan(Misra, "[study]\ndesign = 'bootstrap'\nsamples = 200\n");
        var own = (await Tool.RunAsync("plan", plan, "--json")).Number("release_time");
        var times = (await StudyAsync(plan)).At("outputs", "release_time");
        Assert.InRange(own, times.GetProperty("min").GetDouble() + 1, times.GetProperty("max").GetDouble() - 1);
    }

    [Fact]
    public async Task A_saved_blend_moves_the_plan_and_a_stored_study_keeps_the_one_it_began_with()
    {
        var (plan, blend) = (Plan(Misra, Grid), scratch.PathOf("ours.toml"));
        var past = scratch.Write("past.csv", "time,count\n1,90\n2,60\n3,30\n4,12\n5,4\n6,1\n7,0\n8,0\n9,0\n10,0\n");
        Assert.Equal(0, (await Tool.RunAsync("backtest", past, "--save", blend)).Exit);
        string[] ours = ["--set", "growth.calibration=ours.toml"];
        var blended = await Tool.RunAsync(["plan", plan, "--json", .. ours]);
        Assert.True(blended.Number("growth", "parameters", "lift") < Calibration.Shipped.Constants["lift"]);
        var fit = await Tool.RunAsync("fit", Misra, "--until", "100", "--calibration", blend, "--json");
        Assert.True(JsonElement.DeepEquals(fit.At("forecast"), blended.At("forecasts").EnumerateArray().Last()));

        string[] sampled = [.. ours, "--set", "study={design='bootstrap'}"];
        await StudyAsync(plan, [.. sampled, "--set", "study.samples=4"]);
        string[] inOneGo = [.. sampled, "--set", "study.samples=8", "--json"];
        var whole = await Tool.RunAsync(["study", "run", plan, "--out", scratch.PathOf("whole"), .. inOneGo]);
        File.Delete(blend);
        var resumed = await StudyAsync(plan, [.. sampled, "--set", "study.samples=8"]);
        Assert.Contains("kept-calibration", resumed.WarningCodes);
        Assert.Equal(whole.At("outputs").ToString(), resumed.At("outputs").ToString());
    }

    /// <summary>The expected values are those that release 279a601 gave.</summary>
    [Fact]
    public async Task A_calibration_file_of_the_first_form_gives_the_numbers_that_it_gave()
    {
        const string First = "lift = 0.615, lift_scarcity = 2.647, lift_momentum = 0.776, lift_roughness = -0.239, "
            + "decay = 0.924, decay_scarcity = -2.132, decay_fall = 0.467, floor = 0.281, scarcity = 2.031, "
            + "fall = -0.111, discord = 0.778, coupling = 0.473";
        scratch.Write("ours.toml", First.Replace(", ", "\n"));
        foreach (var setting in (string[])["growth.calibration=ours.toml", $"growth.constants={{{First}}}"])
        {
            var run = await Tool.RunAsync("plan", Plan(Misra), "--set", setting, "--json");
            Assert.Equal(66.1545398023413, run.Number("release_time"), 1e-7);
            Assert.Equal(298021.10112200293, run.Number("expected_cost"), 1e-6);
        }
    }

    [Theory]
    [InlineData("lift = 1", "lift_scarcity is missing")]
    [InlineData("colour = 1", "no such constant")]
    [InlineData("lift = -1", "line 1: lift")]
    public async Task A_broken_calibration_is_refused_with_its_place(string text, string cause)
    {
        scratch.Write("ours.toml", text);
        var run = await Tool.RunAsync("plan", Plan(Misra), "--set", "growth.calibration=ours.toml");
        Assert.Equal(2, run.Exit);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task A_plan_with_a_curve_has_one_voice_and_explains_a_huge_cost()
    {
        var screen = (await Tool.RunAsync("plan", Tool.Example("plan.toml"))).Out;
        Assert.Single(screen.Split('\n'), line => line.Contains("calibrated", StringComparison.Ordinal));
        Assert.Contains("The pareto curve costs so much because", screen);
        Assert.DoesNotContain("far more", screen);
    }

    private string Plan(string data, string more = "") =>
        scratch.Write("plan.toml", $"data.file = '{data}'\ngrowth.model = 'calibrated'\n{Costs}{Horizon}{more}");

    private Task<Run> StudyAsync(string plan, params string[] options) =>
        Tool.RunAsync(["study", "run", plan, "--out", scratch.PathOf("study"), "--json", .. options]);
}
