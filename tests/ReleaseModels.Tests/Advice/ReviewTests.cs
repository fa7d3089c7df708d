using MathNet.Numerics.Distributions;
using ReleaseModels.Advice;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Planning;
using ReleaseModels.Risk;
using ReleaseModels.Tests.Support;
using static ReleaseModels.Tests.Forecasting.ForecasterTests;

namespace ReleaseModels.Tests.Advice;

public class ReviewTests
{
    private static readonly Forecaster Law = new(Papers.Misra);

    [Theory]
    [InlineData(50_000, Verdict.ReleaseNow)]
    [InlineData(700, Verdict.TestOn)]
    public void The_verdict_follows_the_price_of_testing(double rate, Verdict verdict) =>
        Assert.Equal(verdict, Review.Of(Law, PlanAt(rate)).Verdict);

    [Fact]
    public void No_price_makes_it_late_enough_to_tell()
    {
        var rising = new Forecaster(Daily(1, 4, 9, 16, 25, 36));
        Assert.Equal(Verdict.TooEarly, Review.Of(rising, PlanAt(1e9)).Verdict);
    }

    [Fact]
    public void The_date_is_where_the_failure_rate_stops_repaying_the_testing()
    {
        var time = ((Decision.Release)Review.Of(Law, PlanAt(3000)).Decision).Time;
        var rate = (Law.Until(time + 1e-3).Failures - Law.Until(time - 1e-3).Failures) / 2e-3;
        Near.Relative(3000, (3600 - 60) * rate, 1e-5);
    }

    [Theory]
    [InlineData(3000)]
    [InlineData(6000)]
    [InlineData(50_000)]
    public void The_count_to_look_for_is_the_most_with_which_the_next_review_says_release(double rate)
    {
        var next = Review.Of(Law, PlanAt(rate)).Next!;
        var most = (int)next.MostFailures!.Value;
        Assert.Equal(Verdict.ReleaseNow, After(most));
        Assert.NotEqual(Verdict.ReleaseNow, After(most + 1));

        Verdict After(int failures)
        {
            double[] ends = [.. Papers.Misra.Ends, next.Time - 1e-6, next.Time];
            var later = new FailureCounts(ends, [.. Papers.Misra.Counts, 0, failures]);
            return Review.Of(new(later), PlanAt(rate)).Verdict;
        }
    }

    /// <summary>The futures are drawn again with Math.NET's samplers, and judged as whole histories.</summary>
    [Fact]
    public void The_chance_of_being_ready_is_how_often_a_review_then_says_release()
    {
        const int Runs = 1500;
        var (plan, random) = (PlanAt(2000) with { Goal = new() { Step = 5 } }, new Random(1));
        var (first, second) = (Law.Count(25, 30), Law.Count(30, 35));
        var scenarios = new Categorical([.. first.Weights], random).Samples().Take(Runs);
        var firstReady = scenarios.Select(FirstReady).ToList();
        var ready = Review.WhenReady(Law, plan);

        Assert.Equal([30, 35], ready.Chances.Take(2).Select(review => review.Time));
        Assert.Equal(firstReady.Count(time => time == 30) / (double)Runs, ready.Chances[0].Chance, 0.05);
        Assert.Equal(firstReady.Count(time => time > 0) / (double)Runs, ready.Chances[1].Chance, 0.05);
        Assert.InRange(ready.Chances[0].Chance, 0.1, 0.6);

        // The first burst lasts a quarter of the history, which is a quarter of the way into the second interval.
        int FirstReady(int k)
        {
            var (burst, next) = (Gamma.Sample(random, 2.5, 2.5), Gamma.Sample(random, 2.5, 2.5));
            int[] counts = [Draw(burst * first.Means[k]), Draw((burst + 3 * next) / 4 * second.Means[k])];
            return Releases([30], counts[..1]) ? 30 : Releases([30, 35], counts) ? 35 : 0;
        }

        int Draw(double mean) => Poisson.Sample(random, mean);

        bool Releases(double[] ends, int[] counts)
        {
            var later = new Forecaster(
                new FailureCounts([.. Papers.Misra.Ends, .. ends], [.. Papers.Misra.Counts, .. counts]));
            return later.TooEarly is null && Planner.Best(Review.Under(later, plan))!.Time == ends[^1];
        }
    }

    [Fact]
    public void A_team_that_is_ready_is_ready_today_and_one_that_is_too_early_still_gets_dates()
    {
        Assert.Equal(25, Review.WhenReady(Law, PlanAt(50_000)).TimeWith(0.95));
        var ready = Review.WhenReady(new(Daily([.. Enumerable.Repeat(10, 20)])), PlanAt(20_000));
        Assert.InRange(ready.TimeWith(0.5)!.Value, 21, ready.TimeWith(0.8)!.Value);
        Assert.Equal(ready.Chances.OrderBy(review => review.Chance), ready.Chances);
        Assert.All(ready.Chances, review => Assert.InRange(review.Time, 21, 100));
    }

    [Fact]
    public void The_window_ends_where_the_cost_still_to_come_is_two_percent_over_its_least()
    {
        var plan = PlanAt(3200);
        var (window, least) = (CostWindow.Of(plan, Planner.Decide(plan))!, ToCome(Planner.Best(plan)!.Time));
        Assert.InRange(ToCome(window.High) / least, 1.018, 1.02);
        Assert.InRange(ToCome(window.Low) / least, window.Low == 25 ? 1 : 1.018, 1.02);

        double ToCome(double time) => Planner.Evaluate(plan, time).ExpectedCost - 3200 * 25 - 60 * 136;
    }

    /// <summary>A scenario is drawn, then its counts before and after the release, with Math.NET's samplers.</summary>
    [Fact]
    public void The_risks_agree_with_a_plain_simulation_of_the_law()
    {
        const int Runs = 100_000;
        var plan = PlanAt(700) with { Risk = new RiskSettings { Margin = 0.2 } };
        var (outlook, random) = (Planner.Evaluate(plan, 35), new Random(1));
        var (testing, field) = (Law.Count(25, 35), Law.Count(35, 100));
        var scenarios = new Categorical([.. testing.Weights], random).Samples().Take(Runs);
        var costs = scenarios.Select(k => 700 * 35 + 60 * (136 + Draw(testing, k)) + 3600.0 * Draw(field, k)).ToList();

        Near.Relative(costs.Average(), outlook.ExpectedCost, 0.015);
        Assert.Equal(ShareOver(1.2 * outlook.ExpectedCost), outlook.Risk!.OverMargin!.Value, 0.005);
        Assert.Equal(0.05, ShareOver(outlook.Risk.Quantiles[95]), 0.003);

        int Draw(CountLaw count, int scenario) => Poisson.Sample(random, count.Means[scenario]);

        double ShareOver(double cost) => costs.Count(other => other > cost) / (double)Runs;
    }

    [Fact]
    public void Field_faults_that_count_for_ever_are_refused()
    {
        var plan = PlanAt(700) with { Costs = [new TestingCost(700), new FieldFixCost(FixCost.Each(3600))] };
        Assert.Contains("warranty", Assert.Throws<BadInputException>(() => Review.Of(Law, plan)).Message);
    }

    private static Plan PlanAt(double rate)
    {
        var field = new FieldFixCost(FixCost.Each(3600), LifeCycle: 100);
        return new(Law.Process, [new TestingCost(rate), new TestFixCost(FixCost.Each(60)), field])
        {
            Observed = Papers.Misra,
        };
    }
}
