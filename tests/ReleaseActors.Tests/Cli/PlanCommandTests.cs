using System.Globalization;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cli;

public sealed class PlanCommandTests : IDisposable
{
    private const string Costs = "[cost]\ntesting.rate = 700\ntest_fix.each = 60\nfield_fix.each = 3600\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Task<Run> Plan(string example, params string[] sets) =>
        Tool.RunAsync(["plan", Tool.Example(example), "--json", .. sets.SelectMany(set => new[] { "--set", set })]);

    private string PlanFor(string data, string more = "") =>
        scratch.Write("plan.toml", $"data.file = '{scratch.Write("data.csv", data)}'\n{more}\n{Costs}");

    [Fact]
    public async Task The_main_job_leads_with_the_decision_and_shows_what_it_rests_on()
    {
        var run = await Tool.RunAsync("plan", Tool.Example("plan.toml"), "--set", "growth.model=goel-okumoto");
        Assert.StartsWith(
            "Test for another 11 time units and release at time 36, at an expected cost of 14,000 still", run.Out);
        string[] parts = ["goel-okumoto (a = 142.3, b = 0.1246)", "field_fix", "No limit binds", "weibull", "▲"];
        Assert.All([.. parts, "Read 25 rows"], part => Assert.Contains(part, run.Out));
    }

    [Fact]
    public async Task Dear_testing_means_release_now_and_hindsight_looks_back()
    {
        var now = await Plan("plan.toml", "growth.model=goel-okumoto", "cost.testing.rate=7000");
        Assert.Equal((25, 136), (now.Number("release_time"), now.Number("faults_found")));
        Assert.Equal("today", now.Text("binding_limit"));
        Assert.StartsWith("Release now", now.Text("message"));
        var was = await Plan("plan.toml", "growth.model=goel-okumoto", "cost.testing.rate=7000", "goal.hindsight=true");
        Assert.Equal(17.605, was.Number("release_time"), 0.001);
    }

    [Fact]
    public async Task Each_runner_up_gives_the_date_that_naming_it_would()
    {
        var rivals = (await Plan("plan.toml")).At("alternatives").EnumerateArray().ToList();
        Assert.InRange(rivals.Count, 4, 14);
        foreach (var rival in rivals)
        {
            var named = await Plan("plan.toml", $"growth.model={rival.GetProperty("model")}");
            Assert.Equal(named.Number("release_time"), rival.GetProperty("release_time").GetDouble());
        }
    }

    [Theory]
    [InlineData("lee.toml", "cost.testing.rat=1", "cost.testing.rate")]
    [InlineData("lee.toml", "cost.warranty=1", "cost.field_fix.warranty")]
    [InlineData("lee.toml", "cost.testing=700", "cost.testing.rate")]
    [InlineData("lee.toml", "cost.testing.rate=-1", "from 0 up")]
    [InlineData("lee.toml", "cost.testing.rate=nan", "cost.testing.rate")]
    [InlineData("lee.toml", "cost.testing.rate=cheap", "not a number")]
    [InlineData("lee.toml", "cost.testing.per=effort", "[effort]")]
    [InlineData("lee.toml", "cost.test_fix.each=3", "together with cost.test_fix.each")]
    [InlineData("lee.toml", "cost.test_fix.max_time=0.2", "twice mean_time")]
    [InlineData("lee.toml", "cost.field_fix.life_cycle=30", "together with cost.field_fix.warranty")]
    [InlineData("lee.toml", "cost.delay.deadline=30", "together with")]
    [InlineData("lee.toml", "cost.failure.amount=5", "[reliability]")]
    [InlineData("lee.toml", "goal.min_reliability=0.9", "[reliability]")]
    [InlineData("lee.toml", "goal.max_overrun_risk=0.1", "risk.margin")]
    [InlineData("lee.toml", "goal.latest=2024-05-01", "no dates")]
    [InlineData("lee.toml", "growth.model=weibul", "weibull")]
    [InlineData("lee.toml", "growth.model=weibull", "growth.c")]
    [InlineData("lee.toml", "growth.psi=2", "no such parameter")]
    [InlineData("lee.toml", "effort.curve=weibull", "effort.total")]
    [InlineData("yang-basic.toml", "goal.max_overrun_risk=10", "from 0 to 1")]
    [InlineData("yang-basic.toml", "goal.max_budget_risk=0.1", "risk.budget")]
    [InlineData("yang-basic.toml", "cost.testing.rate=0", "goal.latest")]
    [InlineData("yang-ntds.toml", "goal.objective=max-reliability", "goal.max_expected_cost")]
    [InlineData("plan.toml", "growth.model=musa-okumoto", "cost.field_fix.warranty")]
    [InlineData("plan.toml", "data.end=20", "data.end")]
    [InlineData("plan.toml", "data.outliers=box-plot", "failure times")]
    [InlineData("huang.toml", "effort.total=-4", "effort.total")]
    public async Task A_bad_key_is_refused_with_its_cause_and_cure(string example, string set, string named)
    {
        var run = await Plan(example, set);
        Assert.Equal((2, ""), (run.Exit, run.Out));
        Assert.Contains(named, run.Error);
        Assert.DoesNotContain("   at ", run.Error);
    }

    [Fact]
    public async Task A_refusal_names_the_file_and_the_line()
    {
        var plan = PlanFor("time,count\n1,9\n2,4\n3,1\n", "goal.step = 1\ngoal.min_reliability = 0.9");
        var run = await Tool.RunAsync("plan", plan);
        Assert.Contains("plan.toml, line 3: goal.min_reliability", run.Error);
    }

    [Theory]
    [InlineData("time,count\n1,1\n2,2\n3,3\n4,4\n5,5\n", "growth.model = 'goel-okumoto'")]
    [InlineData("time,count\n1,30\n2,30\n3,30\n4,30\n5,30\n", "")]
    [InlineData("time,count\n1,0\n2,0\n3,0\n", "")]
    [InlineData("time,count\n1,40\n2,0\n3,0\n", "")]
    [InlineData("time\n4\n", "")]
    [InlineData("time\n4\n9\n70\n", "")]
    public async Task Too_few_failures_or_no_growth_never_gives_a_confident_date(string data, string keys)
    {
        var run = await Tool.RunAsync("plan", PlanFor(data, keys), "--json");
        var (status, message) = (run.Text("status"), run.Text("message")!);
        var isDoubted = message.StartsWith("This data gives no reliable date", StringComparison.Ordinal);
        Assert.True((run.Exit, status) == (3, "no-fit") || (run.Exit == 0 && isDoubted), message);
    }

    [Fact]
    public async Task With_no_allowed_time_the_nearest_value_works_when_pasted_in()
    {
        var run = await Plan("yang-budget.toml", "risk.budget=30000");
        Assert.Equal((3, "infeasible"), (run.Exit, run.Text("status")));
        Assert.Equal("goal.max_budget_risk", run.Text("broken_limit"));
        var shown = run.Text("message")!.Split(' ')[^1].TrimEnd('.');
        Assert.Equal(0, (await Plan("yang-budget.toml", "risk.budget=30000", $"goal.max_budget_risk={shown}")).Exit);
    }

    [Fact]
    public async Task Risks_and_the_price_of_each_limit_are_put_in_words()
    {
        var basic = (await Tool.RunAsync("plan", Tool.Example("yang-basic.toml"))).Out;
        Assert.Contains("a 21% chance of costing over 43,359", basic);
        var limited = (await Tool.RunAsync("plan", Tool.Example("yang-general.toml"))).Out;
        Assert.Contains("goal.min_reliability = 0.99  is 3 time units later, and costs 251.7 more", limited);
        Assert.Contains("The limit that binds is goal.max_overrun_risk = 0.1", limited);
    }

    [Fact]
    public async Task The_simulation_is_seeded_and_within_its_standard_error_of_the_exact_risk()
    {
        var exact = await Plan("yang-general.toml");
        var first = await Plan("yang-general.toml", "risk.method=simulation");
        var second = await Plan("yang-general.toml", "risk.method=simulation");
        Assert.Equal(first.Out, second.Out);
        Assert.NotEqual(exact.Number("risk", "over_margin"), first.Number("risk", "over_margin"));
        var error = first.Number("risk", "standard_error", "over_margin");
        Assert.Equal(exact.Number("risk", "over_margin"), first.Number("risk", "over_margin"), 4 * error);
    }

    [Fact]
    public async Task Negative_field_faults_get_a_warning_and_no_risk_figures()
    {
        var run = await Plan("huang.toml", "cost.tools.gain=0.08", "risk.margin=0.1");
        Assert.Contains("negative-field-faults", run.WarningCodes);
        Assert.Equal(System.Text.Json.JsonValueKind.Null, run.At("risk").ValueKind);
        Assert.True(run.At("tools").GetProperty("pay").GetBoolean());
    }

    [Fact]
    public async Task Each_row_of_the_curve_is_the_plan_judged_at_that_time()
    {
        await Tool.RunAsync("plan", Tool.Example("yang-general.toml"), "--curve", scratch.PathOf("curve.csv"));
        var lines = File.ReadAllLines(scratch.PathOf("curve.csv")).Select(line => line.Split(',')).ToList();
        var values = lines.Single(line => line[0] == "38").Select(it => double.Parse(it, CultureInfo.InvariantCulture));
        var row = lines[0].Zip(values).ToDictionary();
        var judged = await Tool.RunAsync("plan", Tool.Example("yang-general.toml"), "--at", "38", "--json");
        var figures = row.Keys.Except(["time", "allowed"]);
        Assert.All(figures, name => Assert.Equal(judged.Number(name.Split('.')), row[name]));
        Assert.Equal("43", lines.First(line => line[^1] == "1")[0]);
    }

    [Fact]
    public async Task The_curve_is_never_written_over_the_data()
    {
        var plan = PlanFor("time,count\n1,9\n2,4\n3,1\n");
        Assert.Equal(2, (await Tool.RunAsync("plan", plan, "--curve", scratch.PathOf("data.csv"))).Exit);
        Assert.StartsWith("time,count", File.ReadAllText(scratch.PathOf("data.csv")));
    }

    [Fact]
    public async Task Dated_data_is_answered_with_a_date_and_takes_dates()
    {
        var rows = File.ReadLines(Tool.Example("misra.csv")).Skip(1)
            .Select((line, day) => $"2024-03-{day + 1:00},{line.Split(',')[1]}\n");
        var plan = PlanFor("date,count\n" + string.Concat(rows), "growth.model = 'goel-okumoto'");
        Assert.Equal("2024-04-06", (await Tool.RunAsync("plan", plan, "--json")).Text("release_date"));
        var limited = await Tool.RunAsync("plan", plan, "--json", "--set", "goal.latest=2024-03-31");
        Assert.Equal(31, limited.Number("release_time"));
        Assert.Equal(40, (await Tool.RunAsync("plan", plan, "--json", "--at", "2024-04-09")).Number("release_time"));
    }

    [Fact]
    public async Task Effort_in_the_data_is_fitted_and_then_the_curve_on_its_clock()
    {
        static double Spent(int week) => 60 * (1 - Math.Exp(-Math.Pow(0.07 * week, 1.5)));
        static double Found(int week) => Math.Round(1e5 * (1 - Math.Exp(-0.04 * Spent(week))));
        var rows = Enumerable.Range(1, 20)
            .Select(week => $"{week},{Found(week) - Found(week - 1)},{Spent(week) - Spent(week - 1)}\n");
        var plan = PlanFor("time,count,effort\n" + string.Concat(rows), "growth.model = 'goel-okumoto'\neffort = {}");
        var run = await Tool.RunAsync("plan", plan, "--json");
        Assert.Equal(60, run.Number("effort", "parameters", "total"), 0.001);
        Assert.Equal(0.04, run.Number("growth", "parameters", "b"), 1e-5);
        Assert.Equal(1e5 * Math.Exp(-2.4), run.Number("effort", "faults_never_found"), 5.0);
        Assert.DoesNotContain("weak-effort", run.WarningCodes);
        var early = scratch.Write("early.csv", "time,count,effort\n" + string.Concat(rows.Take(8)));
        var unsure = await Tool.RunAsync("plan", plan, "--json", "--set", $"data.file='{early}'");
        Assert.Contains("weak-effort", unsure.WarningCodes);
        var fit = await Tool.RunAsync("fit", scratch.PathOf("data.csv"), "--model", "goel-okumoto");
        string[] parts = ["on the effort clock", "with a change-point", "peaks at time 6.868"];
        Assert.All(parts, part => Assert.Contains(part, fit.Out));
    }
}
