using System.Text.Json;
using System.Text.Json.Serialization;
using ReleaseModels.Data;
using ReleaseModels.Planning;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Tests.Support;
using static System.Math;

namespace ReleaseModels.Tests.Studies;

public class DecisionTests
{
    private const string Price = "cost.field_fix.each";

    private static readonly JsonSerializerOptions EveryDigit =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private static readonly PlanStudy Deciding = PlanStudy.Basic.With(("study.decide", true));

    private static readonly PlanStudy Doubting = Deciding
        .Varying("growth.b", "uniform", 0.07, 0.2)
        .Varying(Price, "log_uniform", 1000, 9000)
        .With(("study.samples", 96));

    private static readonly PlanStudy Budgeted = Doubting.With(
        ("reliability.mission", 1), ("risk.budget", 60000), ("goal.max_budget_risk", 0.2),
        ("goal.objective", "max-reliability"));

    private static readonly PlanStudy Fitted = Doubting.Without("growth.").Without("study.vary.growth")
        with
    { History = new History(Papers.Misra, null, null) };

    private static readonly Dictionary<string, PlanStudy> Shapes = new()
    {
        ["steps"] = Doubting.With(("goal.step", 7)),
        ["window"] = Doubting.With(("goal.earliest", 10), ("goal.latest", 30)),
        ["late start"] = Doubting.With(("goal.earliest", 90)),
        ["no testing"] = Doubting.With(("cost.testing.rate", 1e6)),
        ["life cycle"] = Doubting.With(("cost.field_fix.life_cycle", 45)),
        ["deadline"] = Doubting.With(("cost.delay.rate", 5000), ("cost.delay.deadline", 30)),
        ["deadline in doubt"] = Doubting.With(("cost.delay.rate", 5000))
            .Varying("cost.delay.deadline", "pert", 20, 30, 50),
        ["change-point"] = Doubting.With(("growth.change.at", 25), ("growth.change.factor", 3)),
        ["failure"] = Doubting.With(("cost.failure.amount", 3e5), ("reliability.mission", 1)),
        ["reliability"] = Doubting.With(("reliability.mission", 1), ("goal.min_reliability", 0.99)),
        ["overrun"] = Doubting.With(("risk.margin", 0.1), ("goal.max_overrun_risk", 0.05), ("goal.step", 1)),
        ["overrun that jumps"] = Deciding.Varying("cost.setup", "uniform", 0, 9)
            .With(("study.samples", 16), ("risk.margin", 0.1), ("goal.max_overrun_risk", 0.05), ("goal.step", 1)),
        ["budget"] = Budgeted.With(("goal.step", 1)),
        ["budget with no steps"] = Budgeted,
        ["budget in doubt"] = Budgeted.Varying("cost.testing.rate", "uniform", 600, 900),
        ["cap"] = Doubting.With(
            ("reliability.mission", 1), ("goal.max_expected_cost", 50000), ("goal.objective", "max-reliability")),
        ["effort"] = Doubting.With(
            ("effort.curve", "weibull"), ("effort.total", 90), ("effort.rate", 0.03), ("effort.shape", 2)),
        ["two dips"] = PlanStudy.Of("truncated-normal")
            .With(("study.decide", true), ("study.samples", 96), ("growth.mu", 60), ("cost.field_fix.warranty", 30))
            .Varying("growth.mu", "uniform", 40, 60),
        ["fitted"] = Fitted.With(("growth.model", "goel-okumoto"), ("study.design", "bootstrap")),
        ["calibrated"] = Fitted.With(("growth.model", "calibrated"), ("cost.field_fix.warranty", 25)),
        ["calibrated reliability"] = Fitted.With(
            ("growth.model", "calibrated"), ("cost.field_fix.warranty", 25), ("reliability.mission", 0.1),
            ("goal.min_reliability", 0.95), ("study.vary.reliability.mission.choice", new[] { 0.1, 0.2 })),
        ["choice of law"] = Fitted.With(
            ("cost.field_fix.warranty", 25), ("study.vary.growth.model.choice", new[] { "calibrated", "weibull" })),
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    /// <summary>The cost is linear in the price, so the decision is that of the mean price.</summary>
    [Theory]
    [InlineData("latin-hypercube")]
    [InlineData("sobol")]
    public void Two_prices_give_the_closed_forms_date_cost_and_worth(string design)
    {
        static double Time(double price) => Log(140 * 0.12 * price / 700) / 0.12;
        static double Cost(double price) => 700 * (Time(price) + 1 / 0.12);
        var decision = Deciding.Varying(Price, "choice", 1000, 21000).Varying(Price, "weights", 3, 1)
            .With(("study.design", design), ("study.samples", 1024))
            .Run().Decision!;
        Assert.Equal(Time(6000), decision.ReleaseTime.Value, 0.005);
        Assert.Equal(Cost(6000), decision.ExpectedCost.Value, 0.5);
        Assert.Equal(Cost(6000) - 0.75 * Cost(1000) - 0.25 * Cost(21000), decision.WorthOfAll.Value, 0.5);
        Assert.Equal(decision.WorthOfAll, decision.Keys.Single().Worth);
    }

    [Theory]
    [InlineData("latin-hypercube", 30_000, DoubtfulPlan.Price, 0.5)]
    [InlineData("sobol", 70_000, DoubtfulPlan.Price, 0.5)]
    [InlineData("sobol", 4096, DoubtfulPlan.Deadline, 0.2)]
    public void Every_figure_agrees_with_nested_sums(string design, int samples, string key, double sigma)
    {
        var plan = new DoubtfulPlan(key, sigma);
        var decision = plan.Study.With(("study.design", design), ("study.samples", samples)).Run().Decision!;
        double[] gaps = [0.15, 100, 80, 80, 100];
        Assert.All(DoubtfulPlan.FiguresOf(decision).Zip(plan.Truth(), gaps), figure =>
            Assert.Equal(figure.Second, figure.First.Value, figure.Third));
    }

    [Theory]
    [MemberData(nameof(PlanStudy.Curves), MemberType = typeof(PlanStudy))]
    public void Under_any_curve_no_other_date_is_cheaper_over_the_same_points(string model) =>
        AssertBest(PlanStudy.Of(model)
            .With(("study.decide", true), ("study.samples", 96))
            .Varying("growth.a", "uniform", 60, 250)
            .Varying(Price, "log_uniform", 1000, 9000));

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void Under_any_costs_and_limits_no_other_date_is_better_over_the_same_points(string shape) =>
        AssertBest(Shapes[shape]);

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void A_key_that_cannot_move_a_limit_is_not_worth_what_luck_in_meeting_it_would_save(double step)
    {
        var plan = new DoubtfulPlan(DoubtfulPlan.Price, 0.1) { MinReliability = 0.98, Step = step };
        var decision = plan.Study.With(("study.samples", 500)).Run().Decision!;
        Assert.Equal("goal.min_reliability", decision.Limit);
        Assert.Equal(0, decision.Keys[1].Worth.Value, 1e-6);
        Assert.InRange(decision.Keys[0].Worth.Value, 5000, decision.WorthOfAll.Value);
    }

    [Fact]
    public void A_piece_of_a_curve_reaches_across_no_jump_however_few_dates_lie_before_it()
    {
        double[] dates = [0, 1, 2 - 2e-7, 2, 3, 4, 5, 6];
        var values = Array.ConvertAll(dates, date => date * date + (date >= 2 ? 50 : 0));

        Assert.Equal(2.25, CurvePiece.ValueAt(dates, values, 1.5, order: 6), 1e-9);
    }

    [Fact]
    public void A_key_with_no_effect_of_its_own_is_worth_what_it_tells_of_another()
    {
        var study = Deciding.Varying(Price, "log_uniform", 500, 20000).Varying("cost.setup", "uniform", 0, 100);
        var linked = study.With(
            ("study.correlate.1.keys", new[] { Price, "cost.setup" }), ("study.correlate.1.rank", 0.999));
        var (apart, together) = (study.Run().Decision!, linked.Run().Decision!);
        Assert.InRange(apart.Keys[1].Worth.Value, 0, 0.01 * apart.WorthOfAll.Value);
        Assert.Equal(together.WorthOfAll.Value, together.Keys[1].Worth.Value, 0.03 * together.WorthOfAll.Value);
    }

    [Fact]
    public void Points_that_are_infeasible_alone_still_count()
    {
        var capped = Doubting.With(("goal.max_expected_cost", 36000)).Run();
        Assert.InRange(capped.Points.Infeasible, 10, 50);
        Assert.Equal(Doubting.Run().Decision!.ReleaseTime.Value, capped.Decision!.ReleaseTime.Value, 0.01);
    }

    [Fact]
    public void A_limit_that_some_points_meet_and_their_mean_does_not_gives_no_date()
    {
        var summary = Doubting.With(("goal.max_expected_cost", 28000)).Run();
        var decision = summary.Decision!;
        Assert.True(summary.Points.Ok > 0);
        Assert.Equal((StudyDecision.Infeasible, "goal.max_expected_cost"), (decision.Status, decision.Limit));
        Assert.Equal(double.NaN, decision.ReleaseTime.Value);
        Assert.Equal(Doubting.Run().Decision!.ExpectedCost.Value, decision.Limits.Single().Mean, 1);
    }

    [Theory]
    [InlineData("reliability")]
    [InlineData("calibrated reliability")]
    public void A_decision_is_the_same_to_the_bit_whatever_the_blocks(string shape)
    {
        string Run(int blockSize) => JsonSerializer.Serialize(Shapes[shape].Run(blockSize), EveryDigit);
        Assert.Equal(Run(4096), Run(7));
    }

    [Theory]
    [InlineData("study.design", "morris", "Use design = \"latin-hypercube\"")]
    [InlineData("study.vary.goal.latest.uniform", new[] { 40, 50 }, "one decision needs one set")]
    public void What_has_no_one_date_is_refused_with_its_cure(string key, object value, string cure) =>
        Assert.Contains(cure, Assert.Throws<BadInputException>(() => Doubting.With((key, value)).Define()).Message);

    /// <summary>Against a scan that prices every point at each time, with no interpolation.</summary>
    private static void AssertBest(PlanStudy study)
    {
        var (decision, bound) = (study.Run().Decision!, study.Define().Study);
        var plans = Batch.Plans(bound, new(0, bound.Design.Count)).OfType<Plan>().ToList();
        var (goal, time) = (plans[0].Goal, decision.ReleaseTime.Value);
        Assert.Equal(StudyDecision.Ok, decision.Status);

        Outlook[] At(double when) => [.. plans.Select(plan => Planner.Evaluate(plan, when))];
        static double Cost(Outlook[] outlooks) => outlooks.Average(outlook => outlook.ExpectedCost);
        bool IsAllowed(Outlook[] outlooks, double slack) =>
            !(Cost(outlooks) > goal.MaxExpectedCost * slack)
            && !(1 - outlooks.Average(outlook => outlook.Reliability) > (1 - goal.MinReliability) * slack)
            && !(outlooks.Average(outlook => outlook.Risk?.OverMargin) > goal.MaxOverrunRisk * slack)
            && !(outlooks.Average(outlook => outlook.Risk?.OverBudget) > goal.MaxBudgetRisk * slack);
        var chosen = At(time);

        // One point's budget runs out all at once, which moves the mean risk of so few by a twentieth of its limit.
        Assert.True(IsAllowed(chosen, slack: goal.MaxBudgetRisk is null ? 1.001 : 1.05));
        Assert.Equal(Cost(chosen), decision.ExpectedCost.Value, 5e-4 * Cost(chosen));

        var (first, stride) = (Max(goal.Earliest, plans[0].Observed?.End ?? 0), goal.Step ?? 0.5);
        var last = Min(goal.Latest ?? new CostModel(plans[0]).LifeCycle, 2 * time + 40);
        var allowed = Enumerable.Range(0, (int)((last - first) / stride) + 1)
            .Select(i => At(first + i * stride))
            .Where(outlooks => IsAllowed(outlooks, slack: 1))
            .ToList();
        if (decision.SeeksReliability)
        {
            Assert.InRange(time - allowed[^1][0].Time, 0, 0.99 * stride);
        }
        else
        {
            Assert.InRange(Cost(chosen), 0, allowed.Min(Cost) * (1 + 2e-4));
        }
    }
}
