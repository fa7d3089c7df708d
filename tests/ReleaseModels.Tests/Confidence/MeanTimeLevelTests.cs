using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Covariates;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;
using ReleaseModels.Planning;
using ReleaseModels.Tests.Support;
using Xunit.Abstractions;

namespace ReleaseModels.Tests.Confidence;

/// <summary>How often the bounds on the mean time between failures hold it, where the truth is known.</summary>
public class MeanTimeLevelTests(ITestOutputHelper output)
{
    private static readonly FailureCounts Weeks = new(
        [.. Enumerable.Range(1, 25).Select(end => (double)end)], new int[25]);

    private static readonly ImmutableArray<CostTerm> Costs =
        [new TestingCost(700), new FieldFixCost(FixCost.Each(3600))];

    [Theory]
    [InlineData("goel-okumoto", new[] { 150, 0.1 })]
    [InlineData("weibull", new[] { 150, 0.07, 1.5 })]
    public void A_fits_interval_holds_95_times_in_100(string model, double[] parameters)
    {
        var truth = new FailureProcess(GrowthCurve.Of(model, parameters));
        Interval? Rates(FailureData data) =>
            RateProfile.Of(GrowthFitter.Fit(data, model)!, Sample.Of(data), 25, ConfidenceLevel.OfEstimates);
        var rates = Draw.Seeds(400).Select(seed => Rates(Drawn(truth, seed)));
        AssertLevel(rates.Select(rate => rate!.Holds(truth.Intensity(25))), 0.92, 0.98);
    }

    [Fact]
    public void A_plans_ranges_hold_9_times_in_10_now_and_at_the_release()
    {
        var truth = new FailureProcess(GrowthCurve.Of("goel-okumoto", 150, 0.1));
        var ranges = Draw.Seeds(120).Select(RangeOf).ToList();
        AssertLevel(ranges.Select(one => one.Range.RateNow!.Holds(truth.Intensity(25))), 0.83, 0.96);
        AssertLevel(ranges.Select(one => one.Range.RateAtRelease!.Holds(truth.Intensity(one.Time))), 0.83, 0.96);

        (DateRange Range, double Time) RangeOf(int seed)
        {
            var data = Drawn(truth, seed);
            var fit = GrowthFitter.Fit(data, "goel-okumoto")!;
            var plan = new Plan(fit.Process!, Costs) { Observed = data };
            var best = Planner.Best(plan)!;
            return (DateRange.Of(plan, best, true, data, fit, [], ConfidenceLevel.OfRanges), best.Time);
        }
    }

    [Fact]
    public void So_do_those_of_a_plan_on_covariates()
    {
        var planned = new PlannedEffort([[3], [20]]);
        AssertLevel(Draw.Seeds(40).Select(Holds), 0.77, 0.99);

        bool Holds(int seed)
        {
            var campaign = Campaign.Of("geometric", 200, seed);
            var fit = campaign.Fit("geometric");
            var plan = new Plan(planned.ProcessOf(fit), Costs) { Observed = fit.Data };
            var range = DateRange.Of(plan, Planner.Best(plan)!, true, [fit], planned, ConfidenceLevel.OfRanges);
            var rows = campaign.Covariates[0].Values.Zip(campaign.Covariates[1].Values, (x, y) => new[] { x, y });
            var left = 200 - Campaign.Means("geometric", [0.03], 200, Campaign.Effects, rows).Sum();
            return range.RateNow!.Holds(left * -Math.Log(1 - 0.03) * Math.Exp(0.15 * 3 + 0.02 * 20));
        }
    }

    [Fact]
    public void A_calibrated_plans_bounds_leave_a_twentieth_of_the_law_on_each_side()
    {
        var law = new Forecaster(Drawn(new(GrowthCurve.Of("goel-okumoto", 150, 0.1)), 1));
        var answer = new PlanAnswer(new(law.Data, law.Process) { Law = law }, null, null);
        var bounds = MeanTimeBounds.Of(answer)!.Now!.Range!;
        double Share(Func<double, bool> test) =>
            law.Curve.Weights.Where((_, k) => test(1 / law.Curve.Given(k).Intensity(25))).Sum();
        Assert.InRange(Share(meanTime => meanTime < 0.999 * bounds.Low), 0.035, 0.05);
        Assert.InRange(Share(meanTime => meanTime > 1.001 * bounds.High), 0.035, 0.05);
    }

    private static FailureData Drawn(FailureProcess truth, int seed)
    {
        var random = new RandomStream(5, seed);
        return FailureSimulation.From(truth, Weeks, ref random);
    }

    private void AssertLevel(IEnumerable<bool> hits, double least, double most)
    {
        var level = hits.Average(hit => hit ? 1.0 : 0);
        output.WriteLine($"held {level:P1}");
        Assert.InRange(level, least, most);
    }
}
