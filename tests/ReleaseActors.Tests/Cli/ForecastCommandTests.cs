using System.Text.Json;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cli;

/// <summary><c>fit --until</c>, <c>backtest</c>, and what <c>plan</c> says of its own doubt.</summary>
public sealed class ForecastCommandTests : IDisposable
{
    private static readonly string Misra = Tool.Example("misra.csv");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_forecast_is_the_same_whichever_curves_are_listed()
    {
        var all = await Tool.RunAsync("fit", Misra, "--until", "40", "--json");
        var one = await Tool.RunAsync("fit", Misra, "--until", "40", "--model", "gamma", "--json");
        var interval = Pair(all.At("forecast"), "interval");
        Assert.Equal(40, all.Number("forecast", "until"));
        Assert.InRange(all.Number("forecast", "failures"), interval[0] + 1, interval[1] - 1);
        Assert.Equal(all.At("forecast").ToString(), one.At("forecast").ToString());
    }

    [Fact]
    public async Task Until_takes_a_date_where_the_data_has_dates()
    {
        const string Days = "2024-03-01,9\n2024-03-02,7\n2024-03-03,4\n2024-03-04,3\n2024-03-05,1\n";
        var file = scratch.Write("days.csv", "date,count\n" + Days);
        var run = await Tool.RunAsync("fit", file, "--until", "2024-03-10", "--json");
        Assert.Equal((10, "2024-03-10"), (run.Number("forecast", "until"), run.Text("forecast", "until_date")));
    }

    [Fact]
    public async Task Data_that_no_curve_fits_still_gets_a_forecast_and_a_far_one_is_warned_of()
    {
        var flat = scratch.Write("flat.csv", "time,count\n1,5\n2,5\n3,5\n");
        var run = await Tool.RunAsync("fit", flat, "--model", "goel-okumoto", "--until", "30", "--json");
        Assert.Equal(3, run.Exit);
        Assert.InRange(run.Number("forecast", "failures"), 45, 160);
        Assert.Contains("far-forecast", run.WarningCodes);
    }

    [Fact]
    public async Task A_curve_that_fails_the_fit_test_is_warned_of()
    {
        Assert.Contains("poor-fit", (await FitAsync("delayed-s-shaped")).WarningCodes);
        Assert.DoesNotContain("poor-fit", (await FitAsync("weibull")).WarningCodes);

        static Task<Run> FitAsync(string model) => Tool.RunAsync("fit", Misra, "--model", model, "--json");
    }

    [Theory]
    [InlineData("fit", "--until", "10", "before the end of the data")]
    [InlineData("fit", "--until", "2024-01-01", "no dates")]
    [InlineData("backtest", "--cut", "1", "not a share")]
    [InlineData("backtest", "--horizon", "0", "not a share")]
    [InlineData("backtest", "--json", "--calibrate", "at least 10")]
    public async Task A_bad_option_is_refused_with_its_cause(string command, string option, string value, string cause)
    {
        var run = await Tool.RunAsync(command, Misra, option, value);
        Assert.Equal((2, ""), (run.Exit, run.Out));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task A_backtest_scores_the_forecast_that_fit_would_have_given()
    {
        var early = scratch.Write("early.csv", string.Join('\n', File.ReadLines(Misra).Take(1 + 15)));
        var backtest = await Tool.RunAsync("backtest", Misra, Tool.Example("kim.csv"), "--cut", "0.6", "--json");
        var trial = backtest.At("trials")[0];
        Assert.Equal((2, 20), (backtest.Number("forecasts"), trial.GetProperty("actual").GetInt32()));
        var fit = await Tool.RunAsync("fit", early, "--until", "25", "--json");
        Assert.True(JsonElement.DeepEquals(fit.At("forecast"), trial.GetProperty("calibrated")));
        Assert.Contains("the usual practice", (await Tool.RunAsync("backtest", Misra)).Out);
    }

    [Fact]
    public async Task A_list_names_its_files_from_its_own_folder_and_may_give_their_ends()
    {
        File.Copy(Tool.Example("kim.csv"), scratch.PathOf("kim.csv"));
        var list = scratch.Write("list.csv", $"file,family,end\nkim.csv,a,1000\n{Misra},b,\n");
        var run = await Tool.RunAsync("backtest", "--list", list, "--cut", "0.5", "--json");
        var cuts = run.At("trials").EnumerateArray().Select(trial => trial.GetProperty("from").GetDouble());
        Assert.Equal([500, 12], cuts.Select(cut => Math.Round(cut, 6)));
        Assert.Equal(2, run.At("regrets").GetArrayLength());
        Assert.Equal(2, (await Tool.RunAsync("backtest", "--list", list, "--save", list)).Exit);
    }

    [Fact]
    public async Task By_splits_one_export_into_releases_that_score_as_their_own_files_would()
    {
        var counts = File.ReadLines(Misra).Skip(1).Select(line => int.Parse(line.Split(',')[1], null)).ToList();
        var (first, second) = (Reports("1.0", new(2023, 1, 2), counts), Reports("2.0", new(2024, 1, 8), counts[2..]));
        const string Header = "Created,Version\n";
        var split = await Tool.RunAsync(
            "backtest", scratch.Write("all.csv", Header + first + second), "--by", "Version", "--json");
        var apart = await Tool.RunAsync(
            "backtest", scratch.Write("a.csv", Header + first), scratch.Write("b.csv", Header + second), "--json");
        Assert.Equal(4, split.Number("forecasts"));
        Assert.True(JsonElement.DeepEquals(apart.At("calibrated"), split.At("calibrated")));

        static string Reports(string version, DateOnly start, List<int> daily) => string.Concat(
            daily.SelectMany((count, day) => Enumerable.Repeat($"{start.AddDays(day):O},{version}\n", count)));
    }

    [Fact]
    public async Task A_history_too_short_to_cut_gives_no_answer_and_says_why()
    {
        var run = await Tool.RunAsync("backtest", scratch.Write("one.csv", "time,count\n5,12\n"), "--json");
        Assert.Equal((3, 0), (run.Exit, run.Number("forecasts")));
        Assert.Contains("cut-skipped", run.WarningCodes);
    }

    [Fact]
    public async Task On_misras_data_the_range_spans_the_dates_of_the_curves_that_tie()
    {
        var (run, again, text) = (await PlanAsync("--json"), await PlanAsync("--json"), await PlanAsync());
        var range = Pair(run.At("range"), "release_time");
        Assert.True(range[0] < 53 && range[1] > 196, $"{range[0]} to {range[1]}");
        Assert.Equal(run.Out, again.Out);
        Assert.StartsWith("The best time could be from", text.Out.Split('\n')[1]);
        Assert.Contains("Curves that fit equally well disagree: from 54 (gamma)", text.Out);
        var losses = run.At("alternatives").EnumerateArray().Select(rival => rival.GetProperty("loss_if_followed"));
        Assert.All(losses, loss => Assert.True(loss.GetDouble() > 0));
    }

    [Fact]
    public async Task A_limit_on_risk_moves_the_range_later()
    {
        var free = await PlanAsync("--json");
        var limited = await PlanAsync("--json", "--set", "risk.margin=0.05", "--set", "goal.max_overrun_risk=0.05");
        Assert.True(Pair(limited.At("range"), "release_time")[0] > Pair(free.At("range"), "release_time")[0] + 10);
    }

    [Fact]
    public async Task A_plan_with_given_parameters_has_no_range()
    {
        var run = await PlanAsync("--json", "--set", "growth={model='goel-okumoto',a=142,b=0.12}");
        Assert.Equal(JsonValueKind.Null, run.At("range").ValueKind);
    }

    private static double[] Pair(JsonElement parent, string name) =>
        [.. parent.GetProperty(name).EnumerateArray().Select(end => end.GetDouble())];

    private static Task<Run> PlanAsync(params string[] options) =>
        Tool.RunAsync(["plan", Tool.Example("plan.toml"), .. options]);
}
