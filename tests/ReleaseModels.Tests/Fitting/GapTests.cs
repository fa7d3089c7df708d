using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Gaps;
using ReleaseModels.Numerics;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Fitting;

public class GapTests
{
    private const string Jelinski = "jelinski-moranda", Geometric = "moranda-geometric";

    /// <summary>The days between the first 26 failures of the Naval Tactical Data System.</summary>
    private static readonly double[] Ntds =
        [9, 12, 11, 4, 7, 2, 5, 8, 5, 7, 1, 6, 1, 9, 4, 1, 3, 3, 6, 1, 11, 33, 7, 91, 2, 1];

    [Fact]
    public void The_NTDS_data_gives_Jelinski_and_Morandas_own_estimates()
    {
        var parameters = Fit(Jelinski, FromGaps(Ntds)).Parameters;
        Assert.Equal(31.2, parameters[0].Value, 0.05);
        Assert.Equal(0.00685, parameters[1].Value, 5e-6);
    }

    [Theory]
    [InlineData(Jelinski, 80, 0.01, 60, 1)]
    [InlineData(Jelinski, 5000, 0.01, 3500, 1.02)]
    [InlineData(Geometric, 2, 0.95, 60, 1.3)]
    public void A_fit_is_the_top_of_the_product_of_exponential_densities(
        string model, double first, double second, int failures, double longer)
    {
        var drawn = Simulated(model, first, second, failures, 1);
        var data = (FailureTimes)drawn.ObservedUntil(longer * drawn.End);
        var fit = Fit(model, data);
        var (a, b) = (fit.Parameters[0].Value, fit.Parameters[1].Value);
        Assert.Equal(Plain(a, b), fit.LogLikelihood, 1e-7);
        Assert.Equal(Rate(model, a, b, failures), fit.RateNow, 1e-9);
        Assert.All(
            (double[])[0.999, 1.001], by => Assert.True(Math.Max(Plain(a * by, b), Plain(a, b * by)) < Plain(a, b)));

        double Plain(double x, double y)
        {
            double Term(double time, int i) =>
                Math.Log(Rate(model, x, y, i)) - Rate(model, x, y, i) * (time - (i == 0 ? 0 : data.Times[i - 1]));
            return data.Times.Select(Term).Sum() - Rate(model, x, y, failures) * (data.End - data.Times[^1]);
        }
    }

    [Theory]
    [InlineData(Jelinski, 12_000, 0.01)]
    [InlineData(Geometric, 2, 0.9997)]
    public void A_fit_recovers_its_parameters_and_sums_the_gaps_to_a_target(string model, double first, double second)
    {
        var fit = Fit(model, Simulated(model, first, second, 10_000, 2));
        var (a, b) = (fit.Parameters[0].Value, fit.Parameters[1].Value);
        Assert.Equal(1, a / first, 0.06);
        Assert.Equal(1, Rate(model, a, b, 10_000) / Rate(model, first, second, 10_000), 0.08);

        var target = 3.3 / fit.RateNow;
        var gaps = Enumerable.Range(10_000, 9000).Select(i => 1 / Rate(model, a, b, i)).TakeWhile(gap => gap < target);
        Assert.Equal(gaps.Count(), fit.ToReach(target).Failures);
        Assert.Equal(1, fit.ToReach(target).Time / gaps.Sum(), 1e-8);
        Assert.Equal((0, 0), fit.ToReach(target / 4));
    }

    [Theory]
    [InlineData(Jelinski, 130, 0.01)]
    [InlineData(Geometric, 2, 0.97)]
    public void The_intervals_hold_the_truth_95_times_in_100(string model, double first, double second)
    {
        var fits = Draw.Seeds(400).Select(seed => Fit(model, Simulated(model, first, second, 100, seed)));
        var all = fits.Select(fit => GapIntervals.Of(fit, ConfidenceLevel.OfEstimates)).ToList();
        var meanTime = 1 / Rate(model, first, second, 100);
        Assert.InRange(all.Average(one => one?.MeanTime.Holds(meanTime) == true ? 1 : 0), 0.915, 0.98);
        if (model == Jelinski)
        {
            Assert.InRange(all.Average(one => one?.FaultsLeft!.Holds(30) == true ? 1 : 0), 0.915, 0.98);
        }
    }

    [Fact]
    public void With_no_growth_both_are_unbounded_at_the_likelihood_of_a_constant_rate() =>
        Assert.All(GapFit.Rank(FromGaps([9, 7, 8, 5, 6, 3, 2])), fit =>
        {
            Assert.Equal(FitStatus.Unbounded, fit.Status);
            Assert.Equal(7 * Math.Log(7 / 40.0) - 7, fit.LogLikelihood, 1e-12);
            Assert.All(fit.Parameters, parameter => Assert.Equal(double.NaN, parameter.Value));
        });

    [Fact]
    public void Where_failures_stop_dead_Jelinski_and_Moranda_leave_no_fault()
    {
        var fit = Fit(Jelinski, FromGaps([1, 1, 2, 4, 30, 400]));
        Assert.Equal((FitStatus.Boundary, 0, 6), (fit.Status, fit.FaultsLeft, fit.Parameters[0].Value));
        Assert.Equal(double.PositiveInfinity, GapIntervals.Of(fit, ConfidenceLevel.OfEstimates)!.MeanTime.High);
    }

    [Fact]
    public void Ties_are_gaps_of_zero_and_are_named_where_they_leave_no_maximum()
    {
        var (tied, apart) = (FromGaps([2, 0, 3, 0, 0, 9, 14, 30]), FromGaps([2, 1e-9, 3, 1e-9, 1e-9, 9, 14, 30]));
        Assert.Equal(Fit(Geometric, apart).LogLikelihood, Fit(Geometric, tied).LogLikelihood, 1e-6);
        Assert.Empty(GapAnswer.Of(tied, ConfidenceLevel.OfEstimates)!.Doubts());

        var early = FromGaps([0, 0, 0, 0, 3, 5]);
        Assert.Equal(FitStatus.Unbounded, Fit(Geometric, early).Status);
        Assert.Contains(
            "tied at time 0", Assert.Single(GapAnswer.Of(early, ConfidenceLevel.OfEstimates)!.Doubts()).Message);
    }

    private static GapFit Fit(string model, FailureTimes data) =>
        GapFit.Rank(data).Single(fit => fit.Model.Name == model);

    private static double Rate(string model, double first, double second, int found) =>
        model == Jelinski ? second * (first - found) : first * Math.Pow(second, found);

    private static FailureTimes FromGaps(IEnumerable<double> gaps)
    {
        var time = 0.0;
        return new([.. gaps.Select(gap => time += gap)]);
    }

    private static FailureTimes Simulated(string model, double first, double second, int failures, int seed)
    {
        var random = new RandomStream(7, seed);
        double Gap(int found) => -Math.Log(random.NextUniform()) / Rate(model, first, second, found);
        return FromGaps(Enumerable.Range(0, failures).Select(Gap));
    }
}
