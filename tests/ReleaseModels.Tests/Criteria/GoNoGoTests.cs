using MathNet.Numerics.Distributions;
using ReleaseModels.Criteria;
using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Numerics;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Criteria;

public class GoNoGoTests
{
    private static readonly NewBugsAtMost Escapes = new("escapes", 2, 30) { Tag = "severe" };
    private static readonly OpenBugsAtMost NoneOpen = new("open", 0) { Tag = "severe" };

    /// <summary>The expected values are 2T / chi2.ppf(confidence, 2r + 2), from SciPy.</summary>
    [Theory]
    [InlineData(0, 0.9, 1563.4601348517065)]
    [InlineData(2, 0.9, 676.3967163736959)]
    public void A_demonstrated_mtbf_is_the_chi_squared_bound(int failures, double confidence, double bound)
    {
        var history = new BugHistory(new FailureTimes([.. Enumerable.Repeat(700.0, failures)], 3600));
        var result = Judge(history, new MtbfAtLeast("mtbf", 1000) { Confidence = confidence });
        Near.Relative(bound, result.Figures["lower_bound"], 1e-10);
        Assert.Equal(bound >= 1000, result.IsMet);
        Assert.Equal(Math.Max(0, 3600 * 1000 / bound - 3600), result.Figures["test_more"], 1e-6);
        var withTwo = 1000 * ChiSquared.InvCDF(2 * failures + 6, confidence) / 2 - 3600;
        Assert.Equal(withTwo, result.Figures["test_more_with_2"], 1e-4);
    }

    [Fact]
    public void A_demonstration_counts_the_whole_interval_that_it_begins_in_and_warns_of_a_rising_rate()
    {
        var history = new BugHistory(new FailureCounts([10, 20, 30, 40], [50, 1, 4, 15]));
        var result = Judge(history, new MtbfAtLeast("mtbf", 1, Since: 15));
        Assert.Equal((20, 25), (result.Figures["failures"], result.Figures["time"]));
        Assert.Equal("rate-rising", Assert.Single(result.Warnings).Code);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    [InlineData(400)]
    public void A_thinned_count_is_a_mixture_of_negative_binomials(int most)
    {
        var (share, whole) = (Share.Of(9, 100), new CountLaw([0.3, 0.7], [40, 2500]));
        var expected = whole.Weights.Zip(whole.Means, (weight, mean) => weight * Enumerable.Range(0, most + 1)
            .Sum(k => NegativeBinomial.PMF(share.Size, share.Size / (share.Size + share.Mean * mean), k))).Sum();
        Near.Relative(expected, whole.Thinned(share).AtMost(most), 1e-9);
    }

    [Fact]
    public void A_part_never_exceeds_its_whole_and_the_groups_add_up()
    {
        foreach (var seed in Draw.Seeds(20))
        {
            var history = Project(seed, share: seed % 5 / 4.0);
            var criteria = new ExitCriteria([Escapes, Escapes with { Name = "all", Tag = null }, NoneOpen], Ship: 110);
            var (result, groups) = (GoNoGo.Check(history, criteria), GoNoGo.ByGroup(history, criteria).Values);
            var (part, whole) = (result.Criteria[0], result.Criteria[1]);
            Assert.True(part.Forecast!.Failures < whole.Forecast!.Failures
                && part.Forecast.High <= whole.Forecast.High);
            Assert.InRange(part.Chance!.Value, whole.Chance!.Value, 1 - 1e-9);
            Assert.All(result.Criteria.Index(), one => Near.Relative(
                one.Item.Forecast!.Failures, groups.Sum(group => group.Criteria[one.Index].Forecast!.Failures), 1e-9));
        }
    }

    [Fact]
    public void A_few_severe_bugs_among_very_many_still_foretell_more()
    {
        var bugs = Enumerable.Range(0, 10_000)
            .Select(i => new Bug(i / 100.0) { Tags = i % 1000 == 0 ? ["severe"] : [] });
        var result = Judge(new(bugs, 100), Escapes with { Most = 0, Within = 100 });
        Assert.InRange(result.Chance!.Value, 0.01, 0.2);
    }

    [Fact]
    public void With_no_time_left_the_open_bugs_are_a_count()
    {
        Bug[] bugs = [new(1, 5), new(2, 10), new(3, 11), new(10), new(12), new(-4)];
        var result = Judge(new(bugs, 10), new OpenBugsAtMost("open", 3));
        Assert.Equal((true, 1, 3), (result.IsMet, result.Chance, result.Figures["open"]));
        Assert.Equal(0, Judge(new(bugs, 10), new OpenBugsAtMost("open", 2)).Chance);
    }

    /// <summary>Bugs that came until time 50 close at a rate of 0.02, so e⁻¹ of those open outlast 50 more.</summary>
    [Fact]
    public void Open_bugs_close_at_the_pace_that_the_history_shows()
    {
        var random = new Random(1);
        var bugs = Enumerable.Range(0, 4000)
            .Select(i => new Bug(i / 80.0, i / 80.0 + Exponential.Sample(random, 0.02)));
        var result = GoNoGo.Check(new(bugs, 150), new([new OpenBugsAtMost("open", 0)], Ship: 200)).Criteria[0];
        var (open, forecast) = (result.Figures["open"], result.Forecast!);
        Assert.InRange(forecast.Typical / open, 0.33, 0.5);
        Assert.InRange(open / Math.E, forecast.Low, forecast.High);
    }

    [Fact]
    public void The_backlogs_exact_mean_is_that_of_its_draws()
    {
        var whole = Part.Whole(Project(3), Calibration.Shipped);
        var (draws, mean) = whole.Backlog.At(130, whole.Law, Share.Whole, 40_000);
        Near.Relative(mean, draws.Average(), 0.02);
    }

    [Theory]
    [InlineData(5, 0.3)]
    [InlineData(1000, 0.99)]
    [InlineData(100_000, 0.4)]
    public void Binomial_draws_have_the_binomials_mean_and_variance(int trials, double chance)
    {
        var random = new Random(1);
        var draws = Enumerable.Range(0, 20_000).Select(_ => BinomialDraw.Of(random, trials, chance) - trials * chance)
            .ToList();
        var variance = trials * chance * (1 - chance);
        Assert.Equal(0, draws.Average() / Math.Sqrt(variance), 0.03);
        Near.Relative(variance, draws.Average(off => off * off), 0.04);
    }

    [Fact]
    public void A_past_review_is_the_check_that_was_made_then()
    {
        var (bugs, criteria) = (Project(4).Bugs!, new ExitCriteria([Escapes, NoneOpen], Ship: 120));
        var reviews = GoNoGo.Reviews(new(bugs, 100), criteria, every: 7, count: 3);
        Assert.Equal([79, 86, 93], reviews.Select(review => Math.Round(review.Result.AsOf, 6)));
        var then = GoNoGo.Check(new(bugs, 93), criteria);
        Assert.All(then.Criteria.Zip(reviews[^1].Result.Criteria), pair =>
            Assert.Equal(pair.First.Chance!.Value, pair.Second.Chance!.Value, 1e-6));
        Assert.Equal(bugs.Count(bug => bug.Found > 93), reviews[^1].Came);
    }

    [Fact]
    public void The_date_is_held_by_the_criterion_that_is_met_last()
    {
        var history = new BugHistory([.. Project(5, share: 0).Bugs!, new(99) { Tags = ["severe"] }], 100);
        var easy = Escapes with { Most = 500 };
        var (ready, heldBy) = GoNoGo.WhenReady(history, new([easy, NoneOpen]), 7);
        Assert.Equal(NoneOpen, heldBy);
        Assert.Equal(
            GoNoGo.Check(history, new([NoneOpen], 107)).Criteria[0].Chance!.Value, ready.Chances[0].Chance, 0.1);
        Assert.Equal((Readiness.Now(100), null), GoNoGo.WhenReady(history, new([easy]), 7));
    }

    [Fact]
    public void Criteria_that_do_not_suit_the_history_are_refused()
    {
        Assert.Throws<BadInputException>(() => Judge(new(Papers.Misra), NoneOpen));
        Assert.Throws<BadInputException>(() => GoNoGo.Check(Project(1), new([Escapes], Ship: 99)));
        Assert.Throws<BadInputException>(() => GoNoGo.Check(Project(1), new([])));
        Assert.Throws<BadInputException>(() => Escapes with { Confidence = 80 });
        Assert.Throws<BadInputException>(() => new BugHistory([new(5, 4)], 9));
    }

    private static CriterionResult Judge(BugHistory history, Criterion criterion) =>
        GoNoGo.Check(history, new([criterion])).Criteria[0];

    /// <summary>About 270 bugs by time 100, at a falling rate, each open for about 10.</summary>
    private static BugHistory Project(int seed, double share = 0.1)
    {
        var random = new Random(seed);
        Bug FoundAt(double time) => new(time, time + Exponential.Sample(random, 0.1))
        {
            Tags = random.NextDouble() < share ? ["severe"] : [],
            Groups = [$"{random.Next(4)}"],
        };
        return new(Exponential.Samples(random, 1 / 40.0).Take(300).Select(FoundAt), 100);
    }
}
