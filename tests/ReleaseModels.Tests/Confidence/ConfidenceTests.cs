using ReleaseModels.Confidence;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;
using ReleaseModels.Planning;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Confidence;

public class ConfidenceTests
{
    private static readonly GrowthFit MisraFit = GrowthFitter.Fit(Papers.Misra, "goel-okumoto")!;

    [Fact]
    public void Misras_intervals_and_predictive_score_match_scipy()
    {
        var diagnosis = Diagnosis.Of(Papers.Misra, [MisraFit], ConfidenceLevel.OfEstimates).Single();
        double[] expected = [119.385, 168.28, 0.0965444, 0.154326, -28.8747, 1.53161];
        var ends = diagnosis.Intervals.SelectMany(interval => new[] { interval.Low, interval.High });
        double[] actual = [.. ends, diagnosis.Ahead!.LogLikelihood, diagnosis.Ahead.MeanError];
        Assert.All(expected.Zip(actual), pair => Near.Relative(pair.First, pair.Second, 2e-4));
        Near.Relative(142.32 - 136, diagnosis.Remaining, 2e-3);
        Near.Relative(0.1246 * (142.32 - 136), diagnosis.Rate, 2e-3);
    }

    [Fact]
    public void A_total_has_no_upper_bound_where_a_constant_rate_fits_nearly_as_well()
    {
        var data = new FailureCounts([1, 2, 3, 4, 5, 6], [6, 5, 6, 4, 5, 3]);
        var intervals = ProfileLikelihood.Of(
            GrowthFitter.Fit(data, "goel-okumoto")!, Sample.Of(data), ConfidenceLevel.OfEstimates);
        Assert.Equal((double.PositiveInfinity, 0), (intervals[0].High, intervals[1].Low));
    }

    [Fact]
    public void At_each_finite_end_a_fresh_fit_is_poorer_by_the_chi_square_quantile()
    {
        var deviances = from fit in GrowthFitter.Rank(Papers.Kim).Where(fit => fit.Status == FitStatus.Ok)
                        from interval in ProfileLikelihood.Of(fit, Sample.Of(Papers.Kim), ConfidenceLevel.OfEstimates)
                            .Index()
                        from end in new[] { interval.Item.Low, interval.Item.High }
                        where double.IsFinite(end) && end != 0
                        let heldThere = fit.Request with { Held = fit.Request.Held.SetItem(interval.Index, end) }
                        select 2 * (fit.LogLikelihood - heldThere.Fit(Papers.Kim)!.LogLikelihood);
        var ends = deviances.ToList();
        Assert.True(ends.Count > 30);
        Assert.All(ends, deviance => Assert.InRange(deviance, 3.80, 3.88));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Merging_keeps_every_failure_in_its_place(bool asTimes)
    {
        var (random, truth) = (new RandomStream(1, 0), new FailureProcess(GrowthCurve.Of("goel-okumoto", 900, 0.01)));
        var days = new FailureCounts([.. Enumerable.Range(1, 900).Select(day => (double)day)], new int[900]);
        var data = FailureSimulation.From(truth, asTimes ? new FailureTimes([], 900) : days, ref random);
        var merged = Coarsening.Of(data, truth);
        Assert.Equal((data.End, data.Failures), (merged.End, merged.Failures));
        Assert.Equal(Coarsening.Intervals, merged.Ends.Length);
        Assert.All(merged.Cumulative(), row => Assert.Equal(data.AsOf(row.Time)!.Failures, row.Failures));
    }

    [Fact]
    public void Scatter_is_measured_as_it_was_drawn()
    {
        var truth = new FailureProcess(GrowthCurve.Of("goel-okumoto", 3000, 0.1));
        Near.Relative(4.5, Enumerable.Range(0, 100).Average(run => Measured(4.5, run)), 0.1);
        Assert.True(Enumerable.Range(0, 100).Count(run => Measured(1, run) == 1) >= 88);

        double Measured(double scatter, int run)
        {
            var data = Refit.Redrawn(MisraFit, truth, Papers.Misra, run, scatter).Data;
            return Overdispersion.Of(GrowthFitter.Fit(data, "goel-okumoto")!, data);
        }
    }

    [Fact]
    public void The_loss_on_a_rival_curve_has_its_closed_form()
    {
        var slower = GrowthCurve.Of("goel-okumoto", 150, 0.05);
        var plan = Papers.YangBasic with { Goal = Goal.Cheapest, Growth = new(slower) };
        var (a, b) = (MisraFit.Process!.Curve.Values[0], MisraFit.Process.Curve.Values[1]);
        var (chosen, best) = (Papers.Release(plan), Math.Log(3540 * a * b / 700) / b);
        Near.Relative(Cost(chosen.Time) - Cost(best), Rival.Of(plan, chosen, MisraFit, 0).Loss!.Value, 1e-8);

        double Cost(double time) => 700 * time + 3540 * a * Math.Exp(-b * time);
    }

    [Theory]
    [InlineData(142.32, 0.05, null)]
    [InlineData(142.32, 0.01, null)]
    [InlineData(142.32, null, 0.1)]
    [InlineData(3000, 0.05, null)]
    [InlineData(3000, null, 0.1)]
    [InlineData(1e6, null, 0.1)]
    public void The_quick_search_comes_near_the_exact_one(double total, double? overrun, double? overBudget)
    {
        var curve = GrowthCurve.Of("goel-okumoto", total, 0.1246);
        var free = Papers.YangGeneral(0.5) with { Growth = new(curve), Goal = Goal.Cheapest };
        var objective = overBudget is null ? Objective.MinCost : Objective.MaxReliability;
        var plan = free with
        {
            Risk = new() { Margin = total > 1000 ? 0.03 : 0.08, Budget = 1.3 * Papers.Release(free).ExpectedCost },
            Goal = new() { MaxOverrunRisk = overrun, MaxBudgetRisk = overBudget, Objective = objective },
        };
        var exact = Planner.Best(plan)!.Time;
        Assert.True(exact > 1.02 * Papers.Release(free).Time, "the limit must bind");
        Near.Relative(exact, new ApproximateRiskSearch(plan).Best()!.Time, 0.01);
    }

    [Fact]
    public void With_many_faults_the_quick_risk_is_within_3_percent_of_the_exact_one()
    {
        var (testFix, fieldFix) = (new TestFixCost(FixCost.Each(60)), new FieldFixCost(FixCost.Timed(3600, 0.5)));
        var plan = new Plan(new(GrowthCurve.Of("goel-okumoto", 900, 0.1)), [new TestingCost(700), testFix, fieldFix])
        {
            Risk = new() { Margin = 0.15 },
        };
        var exact = Planner.Evaluate(plan, 30).Risk!.OverMargin;
        Assert.InRange(exact!.Value, 0.01, 0.2);
        Assert.True(Under(1.03 * exact).Allows(30));
        Assert.False(Under(0.97 * exact).Allows(30));

        ApproximateRiskSearch Under(double? limit) => new(plan with { Goal = new() { MaxOverrunRisk = limit } });
    }

    [Fact]
    public void The_quick_search_finds_nothing_under_a_budget_that_cannot_be_met()
    {
        var plan = Papers.YangBasic with { Risk = new() { Budget = 20000 }, Goal = new() { MaxBudgetRisk = 0.1 } };
        Assert.Null(new ApproximateRiskSearch(plan).Best());
    }
}
