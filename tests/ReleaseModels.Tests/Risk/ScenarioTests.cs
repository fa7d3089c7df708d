using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Planning;
using ReleaseModels.Risk;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Risk;

public class ScenarioTests
{
    private const double Today = 20;

    [Fact]
    public void Exact_risks_agree_with_a_simulation_of_the_same_scenarios() => Assert.All(Draw.Seeds(20), seed =>
    {
        const int Runs = 20_000;
        var draw = new Draw(seed);
        var (plan, time) = (draw.MixedPlan(Today), Today + draw.Around(0.5, 60));
        var exact = Planner.Evaluate(plan, time).Risk!;
        var simulated = Planner.Evaluate(plan with { Risk = plan.Risk! with { Runs = Runs } }, time).Risk!;

        Assert.Equal(exact.OverExpected, simulated.OverExpected, Error(exact.OverExpected));
        Assert.Equal(exact.OverMargin!.Value, simulated.OverMargin!.Value, Error(exact.OverMargin.Value));
        Near.Relative(exact.CostSd, simulated.CostSd, 0.15);
        Near.Relative(exact.WorstMean, simulated.WorstMean, 0.1);

        double Error(double chance) => 4.5 * simulated.StandardError(chance) + 2.0 / Runs;
    });

    [Fact]
    public void The_mixture_is_the_weighted_mean_of_its_scenarios() => Assert.All(Draw.Seeds(12), seed =>
    {
        var draw = new Draw(seed);
        var (plan, time) = (draw.MixedPlan(Today), Today + draw.Around(0.5, 60));
        var curve = (MixedCurve)plan.Growth.Curve;
        var whole = new CostModel(plan);
        var cost = new RiskProbe(whole, time).Cost;
        var rates = new double[MixedCurve.Scenarios];
        curve.RatesAt(time, rates);
        var later = new double[MixedCurve.Scenarios];
        curve.RatesAt(time + 1, later);

        // On its own, each scenario is a Goel-Okumoto curve.
        double risk = 0, unreliability = 0;
        for (var k = 0; k < MixedCurve.Scenarios; k++)
        {
            var decay = Math.Log(rates[k] / later[k]);
            var total = rates[k] * Math.Exp(decay * time) / decay;
            var alone = new CostModel(plan with { Growth = new(GrowthCurve.Of("goel-okumoto", total, decay)) });
            risk += curve.Weights[k] * new RiskProbe(alone, time).Cost.Exceeds(1.1 * cost.Mean);
            unreliability += curve.Weights[k] * alone.Unreliability(time);
        }

        Assert.Equal(risk, cost.Exceeds(1.1 * cost.Mean), 5e-7);
        Near.Relative(unreliability, whole.Unreliability(time), 1e-9);
        var slope = (whole.Unreliability(time + 1e-4) - whole.Unreliability(time - 1e-4)) / 2e-4;
        Near.Relative(slope, whole.At(time).Unreliability.Slope, 1e-5);
    });

    /// <summary>Its name has it run with vector instructions off, too.</summary>
    [Fact]
    public void The_vector_twin_for_fixed_costs_is_the_plain_double_sum() => Assert.All(Draw.Seeds(300), seed =>
    {
        var draw = new Draw(seed);
        var (dear, cheap) = (FixCost.Each(Math.Round(draw.Around(50, 9000))), FixCost.Each(draw.Around(0.01, 60)));
        var (many, few, spread) = (draw.Around(1e-4, 900), draw.Around(1e-6, 400), draw.Around(1.01, 2));
        double[] Counts(double least) => [.. Enumerable.Range(0, 8).Select(k => least * Math.Pow(spread, k))];
        double[] ofCheap = seed % 9 == 0 ? new double[8] : Counts(many), ofDear = Counts(few);
        var scenarios = new ScenarioCounts([.. Enumerable.Repeat(0.125, 8)], [.. ofCheap, .. ofDear]);
        CompoundPoisson[] sums = [new(1, cheap), new(1, dear)];
        var amount = scenarios.Moments(sums).Mean * draw.Between(-0.1, 2.5);

        var plain = ofCheap.Zip(ofDear, (x, y) =>
            LatticeSums.Plain(new(y, dear), new(x, cheap), amount, TailMeasure.Chance)).Average();
        Assert.Equal(plain, scenarios.Below(sums, amount, TailMeasure.Chance), 1e-8);
        var error = draw.Around(1e-6, 0.1);
        Assert.InRange(scenarios.BelowAtMost(sums, amount, error, slack: 1), plain, plain + error);
    });

    [Fact]
    public void The_floor_under_a_stretchs_risk_holds_at_every_time_in_it() => Assert.All(Draw.Seeds(300), seed =>
    {
        var draw = new Draw(seed);
        var plan = draw.MixedPlan(Today);
        var field = FixCost.Each(draw.Around(300, 5000));
        plan = plan with
        {
            Costs =
            [
                new TestingCost(draw.Around(5, 900), draw.Around(0.5, 1.6)),
                new TestFixCost(FixCost.Each(draw.Around(5, 2000))),
                seed % 3 == 0 ? new FieldFixCost(field, LifeCycle: 400) : new FieldFixCost(field, draw.Around(5, 80)),
                new FailureCost(draw.Around(1, 1e5)),
                new DelayCost(draw.Around(1, 500), draw.Around(20, 90), draw.Around(0.5, 2), RandomDeadline: true),
            ],
            Goal = new() { MaxOverrunRisk = 0 },
        };
        var (model, limits) = (new CostModel(plan), new RiskLimits(plan));
        var from = Today + draw.Around(0.01, 150);
        var to = from * (1 + draw.Around(1e-4, 0.5));

        var floor = limits.LeastExcess(new(model, from), new(model, to), error: 0);
        var within = Enumerable.Range(0, 21).Select(i => new RiskProbe(model, double.Lerp(from, to, i / 20.0)));
        Assert.InRange(floor, 0, within.Min(at => limits.Excess(at).Excess) + 3e-8);
    });
}
