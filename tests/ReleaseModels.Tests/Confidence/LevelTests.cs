using ReleaseModels.Confidence;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;
using ReleaseModels.Planning;
using ReleaseModels.Tests.Support;
using Xunit.Abstractions;

namespace ReleaseModels.Tests.Confidence;

/// <summary>
/// Stated levels, on histories drawn from known curves. LEVEL_RUNS sets how many, for the figures in
/// docs/methods/ranges.md.
/// </summary>
public class LevelTests(ITestOutputHelper log)
{
    private static readonly int Runs =
        int.TryParse(Environment.GetEnvironmentVariable("LEVEL_RUNS"), out var runs) ? runs : 100;

    public static TheoryData<string, double[], bool> Truths => new()
    {
        { "goel-okumoto", [140, 0.12], false },
        { "goel-okumoto", [30, 0.12], true },
        { "delayed-s-shaped", [1000, 0.2], true },
        { "weibull", [200, 0.08, 1.5], false },
        { "log-normal", [150, 2, 0.8], true },
    };

    [Theory]
    [MemberData(nameof(Truths))]
    public void Each_parameter_lies_in_its_interval_95_times_in_100(string model, double[] truth, bool asTimes)
    {
        var intervals = Fitted(model, GrowthCurve.Of(model, truth), asTimes, Runs * 2)
            .Select(run => ProfileLikelihood.Of(
                run.Fit, ProfileLikelihood.Prepare(Sample.Of(run.Data)), ConfidenceLevel.OfEstimates))
            .ToList();
        for (var i = 0; i < truth.Length; i++)
        {
            Holds(0.95, intervals.Select(each => each[i].Holds(truth[i])), $"interval {i}");
        }
    }

    [Theory]
    [MemberData(nameof(Truths))]
    public void The_fit_test_rejects_the_true_curve_5_times_in_100(string model, double[] truth, bool asTimes)
    {
        var tests = Fitted(model, GrowthCurve.Of(model, truth), asTimes, Runs)
            .Select(run => FitTest.Of(run.Fit, Coarsening.Of(run.Data, run.Fit.Process!))!)
            .ToList();
        Holds(0.05, tests.Select(test => test.Rejects), "rejected");
        Holds(0.5, tests.Select(test => test.PValue <= 0.5), "p up to a half");
    }

    [Fact]
    public void The_fit_test_rejects_a_concave_curve_on_s_shaped_data()
    {
        var tests = Fitted("goel-okumoto", GrowthCurve.Of("delayed-s-shaped", 140, 0.25), false, Runs / 3)
            .Select(run => FitTest.Of(run.Fit, (FailureCounts)run.Data)!);
        var power = tests.Average(test => test.Rejects ? 1.0 : 0);
        log.WriteLine($"power: {power:F3}");
        Assert.True(power > 0.9);
    }

    [Fact]
    public void The_range_holds_the_true_best_time_about_90_times_in_100_or_more()
    {
        var (testFix, fieldFix) = (new TestFixCost(FixCost.Each(60)), new FieldFixCost(FixCost.Each(3600)));
        var plan = new Plan(Papers.MisraCurve, [new TestingCost(700), testFix, fieldFix]);
        var best = Papers.Release(plan).Time;
        var ranges = Fitted("goel-okumoto", Papers.MisraCurve.Curve, false, Runs).Select(run =>
        {
            var fitted = plan with { Growth = run.Fit.Process!, Observed = run.Data };
            var rivals = GrowthFitter.Rank(run.Data)
                .Where(fit => fit.Model != run.Fit.Model && GrowthFitter.CanServe(fit, needsTotal: true));
            return DateRange.Of(
                fitted, Papers.Release(fitted), isBest: true, run.Data, run.Fit, rivals, ConfidenceLevel.OfRanges);
        }).ToList();
        var alone = ranges.Average(range => range.TimeOnOwnCurve!.Holds(best) ? 1.0 : 0);
        var overAll = ranges.Average(range => range.Time!.Holds(best) ? 1.0 : 0);
        log.WriteLine($"own curve: {alone:F3}, all curves: {overAll:F3} of {ranges.Count}");
        Assert.InRange(alone, 0.85, 0.98);
        Assert.True(overAll > 0.85);
    }

    private static IEnumerable<(FailureData Data, GrowthFit Fit)> Fitted(
        string model, GrowthCurve truth, bool asTimes, int count)
    {
        for (var run = 0; run < count; run++)
        {
            var random = new RandomStream(2024, run);
            FailureData like = asTimes ? new FailureTimes([], 25) : Papers.Misra;
            var data = FailureSimulation.From(new(truth), like, ref random);
            if (GrowthFitter.Fit(data, model) is { Status: FitStatus.Ok } fit)
            {
                yield return (data, fit);
            }
        }
    }

    /// <summary>
    /// The share must be within three standard errors of the level, and half a point for the methods being approximate.
    /// </summary>
    private void Holds(double level, IEnumerable<bool> outcomes, string name)
    {
        var all = outcomes.ToList();
        var share = all.Average(outcome => outcome ? 1.0 : 0);
        var reach = 3 * Math.Sqrt(level * (1 - level) / all.Count) + 0.005;
        log.WriteLine($"{name}: {share:F3} of {all.Count}");
        Assert.InRange(share, level - reach, level + reach);
    }
}
