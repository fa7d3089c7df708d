using MathNet.Numerics;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Fitting;

public class FitTests
{
    private static FailureCounts Counts(params int[] counts) => new([.. counts.Select((_, i) => i + 1.0)], counts);

    private static FailureData Simulated(FailureProcess truth, FailureData like, int seed)
    {
        var random = new RandomStream(seed, 0);
        return FailureSimulation.From(truth, like, ref random);
    }

    /// <summary>The log-likelihood as it is defined, with none of the fitter's rearrangements.</summary>
    private static double Plain(FailureProcess process, FailureData data)
    {
        if (data is not FailureCounts counts)
        {
            return ((FailureTimes)data).Times.Sum(time => Math.Log(process.Intensity(time))) - process.Mean(data.End);
        }

        double MeanIn(int i) => process.Between(i == 0 ? 0 : counts.Ends[i - 1], counts.Ends[i]);
        var terms = counts.Counts.Select((n, i) => n == 0 ? 0 : n * Math.Log(MeanIn(i)));
        return terms.Sum() - counts.Counts.Sum(SpecialFunctions.FactorialLn) - process.Mean(data.End);
    }

    /// <summary>What is wrong with a fit, if a climb from a random start beats it or it misstates its value.</summary>
    private static string? FaultOf(GrowthFit fit, FailureData data, Draw draw)
    {
        var likelihood = new Likelihood(fit.Request.Family, Sample.Of(data), fit.Request.Held, ClockChange.None);
        var best = Enumerable.Range(0, 6).Max(_ => Climb()) + likelihood.Offset;
        var isMisstated = fit.Process is { } process && Math.Abs(Plain(process, data) - fit.LogLikelihood) > 1e-6;
        return best > fit.LogLikelihood + 1e-5 ? $"{fit.Model} {fit.Status} {fit.LogLikelihood} < {best}"
            : isMisstated ? $"{fit.Model} is not at its likelihood"
            : null;

        double Climb()
        {
            double[] start = [.. likelihood.Free.Select(_ => draw.Between(-3, 5))];
            return NewtonMaximizer.Climb(likelihood.At, start) is (var value, true) ? value : double.NegativeInfinity;
        }
    }

    private static double CrowsExponent(FailureTimes data) =>
        data.Failures / data.Times.Sum(time => Math.Log(data.End / time));

    private static double FittedExponent(FailureTimes data) =>
        GrowthFitter.Fit(data, "power-law")!.Process!.Curve.Parameters["c"];

    [Fact]
    public void Misras_data_gives_the_estimates_that_Lee_and_Yang_print()
    {
        var fit = GrowthFitter.Fit(Papers.Misra, "goel-okumoto")!;
        Assert.Equal(142.32, fit.Process!.Curve.Parameters["a"], 0.005);
        Assert.Equal(0.1246, fit.Process.Curve.Parameters["b"], 0.00005);
        Assert.Equal(Plain(fit.Process, Papers.Misra), fit.LogLikelihood, 1e-9);
        Assert.Equal(2 * Math.Log(25) - 4, fit.Bic - fit.Aic, 1e-9);
    }

    /// <summary>The sum goes eight intervals at a time, in tables of 128.</summary>
    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(128)]
    [InlineData(129)]
    [InlineData(300)]
    public void Each_vector_twin_gives_the_plain_likelihood_of_any_number_of_intervals(int intervals)
    {
        var draw = new Draw(intervals);
        double[] ends = [.. Enumerable.Range(1, intervals).Select(i => 10.0 * i / intervals)];
        var data = new FailureCounts(ends, [.. ends.Select((_, i) => i + 1 == intervals ? 0 : 1 + i % 3)]);
        var sample = Sample.Of(data);
        foreach (var curve in Catalogue.All.Select(family => GrowthFitter.Fit(data, family.Name)!.Process?.Curve))
        {
            var (at, factor) = (draw.Between(1, 9), draw.Between(0.5, 2));
            Check(new(curve ?? Papers.MisraCurve.Curve), ClockChange.None);
            Check(new(curve ?? Papers.MisraCurve.Curve, null, new(at, factor)), new(at, factor));
        }

        void Check(FailureProcess process, ClockChange change)
        {
            var placement = sample.Placement(process.Curve, change, out var mean);
            Near.Relative(process.Mean(10), mean, 1e-12);
            Assert.Equal(Plain(process, data), placement + sample.Quantity(mean) + sample.Constant, 1e-7);
        }
    }

    [Fact]
    public void Kims_screening_drops_three_times_and_the_fit_beats_his_estimates()
    {
        var kept = (FailureTimes)Observation.Screen(Papers.Kim);
        var hundreds = new FailureTimes([.. kept.Times.Select(time => time / 100)]);
        var fit = GrowthFitter.Fit(hundreds, "burr-hatke")!;
        Assert.Equal((27, 552.9), (kept.Failures, kept.End));
        Assert.Equal(19.153, Plain(new(GrowthCurve.Of("burr-hatke", 29.0996, 0.2991)), hundreds), 0.001);
        Assert.Equal(20.123, fit.LogLikelihood, 0.001);
        Assert.Equal(32.9389, fit.Process!.Curve.Parameters["a"], 0.0001);
    }

    [Fact]
    public void The_power_law_has_Crows_closed_form() =>
        Near.Relative(CrowsExponent(Papers.Kim), FittedExponent(Papers.Kim), 1e-7);

    [Fact]
    public void Without_growth_the_supremum_is_that_of_a_constant_rate()
    {
        var fit = GrowthFitter.Fit(Counts(1, 2, 3, 4, 5), "goel-okumoto")!;
        Assert.Equal((FitStatus.Unbounded, null), (fit.Status, fit.Process));
        Assert.Equal(15 * Math.Log(3) - 15 - Math.Log(2 * 6 * 24 * 120), fit.LogLikelihood, 1e-9);
        Assert.Contains(GrowthFitter.Doubts(Counts(1, 2, 3, 4, 5), fit), warning => warning.Code == "no-growth");
    }

    [Fact]
    public void A_curve_that_tends_to_Goel_and_Okumotos_is_a_boundary()
    {
        var fit = GrowthFitter.Fit(Papers.Misra, "inflection-s-shaped")!;
        var simpler = GrowthFitter.Fit(Papers.Misra, "goel-okumoto")!;
        Assert.Equal((FitStatus.Boundary, simpler.Process), (fit.Status, fit.Process));
        Assert.Equal(simpler.LogLikelihood, fit.LogLikelihood);
    }

    [Fact]
    public void Failures_that_all_come_at_once_give_no_curve()
    {
        Assert.All(GrowthFitter.Rank(Counts(30, 0, 0, 0, 0)), fit => Assert.Equal(FitStatus.Unbounded, fit.Status));
        Assert.Equal(FitStatus.Unbounded, GrowthFitter.Fit(Counts(0, 0, 9, 0, 0), "weibull")!.Status);
        Assert.Equal(FitStatus.Unbounded, GrowthFitter.Fit(new FailureTimes([5, 5, 5, 5], 20), "log-normal")!.Status);
    }

    [Fact]
    public void Too_little_data_gives_no_fit()
    {
        Assert.Empty(GrowthFitter.Rank(Counts(0, 0, 0)));
        Assert.Empty(GrowthFitter.Rank(Counts(40)));
        Assert.Null(GrowthFitter.Best(new FailureTimes([3], 50)));
    }

    [Fact]
    public void A_failure_at_time_0_rules_out_only_the_curves_that_cannot_have_one()
    {
        var fitted = GrowthFitter.Rank(new FailureTimes([0, .. Papers.Kim.Times])).Select(fit => fit.Model).ToList();
        Assert.Contains("goel-okumoto", fitted);
        Assert.DoesNotContain("weibull", fitted);
        Assert.DoesNotContain("delayed-s-shaped", fitted);
    }

    [Fact]
    public void Held_parameters_stay_and_are_not_counted()
    {
        var (weibull, free) = (Catalogue.Named("weibull"), GrowthFitter.Fit(Papers.Misra, "goel-okumoto")!);
        Assert.Equal(free.Aic, new FitRequest(weibull, [double.NaN, double.NaN, 1]).Fit(Papers.Misra)!.Aic, 1e-8);
        var tooFlat = new FitRequest(weibull, [double.NaN, double.NaN, 0.3]).Fit(Papers.Misra)!;
        Assert.Equal(FitStatus.Unbounded, tooFlat.Status);
        var held = new FitRequest(Catalogue.Named("goel-okumoto"), [200, double.NaN]).Fit(Papers.Misra)!;
        var scanned = Enumerable.Range(1, 20000)
            .Max(i => Plain(new(GrowthCurve.Of("goel-okumoto", 200, i * 1e-5)), Papers.Misra));
        Assert.Equal(200, held.Process!.Curve.Total);
        Assert.Equal(scanned, held.LogLikelihood, 1e-6);
    }

    [Fact]
    public void No_start_climbs_higher_than_the_fit() => Near.NoFaults(Draw.Seeds(45), seed =>
    {
        var draw = new Draw(seed);
        var end = draw.Around(15, 300);
        var intervals = new FailureCounts([.. Enumerable.Range(1, 24).Select(i => end * i / 24)], new int[24]);
        FailureData like = draw.Chance(0.5) ? new FailureTimes([], end) : intervals;
        var data = Simulated(draw.Process(draw.Around(10, 150)) with { Effort = null }, like, seed);
        var fits = data.Failures > 400 ? [] : GrowthFitter.Rank(data);
        return fits.Select(fit => FaultOf(fit, data, draw)).FirstOrDefault(fault => fault is not null);
    });

    [Fact]
    public void Large_data_is_fitted_to_its_own_maximum()
    {
        var truth = GrowthCurve.Of("weibull", 9000, 0.1, 1.5);
        var data = (FailureTimes)Simulated(new(truth), new FailureTimes([], 20), 1);
        Near.Relative(CrowsExponent(data), FittedExponent(data), 1e-7);
        Assert.Equal("weibull", GrowthFitter.Best(data)!.Model);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_change_point_is_recovered_from_simulated_data(bool counted)
    {
        var truth = new FailureProcess(GrowthCurve.Of("goel-okumoto", 1500, 0.02), Change: new(18.5, 3));
        var data = Simulated(truth, counted ? Counts(new int[60]) : new FailureTimes([], 60), 3);
        var fit = new FitRequest(truth.Curve.Family, change: new()).Fit(data)!;
        Assert.Equal(18.5, fit.Process!.Change!.At, 0.4);
        Assert.Equal(3, fit.Process.Change.Factor, 0.4);
        Assert.InRange(fit.LogLikelihood, Plain(truth, data), Plain(truth, data) + 8);
        Assert.Equal(8 - 2 * Plain(fit.Process, data), fit.Aic, 1e-6);
    }

    [Fact]
    public void Effort_curves_are_recovered_and_their_limits_are_named()
    {
        static EffortFit Fit(EffortFamily family, Func<double, double> spent)
        {
            double[] ends = [.. Enumerable.Range(1, 20).Select(time => (double)time)];
            double[] effort = [.. ends.Select(time => spent(time) - (time == 1 ? 0 : spent(time - 1)))];
            var data = new FailureCounts(ends, new int[20], effort);
            return EffortFit.Of(data, family, [.. family.Parameters.Select(_ => double.NaN)])!;
        }

        var logistic = Fit(LogisticEffort.Kind, t => 50 / Math.Pow(1 + 40 * Math.Exp(-0.2 * 2 * t), 0.5));
        Assert.All(logistic.Curve.Values.Zip([50, 40, 0.2, 2]), pair => Near.Relative(pair.Second, pair.First, 1e-4));
        var weibull = Fit(WeibullEffort.Kind, t => 60 * (1 - Math.Exp(-Math.Pow(0.07 * t, 1.3))));
        Assert.All(weibull.Curve.Values.Zip([60, 0.07, 1.3]), pair => Near.Relative(pair.Second, pair.First, 1e-4));
        var gompertz = Fit(LogisticEffort.Kind, t => 60 * Math.Exp(-3 * Math.Exp(-0.15 * t)));
        Assert.Equal(FitStatus.Boundary, gompertz.Status);
        Near.Relative(60, gompertz.Curve.Values[0], 1e-3);
        Assert.Equal(FitStatus.Unbounded, Fit(WeibullEffort.Kind, t => 40 * t).Status);
    }
}
