using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ReleaseModels.Data;
using ReleaseModels.Tests.Support;
using static System.Math;

namespace ReleaseModels.Tests.Studies;

/// <summary>The ways to say what is known of a key.</summary>
public class InputTests
{
    private const int Samples = 12_000;

    [Fact]
    public void A_normal_cut_at_its_mean_is_half_normal()
    {
        var draws = Draws(("normal", new[] { 10, 2 }), ("min", 10));
        Assert.InRange(draws.Min(), 10, 10.001);
        Assert.Equal(10 + 2 * Sqrt(2 / PI), draws.Mean(), 1e-3);
        Assert.Equal(4 * (1 - 2 / PI), draws.Variance(), 3e-3);
    }

    /// <summary>Beyond z, a normal's mean is its density at z over its tail there.</summary>
    [Theory]
    [InlineData("min", 55, 55.1865)]
    [InlineData("max", 45, 44.8135)]
    [InlineData("min", 60, 60.0981)]
    public void A_normal_cut_far_out_is_drawn_from_its_tail(string bound, double at, double mean)
    {
        Assert.Equal(mean, Draws(("normal", new[] { 50, 1 }), (bound, at)).Mean(), 1e-4);
        Assert.Equal(mean, Draws(("log_normal", new[] { 50, 1 }), (bound, Exp(at))).Average(Log), 1e-4);
    }

    [Theory]
    [InlineData("uniform", new[] { 1, 9.0 })]
    [InlineData("log_uniform", new[] { 1, 9.0 })]
    [InlineData("triangular", new[] { 1, 4, 9.0 })]
    [InlineData("pert", new[] { 1, 4, 9.0 })]
    [InlineData("normal", new[] { 4, 3.0 })]
    [InlineData("log_normal", new[] { 1.5, 0.7 })]
    public void Bounds_give_what_throwing_the_other_draws_away_would(string form, double[] numbers)
    {
        var kept = Draws((form, numbers)).Where(value => value is >= 3 and <= 7).ToList();
        var cut = Draws((form, numbers), ("min", 3), ("max", 7));
        Assert.All((double[])[0, 0.1, 0.5, 0.9, 1], share =>
            Assert.Equal(kept.Quantile(share), cut.Quantile(share), 0.005));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(12)]
    public void Three_guesses_give_the_PERT_beta(double likely)
    {
        var draws = Draws(("pert", new[] { 2, likely, 12 }));
        var mean = (2 + 4 * likely + 12) / 6;
        Assert.Equal(mean, draws.Mean(), 1e-3);
        Assert.Equal((mean - 2) * (12 - mean) / 7, draws.Variance(), 3e-3);
        var share = Beta.CDF(1 + 0.4 * (likely - 2), 1 + 0.4 * (12 - likely), (draws.Quantile(0.9) - 2) / 10);
        Assert.Equal(0.9, share, 2e-4);
    }

    [Fact]
    public void Choices_come_in_proportion_to_their_weights()
    {
        var weights = ("weights", new[] { 1, 0, 5 });
        Assert.Equal([(3, 10_000), (7, 2000)], Counts(Draws(("choice", new[] { 7, 5, 3 }), weights)));
        Assert.Equal([(0, 2000), (2, 10_000)], Counts(Draws(("choice", new[] { "a", "b", "c" }), weights)));
    }

    [Fact]
    public void Whole_numbers_from_a_uniform_are_equally_likely_ends_included() => Assert.Equal(
        [(2, 3000), (3, 3000), (4, 3000), (5, 3000)], Counts(Draws(("uniform", new[] { 2, 5 }), ("whole", true))));

    [Fact]
    public void Dates_are_drawn_as_the_times_that_they_stand_for()
    {
        var first = new DateOnly(2024, 3, 1);
        var history = new History(Papers.Misra, new Timeline(first, Period.Day), "day");
        var study = (PlanStudy.Basic with { History = history }).With(("cost.delay.rate", 900), ("study.samples", 64));
        DateOnly[] days = [first.AddDays(27), first.AddDays(30), first.AddDays(45)];
        var dated = study.With(("study.vary.cost.delay.deadline.pert", days)).Run();
        var timed = study.Varying("cost.delay.deadline", "pert", 28, 31, 46).Run();
        Assert.True(dated.Inputs[0].IsDated && dated.Outputs[1].Varies);
        Assert.Equal(timed.Outputs[1].Mean, dated.Outputs[1].Mean);
    }

    [Theory]
    [InlineData("latin-hypercube", -0.8)]
    [InlineData("latin-hypercube", 1)]
    [InlineData("bootstrap", 0.5)]
    public void Correlated_keys_have_the_rank_correlation_asked_for_and_keep_their_own_ranges(string design, double rho)
    {
        var points = Experiment.Uniform(design, 3, 0, 1, [("study.samples", 40_000), .. Link(1, 0, 2, rho)]).Points();
        double[] Key(int key) => [.. points.Select(point => point[key])];
        Assert.Equal(rho, Correlation.Spearman(Key(0), Key(2)), 0.008);
        Assert.Equal(0, Correlation.Spearman(Key(0), Key(1)), 0.015);
        Assert.Equal(0.9, Key(2).Quantile(0.9), 0.005);
    }

    [Fact]
    public void Impossible_correlations_are_refused()
    {
        var study = Experiment.Uniform(
            "latin-hypercube", 3, 0, 1, [.. Link(1, 0, 1, 0.9), .. Link(2, 1, 2, 0.9), .. Link(3, 0, 2, -0.9)]);
        Assert.Contains("cannot all hold at once", Assert.Throws<BadInputException>(() => study.Design).Message);
    }

    [Theory]
    [InlineData("sobol")]
    [InlineData("morris")]
    public void A_method_for_independent_keys_names_the_one_to_use_in_its_place(string design)
    {
        var study = Experiment.Uniform(design, 2, 0, 1, Link(1, 0, 1, 0.3));
        Assert.Contains("latin-hypercube", Assert.Throws<BadInputException>(() => study.Design).Message);
    }

    /// <summary>In a sum of standard normals, two with correlation r have a variance of 2 + 2r.</summary>
    [Fact]
    public void Correlated_keys_have_Sobol_indices_as_a_group_and_first_order_ones_alone()
    {
        var r = 2 * Sin(PI * 0.6 / 6);
        var keys = Enumerable.Range(0, 3).Select(key => ($"study.vary.x{key}.normal", (object)new[] { 0, 1 }));
        Experiment Study(string design) => new(
        [
            ("study.design", design), ("study.samples", 16_384), .. keys, .. Link(1, 0, 1, 0.6),
            ("study.vary.x0.group", "pair"), ("study.vary.x1.group", "pair"),
        ]);
        var grouped = Study("sobol").Run(x => x.Sum()).Outputs[0].Sobol;
        Assert.Equal(["pair", "x2"], grouped.Select(index => index.Key));
        Assert.Equal((2 + 2 * r) / (3 + 2 * r), grouped[0].Total.Value, 0.005);
        var alone = Study("latin-hypercube").Run(x => x.Sum()).Outputs[0].FirstOrder;
        Assert.Equal((1 + r) * (1 + r) / (3 + 2 * r), alone[0].First.Value, 0.015);
        Assert.Equal(1 / (3 + 2 * r), alone[2].First.Value, 0.015);
    }

    /// <summary>The two keys of the group move the same way half the time, and otherwise cancel.</summary>
    [Fact]
    public void A_group_takes_one_step_of_a_Morris_walk()
    {
        var study = Experiment.Uniform(
            "morris", 3, 0, 1, ("study.samples", 2000), ("study.vary.x0.group", "g"), ("study.vary.x2.group", "g"));
        var effects = study.Run(x => x[0] + 5 * x[1] + x[2]).Outputs[0].Morris;
        Assert.Equal((6000, "g", "x1"), (study.Design.Count, effects[0].Key, effects[1].Key));
        Assert.Equal(1, effects[0].MuStar.Value, 0.07);
        Assert.Equal(5, effects[1].MuStar.Value, 1e-9);
    }

    [Fact]
    public void A_log_normal_given_as_a_mean_and_an_sd_is_shown_and_warned_of()
    {
        var summary = PlanStudy.Basic.Varying("growth.b", "log_normal", 0.12, 0.02).With(("study.samples", 8)).Run();
        Assert.Equal(Exp(0.12 - 1.959964 * 0.02), summary.Inputs[0].Low, 1e-6);
        var warning = summary.Warnings.Single(warning => warning.Code == "log-normal-scale");
        Assert.Contains("log_normal = [-2.134, 0.1655]", warning.Message);
    }

    [Theory]
    [InlineData("min", 500, "next to nothing")]
    [InlineData("weights", new[] { 1, 2 }, "only a choice has weights")]
    [InlineData("whole", "yes", "not true or false")]
    [InlineData("mim", 1, "Did you mean min?")]
    public void A_bad_option_is_refused_with_its_cure(string option, object value, string expected)
    {
        var study = PlanStudy.Basic.Varying("growth.a", "normal", 140, 9)
            .With(($"study.vary.growth.a.{option}", value));
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => study.Define()).Message);
    }

    private static (string, object)[] Link(int entry, int key, int other, double rank) =>
        [($"study.correlate.{entry}.keys", new[] { $"x{key}", $"x{other}" }), ($"study.correlate.{entry}.rank", rank)];

    private static IEnumerable<(int, int)> Counts(double[] draws) =>
        draws.CountBy(value => (int)value).Select(count => (count.Key, count.Value)).Order();

    private static double[] Draws(params (string Name, object Value)[] entry)
    {
        var keys = entry.Select(part => ($"study.vary.x.{part.Name}", part.Value));
        var study = new Experiment([("study.design", "latin-hypercube"), ("study.samples", Samples), .. keys]);
        return [.. study.Points().Select(point => point[0])];
    }
}
