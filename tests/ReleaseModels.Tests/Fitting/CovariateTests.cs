using MathNet.Numerics.Distributions;
using ReleaseModels.Confidence;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Covariates;
using ReleaseModels.Growth;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Fitting;

/// <summary>The laws that every hazard keeps, and what the fits and their intervals are worth.</summary>
public class CovariateTests
{
    public static TheoryData<string> Hazards => [.. Hazard.All.Select(hazard => hazard.Name)];

    [Theory]
    [MemberData(nameof(Hazards))]
    public void A_hazards_force_is_that_of_its_printed_formula(string name)
    {
        var hazard = Hazard.Named(name)!;
        foreach (var (start, level) in hazard.Starts.SelectMany(start => new[] { (start, -4.0), (start, 0.5) }))
        {
            double[] point = [level, .. start];
            foreach (var i in (int[])[1, 2, 9])
            {
                var printed = Campaign.Printed(name, hazard.Values(point), i);
                Assert.Equal(printed, 1 - Math.Exp(-hazard.Force(point)(i)), 1e-12);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Hazards))]
    public void A_fit_recovers_its_parameters_and_has_the_Poisson_likelihood(string name)
    {
        var fit = Campaign.Of(name, 1e8, 1, name == "salvia-bollinger" ? 8 : 30).Fit(name);
        double[] truth = [1e8, .. Campaign.Usual(name), .. Campaign.Effects];
        Assert.Equal(FitStatus.Ok, fit.Status);
        Assert.All(truth.Zip(fit.Parameters), pair => Assert.Equal(1, pair.Second.Value / pair.First, 0.03));

        var small = Campaign.Of(name, 400, 2).Fit(name);
        var terms = Campaign.Means(small).Zip(small.Data.Counts, (mean, n) => n == 0 ? -mean : Poisson.PMFLn(mean, n));
        Assert.Equal(terms.Sum(), small.LogLikelihood, 1e-6);
    }

    [Fact]
    public void With_no_covariates_the_geometric_hazard_is_Goel_and_Okumotos_curve()
    {
        var campaign = Campaign.Of("geometric", 300, 3) with { Covariates = [] };
        var (fit, curve) = (campaign.Fit("geometric"), GrowthFitter.Fit(campaign.Data, "goel-okumoto")!);
        Assert.Equal(curve.LogLikelihood, fit.LogLikelihood, 1e-7);
        Assert.Equal(curve.Process!.Total, fit.Total, 1e-3);
    }

    [Fact]
    public void A_covariates_unit_and_origin_do_not_change_the_geometric_fit()
    {
        var campaign = Campaign.Of("geometric", 300, 4);
        var moved = campaign.Covariates.Select(
            one => new Covariate(one.Name, [.. one.Values.Select(x => 5e5 + 1e4 * x)]));
        var (fit, other) = (campaign.Fit("geometric"), (campaign with { Covariates = [.. moved] }).Fit("geometric"));
        Assert.Equal(fit.LogLikelihood, other.LogLikelihood, 1e-6);
        Assert.Equal(fit.Effects[0], 1e4 * other.Effects[0], 1e-4);
    }

    [Theory]
    [InlineData(new[] { 3, 5, 4, 8, 7, 11, 10, 15 }, new[] { 1.0, 2, 1, 2, 1, 2, 1, 2 })]
    [InlineData(new[] { 20, 0, 9, 0, 5, 0, 2, 0 }, new[] { 0.0, 1, 0, 2, 0, 1, 0, 3 })]
    public void With_no_growth_or_an_effect_that_runs_off_a_fit_is_unbounded(int[] counts, double[] amounts)
    {
        var fit = new Campaign(new([1, 2, 3, 4, 5, 6, 7, 8], counts), [new("x", [.. amounts])]).Fit("geometric");
        Assert.Equal(FitStatus.Unbounded, fit.Status);
        Assert.All(fit.Parameters, parameter => Assert.Equal(double.NaN, parameter.Value));
    }

    [Theory]
    [InlineData("geometric")]
    [InlineData("negative-binomial")]
    [InlineData("discrete-weibull")]
    public void The_intervals_hold_the_truth_95_times_in_100(string name)
    {
        var all = Draw
            .Seeds(200)
            .Select(seed => CovariateIntervals.Of(Campaign.Of(name, 150, seed).Fit(name), ConfidenceLevel.OfEstimates))
            .ToList();
        Assert.InRange(all.Average(one => one.Total.Holds(150) ? 1 : 0), 0.91, 0.985);
        Assert.InRange(all.Average(one => one.Effects[0].Holds(Campaign.Effects[0]) ? 1 : 0), 0.91, 0.985);
        Assert.InRange(all.Average(one => one.Effects[1].Holds(Campaign.Effects[1]) ? 1 : 0), 0.91, 0.985);
    }

    [Fact]
    public void The_predictive_sum_of_squares_scores_the_last_tenth_by_a_fit_to_the_rest()
    {
        var (whole, early) = (Campaign.Of("negative-binomial", 900, 7), Campaign.Of("negative-binomial", 900, 7, 27));
        early = early with { Data = (FailureCounts)whole.Data.AsOf(27)! };
        var ahead = Enumerable.Range(27, 3).Select(i => whole.Covariates.Select(one => one.Values[i]).ToArray());
        var means = Campaign.Means(early.Fit("negative-binomial"), ahead);
        var squares = Enumerable.Range(28, 3).Sum(n => Math.Pow(means[..n].Sum() - whole.Data.Counts[..n].Sum(), 2));
        Assert.Equal(squares, Holdout.SquaredError(whole.Fit("negative-binomial"))!.Value, 1e-6);

        var late = new Covariate("late", [.. Enumerable.Range(0, 30).Select(i => i < 28 ? 0.0 : 1)]);
        Assert.Null(Holdout.SquaredError((whole with { Covariates = [late] }).Fit("geometric")));
    }

    [Fact]
    public void The_subset_that_made_the_data_ranks_above_those_that_lack_part_of_it()
    {
        var campaign = Campaign.Of("geometric", 3000, 5);
        var noise = Campaign.Of("geometric", 1, 6).Covariates[0] with { Name = "noise" };
        var leader = (campaign with { Covariates = campaign.Covariates.Add(noise) }).Fit("geometric");
        var ranked = CovariateSubsets.Rank(leader, [leader.Hazard]).Select(fit => Covariate.Listed(fit.Covariates));
        Assert.Equal(8, ranked.Distinct().Count());
        Assert.Equal(["hours and reviews", "hours, reviews and noise"], ranked.Take(2).Order(StringComparer.Ordinal));
    }
}
