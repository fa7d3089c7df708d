using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Growth;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Growth;

/// <summary>The laws that every curve in the catalogue keeps.</summary>
public class CurveLawTests
{
    private static readonly double[] Times = [0.01, 0.7, 4, 11, 30, 75];

    public static TheoryData<string> Models => [.. GrowthCurve.Models];

    private static IEnumerable<GrowthCurve> Curves(string model) =>
        Draw.Seeds(25).Select(seed => new Draw(seed).Curve(Catalogue.Named(model)));

    [Theory]
    [MemberData(nameof(Models))]
    public void The_mean_starts_at_0_and_rises_to_the_total(string model) => Assert.All(Curves(model), curve =>
    {
        var times = Enumerable.Range(-60, 120).Select(power => Math.Pow(2, power)).Prepend(0);
        var means = times.Select(curve.Mean).ToList();
        Assert.Equal(0, means[0]);
        Assert.All(means.Zip(means.Skip(1)), pair =>
            Assert.InRange(pair.Second, pair.First * (1 - 1e-14), curve.Total * (1 + 1e-14)));
        Assert.All(Times.Where(_ => double.IsFinite(curve.Total)), time =>
            Near.Relative(curve.Total, curve.At(time).Found + curve.At(time).Left, 1e-12));
    });

    [Theory]
    [MemberData(nameof(Models))]
    public void The_intensity_and_its_trend_are_the_derivatives(string model) => Assert.All(Curves(model), curve =>
        Assert.All(Times.Where(time => curve.Intensity(time) > 1e-12), time =>
        {
            var (before, at, after) = (curve.At(time * (1 - 1e-6)), curve.At(time), curve.At(time * (1 + 1e-6)));
            Near.Relative(before.Until(after) / (2e-6 * time), at.Rate, 1e-5, $"at {time}");
            Near.Relative(at.Rate, curve.RateAt(time), 1e-12);
            Assert.Equal(Math.Log(after.Rate / before.Rate) / 2e-6, at.Trend * time, 1e-5);
        }));

    [Theory]
    [MemberData(nameof(Models))]
    public void The_intensity_rises_until_its_peak_and_falls_after_it(string model)
    {
        foreach (var curve in Curves(model))
        {
            var times = Times.Concat([0.999 * curve.Peak, 1.001 * curve.Peak])
                .Where(time => time is > 0 and < 1e9 && curve.Intensity(time) > 0);
            Assert.All(times, time => Assert.Equal(time < curve.Peak, curve.At(time).Trend > 0));
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_vector_twin_agrees_with_the_formula(string model) => Assert.All(Curves(model), curve =>
    {
        double[] times = [1e-9, .. Times, 400, .. Enumerable.Repeat(400.0, 8)];
        foreach (var logs in (double[][])[[], [.. times.Select(time => Math.Log(time / 400))]])
        {
            var room = new double[2 * times.Length];
            curve.Means(new(Vectors(times), Vectors(logs), 400, Vectors(room)));
            Assert.All(times.Index(), time =>
            {
                Near.Relative(curve.At(time.Item).Found + 1e-290, room[time.Index] + 1e-290, 1e-11);
                Near.Relative(curve.At(time.Item).Left + 1e-290, room[times.Length + time.Index] + 1e-290, 1e-11);
            });
        }

        static Span<Vector512<double>> Vectors(Span<double> all) => MemoryMarshal.Cast<double, Vector512<double>>(all);
    });

    [Theory]
    [MemberData(nameof(Models))]
    public void No_time_gives_NaN(string model) => Assert.All(Curves(model), curve =>
        Assert.All([0, 1e-300, 1e-30, 1e30, 1e200], time =>
        {
            var (found, left, rate, _) = curve.At(time);
            Assert.False(double.IsNaN(found + left + rate), $"at {time}");
        }));

    [Theory]
    [MemberData(nameof(Models))]
    public void A_fit_recovers_the_curve_from_its_own_means(string model) => Assert.All(Curves(model).Take(8), shape =>
    {
        double[] ends = [.. Enumerable.Range(1, 60).Select(i => 1.5 * i)];
        var scale = 1e8 / shape.Mean(ends[^1]);
        var counts = ends.Select(end => (int)Math.Round(scale * (shape.Mean(end) - shape.Mean(end - 1.5))));
        var fit = GrowthFitter.Fit(new FailureCounts(ends, [.. counts]), model)!;
        Assert.Equal(FitStatus.Ok, fit.Status);
        Assert.All(shape.Values.Zip(fit.Process!.Curve.Values).Skip(1), pair =>
            Assert.Equal(pair.First, pair.Second, 0.01 * Math.Abs(pair.First) + 1e-3));
    });

    [Theory]
    [MemberData(nameof(Models))]
    public void A_fit_does_not_depend_on_the_unit_of_time(string model) => Assert.All([1e9, 1e-6], unit =>
    {
        var plain = GrowthFitter.Fit(Papers.Kim, model)!;
        var scaled = GrowthFitter.Fit(new FailureTimes([.. Papers.Kim.Times.Select(time => time * unit)]), model)!;
        Assert.Equal(plain.Status, scaled.Status);
        Assert.Equal(plain.LogLikelihood, scaled.LogLikelihood + Papers.Kim.Failures * Math.Log(unit), 1e-7);
        Near.Relative(plain.Process?.Mean(2000) ?? 0, scaled.Process?.Mean(2000 * unit) ?? 0, 1e-6);
    });

    [Fact]
    public void Each_curve_is_its_published_formula()
    {
        const double U = 7, A = 50, B = 0.2, C = 1.7, Mu = 2, Sigma = 3;
        static double Cut(Func<double, double> g) => (g((U - Mu) / Sigma) - g(-Mu / Sigma)) / (1 - g(-Mu / Sigma));
        (GrowthCurve Curve, double Share)[] formulas =
        [
            (GrowthCurve.Of("goel-okumoto", A, B), 1 - Math.Exp(-B * U)),
            (GrowthCurve.Of("delayed-s-shaped", A, B), 1 - (1 + B * U) * Math.Exp(-B * U)),
            (GrowthCurve.Of("inflection-s-shaped", A, B, C), (1 - Math.Exp(-B * U)) / (1 + C * Math.Exp(-B * U))),
            (GrowthCurve.Of("burr-hatke", A, B), 1 - Math.Exp(-B * U) / (1 + B * U)),
            (GrowthCurve.Of("weibull", A, B, C), 1 - Math.Exp(-Math.Pow(B * U, C))),
            (GrowthCurve.Of("gamma", A, B, C), SpecialFunctions.GammaLowerRegularized(C, B * U)),
            (GrowthCurve.Of("gamma", A, 10 * B, C), SpecialFunctions.GammaLowerRegularized(C, 10 * B * U)),
            (GrowthCurve.Of("log-logistic", A, B, C), Math.Pow(B * U, C) / (1 + Math.Pow(B * U, C))),
            (GrowthCurve.Of("pareto", A, B, C), 1 - Math.Pow(1 + B * U, -C)),
            (GrowthCurve.Of("frechet", A, B, C), Math.Exp(-Math.Pow(B * U, -C))),
            (GrowthCurve.Of("log-normal", A, Mu, Sigma), LogNormal.CDF(Mu, Sigma, U)),
            (GrowthCurve.Of("truncated-normal", A, Mu, Sigma), Cut(z => Normal.CDF(0, 1, z))),
            (GrowthCurve.Of("truncated-gumbel-max", A, Mu, Sigma), Cut(z => Math.Exp(-Math.Exp(-z)))),
            (GrowthCurve.Of("truncated-gumbel-min", A, Mu, Sigma), Cut(z => 1 - Math.Exp(-Math.Exp(z)))),
            (GrowthCurve.Of("musa-okumoto", A, B), Math.Log(1 + B * U)),
            (GrowthCurve.Of("power-law", A, C), Math.Pow(U, C)),
        ];
        Assert.All(formulas, formula =>
            Near.Relative(A * formula.Share, formula.Curve.Mean(U), 1e-12, formula.Curve.Model));
    }

    [Theory]
    [InlineData("weibul", "weibull")]
    [InlineData("weibull", "3 parameters")]
    [InlineData("goel-okumoto", "growth.b")]
    public void A_bad_curve_is_refused_with_its_cause(string model, string named) =>
        Assert.Contains(named, Assert.Throws<BadInputException>(() => GrowthCurve.Of(model, 1, -1)).Message);
}
