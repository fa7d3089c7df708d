using System.Text;
using ReleaseActors.Cli;
using ReleaseActors.Input;
using ReleaseActors.Terminals;
using ReleaseActors.Tests.Support;
using ReleaseModels.Keys;

namespace ReleaseActors.Tests.Cli;

public sealed class InitCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Plan => scratch.PathOf("plans/plan.toml");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_tracker_export_becomes_a_plan_that_answers_with_a_date()
    {
        int[] counts = [16, 12, 9, 7, 5, 4, 2, 2, 1, 1];
        var rows = counts.SelectMany((count, day) =>
            Enumerable.Range(0, count).Select(i => $"A-{day}-{i},Bug,{day + 1:00}/03/2024\n"));
        var data = scratch.Write("my bugs.csv", "Key,Issue Type,Created\nS-1,Story,01/01/2024\n" + string.Concat(rows));
        var init = await Tool.RunAsync(
            "init", data, "--out", Plan, "--where", "Issue Type=Bug", "--date-format", "dmy", "--to", "2024-03-11");
        Assert.Equal(0, init.Exit);
        Assert.Contains("file = \"../my bugs.csv\"", File.ReadAllText(Plan));

        var plan = await Tool.RunAsync("plan", Plan, "--json", "--set", "cost.testing.rate=10", "--set", "goal.step=1");
        var date = new DateOnly(2024, 2, 29).AddDays((int)plan.Number("release_time")).ToString("O");
        Assert.Equal(date, plan.Text("release_date"));
        Assert.StartsWith("This rests on placeholder costs", plan.Text("message"));
        Assert.Contains("placeholder", plan.WarningCodes);
    }

    [Fact]
    public async Task A_placeholder_warns_until_it_is_changed_set_or_unmarked()
    {
        await Tool.RunAsync("init", Tool.Example("misra.csv"), "--out", Plan);
        Assert.StartsWith(
            "cost.testing.rate, cost.test_fix.each, cost.field_fix.each, cost.field_fix.warranty are",
            Assert.Single(Load().Warnings).Message);
        File.WriteAllText(Plan, File.ReadAllText(Plan)
            .Replace("rate = 999", "rate = 700")
            .Replace("warranty = 25", "warranty = 90")
            .Replace("# placeholder: the cost of fixing a fault found in testing", ""));
        Assert.StartsWith("cost.field_fix.each is", Assert.Single(Load().Warnings).Message);
        Assert.Empty(Load("cost.field_fix.each=9999").Warnings);
    }

    [Fact]
    public async Task What_is_set_is_written_and_needs_no_placeholder()
    {
        var run = await Tool.RunAsync(
            "init", Tool.Example("misra.csv"), "--out", Plan, "--json", "--end", "30",
            "--set", "cost.testing.rate=700", "--set", "cost.test_fix={rate=60,mean_time=0.1}", "--set", "risk={}",
            "--set", "cost.field_fix.life_cycle=90");
        Assert.Equal("cost.field_fix.each", Assert.Single(run.At("placeholders").EnumerateArray()).GetString());
        var written = Load().Settings.Without("data.file").Without("goal").All;
        Assert.Equal(
            "data.end=30 growth.model=\"calibrated\" cost.testing.rate=700 cost.test_fix.rate=60 "
            + "cost.test_fix.mean_time=0.1 cost.field_fix.life_cycle=90 cost.field_fix.each=9999 risk={}",
            string.Join(' ', written.Select(setting => $"{setting.Key}={setting.Value}")));
    }

    [Fact]
    public async Task Every_suggestion_in_the_plan_works_when_switched_on()
    {
        await Tool.RunAsync("init", Tool.Example("misra.csv"), "--out", Plan);
        File.WriteAllLines(Plan, File.ReadAllLines(Plan).Select(line => IsSuggestion(line) ? line[2..] : line));
        var run = await Tool.RunAsync("plan", Plan, "--json", "--set", "reliability.mission=0.05");
        Assert.InRange(run.Number("reliability"), 0.9, 1);
        Assert.InRange(run.Number("risk", "over_margin"), 0, 1);

        static bool IsSuggestion(string line) => line.Split(' ') is ["#", _, "=", ..] or ["#", ['[', ..]];
    }

    [Theory]
    [InlineData("growth.change.at=10")]
    [InlineData("growth.model=weibull")]
    [InlineData("goal.hindsight=true")]
    [InlineData("reliability={measure='found-fraction'}")]
    [InlineData("cost.tools={start=30,gain=0.01}")]
    public async Task A_setting_that_needs_a_curve_gets_one_whether_init_or_plan_is_given_it(string setting)
    {
        var (misra, other) = (Tool.Example("misra.csv"), scratch.PathOf("other.toml"));
        var costs = "testing.rate = 999\ntest_fix.each = 99\nfield_fix.each = 9999";
        var plain = scratch.Write("plain.toml", $"data.file = '{misra}'\n[cost]\n{costs}");
        await Tool.RunAsync("init", misra, "--out", Plan);
        await Tool.RunAsync("init", misra, "--out", other, "--set", setting);

        var time = (await Tool.RunAsync("plan", plain, "--json", "--set", setting)).Number("release_time");
        Assert.Equal(time, (await Tool.RunAsync("plan", Plan, "--json", "--set", setting)).Number("release_time"));
        Assert.Equal(time, (await Tool.RunAsync("plan", other, "--json")).Number("release_time"));
    }

    [Fact]
    public async Task The_made_up_warranty_gives_way_to_a_life_cycle_and_outlasts_a_new_table()
    {
        const string Warranty = "cost.field_fix.warranty";
        await Tool.RunAsync("init", Tool.Example("misra.csv"), "--out", Plan);
        Assert.False(Load("cost.field_fix.life_cycle=90").Settings.Has(Warranty));
        Assert.Equal(new Value.Number(25), Load("cost.field_fix={each=5}").Settings.Find(Warranty)!.Value);
        Assert.Equal(new Value.Number(7), Load($"{Warranty}=7").Settings.Find(Warranty)!.Value);
    }

    [Fact]
    public async Task On_a_terminal_it_asks_until_it_has_a_number_or_nothing()
    {
        using StringWriter output = new(), error = new();
        var typed = Encoding.UTF8.GetBytes("7,5\n-1\n7.5\n\n1500\n40\n");
        var terminal = new Terminal(output, error, () => new MemoryStream(typed)) { CanAsk = true };
        Assert.Equal(0, await CommandLine.RunAsync(["init", Tool.Example("misra.csv"), "--out", Plan], terminal));
        Assert.Contains("Write 7.5", error.ToString());
        Assert.Equal(new Value.Number(7.5), Load().Settings.Find("cost.testing.rate")!.Value);
        Assert.Equal(new Value.Number(40), Load().Settings.Find("cost.field_fix.warranty")!.Value);
        Assert.StartsWith("cost.test_fix.each is", Assert.Single(Load().Warnings).Message);
    }

    [Fact]
    public async Task An_existing_file_is_never_overwritten()
    {
        var mine = scratch.Write("mine.toml", "mine");
        Assert.Equal(2, (await Tool.RunAsync("init", Tool.Example("misra.csv"), "--out", mine)).Exit);
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Theory]
    [InlineData("--set", "cost.feild_fix.each=1", "cost.field_fix.each")]
    [InlineData("--set", "cost.testing.rate=-1", "from 0 up")]
    [InlineData("--end", "3", "25")]
    [InlineData("--sheet", "One", "not a workbook")]
    public async Task A_plan_that_would_not_run_is_not_written(string option, string value, string named)
    {
        var run = await Tool.RunAsync("init", Tool.Example("misra.csv"), "--out", Plan, option, value);
        Assert.Equal((2, false), (run.Exit, File.Exists(Plan)));
        Assert.Contains(named, run.Error);
    }

    [Fact]
    public async Task Standard_input_is_refused_since_a_plan_could_not_read_it_again() =>
        Assert.Contains("Save the data", (await Tool.RunAsync("init", "-", "--out", Plan)).Error);

    private LoadedPlan Load(params string[] sets) => PlanFile.Load(Plan, sets, () => Stream.Null);
}
