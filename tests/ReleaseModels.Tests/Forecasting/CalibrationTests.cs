using MathNet.Numerics.Distributions;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;
using ReleaseModels.Tests.Support;
using static ReleaseModels.Tests.Forecasting.ForecasterTests;

namespace ReleaseModels.Tests.Forecasting;

public class CalibrationTests
{
    [Fact]
    public void A_training_cases_gradient_is_the_slope_of_its_log_chance()
    {
        var one = new TrainingCase(new Forecaster(Daily(5, 3, 0, 2, 1)).Shape, 0.2, 0.9, 7);
        var form = new LawForm(one.Shape, allowsForFew: true);
        var (point, gradient) = (Calibration.Shipped.Coefficients, new double[LawForm.Coefficients]);
        one.LogChance(form, point.AsSpan(), gradient);
        foreach (var (i, slope) in gradient.Index())
        {
            Near.Relative((Moved(i, 1e-5) - Moved(i, -1e-5)) / 2e-5, slope, 1e-5);
        }

        double Moved(int i, double by) =>
            one.LogChance(form, point.SetItem(i, point[i] + by).AsSpan(), new double[point.Length]);
    }

    [Fact]
    public void Deriving_recovers_the_law_that_made_the_counts()
    {
        var constants = Calibration.Shipped.Constants.ToDictionary();
        (constants["lift"], constants["decay"], constants["floor"]) = (1.2, 2, 0.6);
        (constants["lift_scarcity"], constants["decay_scarcity"], constants["scarcity"]) = (0, 0, 0);
        constants["lift_sparse"] = -0.3;
        var (truth, random) = (Calibration.Of(constants), new RandomStream(5, 0));
        List<TrainingCase> cases = [], thinned = [];
        for (var i = 0; i < 2000; i++)
        {
            var law = new Forecaster(AnyHistory(i % 4 < 2 ? 1 : 0.05, ref random), truth);
            var (from, length) = (i % 2 * random.NextUniform(), 0.1 + random.NextUniform());
            var count = law.Count(law.Data.End * (1 + from), law.Data.End * (1 + from + length));
            var one = new TrainingCase(law.Shape, from, from + length, WithBursts(count, ref random));
            (law.Data.Failures < LawForm.FewFailures ? thinned : cases).Add(one);
        }

        var found = Calibrator.Derive(cases, thinned, start: Calibration.Shipped);
        Assert.Equal(-0.3, found.Constants["lift_sparse"], 0.15);
        var (right, said) = (new Forecaster(Papers.Misra, truth), new Forecaster(Papers.Misra, found));
        Near.Relative(right.Until(30).Failures, said.Until(30).Failures, 0.1);
        Near.Relative(right.Until(60).High, said.Until(60).High, 0.15);
        Assert.True(new Forecaster(Papers.Misra).Until(30).Failures < 0.7 * right.Until(30).Failures);
    }

    [Fact]
    public void A_blend_moves_toward_a_teams_releases_and_further_with_more_of_them()
    {
        // This team's failures die away faster than those of the public projects.
        var (random, curve) = (new RandomStream(2, 0), new FailureProcess(GrowthCurve.Of("weibull", 300, 0.12, 2)));
        List<FailureData> releases = [];
        while (releases.Count < 12)
        {
            releases.Add(FailureSimulation.From(curve, Papers.Misra, ref random));
        }

        var next = FailureSimulation.From(curve, Papers.Misra, ref random).AsOf(15)!;
        double[] said = [Said(0), Said(2), Said(12), curve.Mean(25) - curve.Mean(15)];
        Assert.Equal(said.OrderDescending().Distinct(), said);

        double Said(int known) =>
            new Forecaster(next, Calibration.Shipped.BlendedWith(releases.Take(known))).Until(25).Failures;
    }

    [Fact]
    public void Constants_go_out_and_come_back_and_a_missing_one_is_named()
    {
        var constants = Calibration.Shipped.Constants.ToDictionary();
        Assert.Equal(constants, Calibration.Of(constants).Constants);
        constants.Remove("coupling");
        Assert.Contains("coupling", Assert.Throws<BadInputException>(() => Calibration.Of(constants)).Message);
    }

    /// <summary>The expected values are those that release 279a601 gave with these, its own constants.</summary>
    [Fact]
    public void Twelve_constants_give_the_first_form_of_the_law()
    {
        double[] values = [0.615, 2.647, 0.776, -0.239, 0.924, -2.132, 0.467, 0.281, 2.031, -0.111, 0.778, 0.473];
        var first = Calibration.Of(Calibration.Shipped.Constants.Keys.Zip(values).ToDictionary());
        Near.Relative(17.625460879017858, new Forecaster(Papers.Misra, first).Until(40).Failures, 1e-13);
        Near.Relative(6.34091501896127, new Forecaster(Papers.Kim, first).Until(900).Failures, 1e-13);
        Near.Relative(102.867346702912, new Forecaster(Daily(2, 0, 1), first).Until(40).Failures, 1e-13);
        Assert.Equal(1, first.BlendedWith([Papers.Misra]).Constants["form"]);
    }

    /// <summary>A scenario's count, its mean times a gamma variate of shape 20, as learning takes it.</summary>
    private static double WithBursts(CountLaw law, ref RandomStream random)
    {
        var (scenario, left) = (0, random.NextUniform());
        while ((left -= law.Weights[scenario]) > 0 && scenario < law.Weights.Length - 1)
        {
            scenario++;
        }

        var burst = Gamma.InvCDF(20, 20, random.NextUniform());
        return random.NextPoisson(law.Means[scenario] * burst);
    }

    private static FailureCounts AnyHistory(double size, ref RandomStream random)
    {
        var (rate, fall) = (size * Math.Exp(1 + 3 * random.NextUniform()), 0.3 * random.NextUniform());
        var counts = new int[12];
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = (int)random.NextPoisson(rate * Math.Exp(random.NextUniform() - fall * i));
        }

        return Daily(counts);
    }
}
