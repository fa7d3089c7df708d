using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;
using ReleaseModels.Studies.Summaries;
using ReleaseModels.Tests.Support;
using Xunit.Abstractions;
using static System.Math;

namespace ReleaseModels.Tests.Studies;

/// <summary>
/// Over many seeds, each interval that a study prints holds the truth 95 times in 100 or more, or the study warns.
/// LEVEL_RUNS sets how many seeds, and adds the larger studies, for the figures in docs/methods/studies.md.
/// </summary>
public class IntervalLevelTests(ITestOutputHelper log)
{
    private static readonly bool IsFull = int.TryParse(Environment.GetEnvironmentVariable("LEVEL_RUNS"), out _);
    private static readonly int Runs = IsFull ? int.Parse(Environment.GetEnvironmentVariable("LEVEL_RUNS")!) : 40;

    private static readonly Dictionary<string, DoubtfulPlan> Plans = new()
    {
        ["plain"] = new(DoubtfulPlan.Price, 0.5),
        ["slight"] = new(DoubtfulPlan.Price, 0.03),
        ["heavy"] = new(DoubtfulPlan.Price, 1.5) { SigmaOfB = 0.6 },
        ["heavier"] = new(DoubtfulPlan.Price, 2.5),
        ["deadline"] = new(DoubtfulPlan.Deadline, 0.2),
        ["steps"] = new(DoubtfulPlan.Price, 0.5) { Step = 7 },
        ["limit"] = new(DoubtfulPlan.Price, 0.5) { MinReliability = 0.98 },
        ["limit in steps"] = new(DoubtfulPlan.Price, 0.5) { MinReliability = 0.98, Step = 5 },
    };

    public static IEnumerable<object[]> Sums =>
        from design in (string[])["sobol", "latin-hypercube"]
        from sigma in IsFull ? [0.1, 0.4, 0.6, 0.75, 1, 1.5] : (double[])[0.4, 1.5]
        from samples in IsFull ? [256, 1024, 8192] : (int[])[512]
        select new object[] { design, sigma, samples };

    public static IEnumerable<object[]> Decisions =>
        from plan in IsFull ? [.. Plans.Keys] : (string[])["plain", "limit in steps"]
        from design in IsFull ? ["latin-hypercube", "sobol"] : (string[])["latin-hypercube"]
        from samples in IsFull ? [256, 4096] : (int[])[256]
        select new object[] { plan, design, samples };

    /// <summary>The keys of a group, by their places among b, the total, the price and the rate.</summary>
    public static IEnumerable<object[]> Groups =>
        from members in IsFull ? ["01", "03", "12", "23"] : (string[])["23"]
        from design in IsFull ? ["latin-hypercube", "sobol"] : (string[])["latin-hypercube"]
        from samples in IsFull ? [256, 4096] : (int[])[256]
        select new object[] { members, design, samples };

    /// <summary>x + y·z, whose variances are known: x is log-normal, and y and z are uniform.</summary>
    [Theory]
    [MemberData(nameof(Sums))]
    public void Indices_hold_their_level(string design, double sigma, int samples)
    {
        var alone = (Exp(sigma * sigma) - 1) * Exp(sigma * sigma);
        var scale = Sqrt(alone * 144 / 7);
        double[] first = [0.5, 1.5 / 7, 1.5 / 7], total = [0.5, 2.0 / 7, 2.0 / 7], pairs = [0, 0, 0.5 / 7];
        StudySummary Run(int seed) => new Experiment(
            ("study.design", design), ("study.samples", samples), ("study.seed", seed), ("study.second_order", true),
            ("study.vary.x.log_normal", new[] { 0, sigma }),
            ("study.vary.y.uniform", new[] { 0, 1 }),
            ("study.vary.z.uniform", new[] { 0, 1 })).Run(x => x[0] + scale * x[1] * x[2]);
        static IEnumerable<Estimate> Indices(OutputSummary output) =>
        [
            .. output.FirstOrder.Select(index => index.First),
            .. output.Sobol.Select(index => index.First),
            .. output.Sobol.Select(index => index.Total),
            .. output.SobolPairs.Select(pair => pair.Second),
        ];
        Hold(design == "sobol" ? [.. first, .. total, .. pairs] : first, Run, summary => Indices(summary.Outputs[0]));
    }

    [Theory]
    [InlineData("ridge")]
    [InlineData("valley")]
    [InlineData("cliff")]
    [InlineData("waves")]
    public void Rank_correlations_and_indices_from_a_hypercube_hold_their_level(string shape)
    {
        Func<double[], double> formula = shape switch
        {
            "ridge" => x => x[0] + 0.3 * Pow(x[1], 12) + 0.01 * x[2],
            "valley" => x => Pow(x[0] - 0.5, 2) * (0.2 + x[1]) + 0.02 * x[2],
            "cliff" => x => (x[0] > 0.43 ? x[1] : -1) + 0.1 * x[2],
            _ => x => Sin(12 * x[0]) + x[1] * x[2],
        };
        StudySummary Run(int seed, int samples) => Experiment
            .Uniform("latin-hypercube", 3, 0, 1, ("study.samples", samples), ("study.seed", seed))
            .Run(formula);
        static IEnumerable<Estimate> Figures(StudySummary summary) =>
        [
            .. summary.Outputs[0].Correlations.Select(key => key.Rho),
            .. summary.Outputs[0].FirstOrder.Select(index => index.First),
        ];
        var large = Figures(Run(0, IsFull ? 1 << 17 : 1 << 15));
        Hold([.. large.Select(figure => figure.Value)], seed => Run(seed, 500), Figures);
    }

    [Theory]
    [InlineData(4, 0.5, 100)]
    [InlineData(4, 2, 30)]
    [InlineData(20, 2, 100)]
    public void The_mean_size_of_a_Morris_effect_holds_its_level(int levels, double sigma, int samples)
    {
        // In x·y, the size of one key's effect is twice its own move times the other key.
        var values = Enumerable.Range(0, levels)
            .Select(level => MathNet.Numerics.Distributions.LogNormal.InvCDF(0, sigma, (level + 0.5) / levels))
            .ToArray();
        var truth = 2 * (values[(levels / 2)..].Average() - values[..(levels / 2)].Average()) * values.Average();
        StudySummary Run(int seed) => new Experiment(
            ("study.design", "morris"), ("study.samples", samples), ("study.seed", seed), ("study.levels", levels),
            ("study.vary.x.log_normal", new[] { 0, sigma }),
            ("study.vary.y.log_normal", new[] { 0, sigma })).Run(x => x[0] * x[1]);
        Hold([truth, truth], Run, summary => summary.Outputs[0].Morris.Select(effect => effect.MuStar));
    }

    [Theory]
    [MemberData(nameof(Decisions))]
    public void A_decision_and_its_values_of_information_hold_their_level(string name, string design, int samples)
    {
        var study = Plans[name].Study.With(("study.design", design), ("study.samples", samples));
        Hold(
            Plans[name].Truth(),
            seed => study.With(("study.seed", seed)).Run(),
            summary => DoubtfulPlan.FiguresOf(summary.Decision!));
    }

    [Fact]
    public void A_hypercube_that_has_grown_holds_its_level()
    {
        var plan = Plans["plain"];
        var grown = plan.Study.With(("study.samples", 400), ("study.grown_from", new[] { 30, 31, 150 }));
        Hold(
            plan.Truth(),
            seed => grown.With(("study.seed", seed)).Run(),
            summary => DoubtfulPlan.FiguresOf(summary.Decision!));

        // x + 2y has the variance 1/12 + 4/12.
        Hold(
            [0.2, 0.8],
            seed => Experiment.Uniform("latin-hypercube", 2, 0, 1, [.. grown.Keys[^2..], ("study.seed", seed)])
                .Run(x => x[0] + 2 * x[1]),
            summary => summary.Outputs[0].FirstOrder.Select(index => index.First));
    }

    /// <summary>
    /// The cost is linear in the total, the price and the rate, so knowing some of the keys leaves the basic plan with
    /// the others at their means.
    /// </summary>
    [Theory]
    [MemberData(nameof(Groups))]
    public void The_joint_value_of_a_group_holds_its_level(string members, string design, int samples)
    {
        (string Key, double Low, double High)[] keys =
        [
            ("growth.b", 0.06, 0.2), ("growth.a", 60, 400), (DoubtfulPlan.Price, 500, 9000),
            ("cost.testing.rate", 200, 1500),
        ];
        var study = keys.Index().Aggregate(
            PlanStudy.Basic.With(("study.decide", true), ("study.design", design), ("study.samples", samples)),
            (so, key) => so.Varying(key.Item.Key, "uniform", key.Item.Low, key.Item.High)
                .With(members.Contains($"{key.Index}") ? [($"study.vary.{key.Item.Key}.group", "both")] : []));
        double[] Steps(int key, int count) =>
            [.. Enumerable.Range(0, count).Select(i => double.Lerp(keys[key].Low, keys[key].High, (i + 0.5) / count))];
        double Informed(string known)
        {
            double[] Of(int key) => Steps(key, known.Contains($"{key}") ? 60 : 1);
            double[] times = [.. Enumerable.Range(0, 1500).Select(i => i / 10.0)];
            double[][] rates = known.Contains('0') ? [.. Of(0).Select(b => new[] { b })] : [Steps(0, 200)];
            var costs =
                from left in rates.Select(all => Array.ConvertAll(times, time => all.Average(b => Exp(-b * time))))
                from scale in Of(1).SelectMany(_ => Of(2), (total, price) => total * price)
                from rate in Of(3)
                select times.Zip(left, (time, share) => rate * time + scale * share).Min();
            return costs.Average();
        }

        Hold(
            [Informed("") - Informed(members)],
            seed => study.With(("study.seed", seed)).Run(),
            summary => [summary.Decision!.Keys.Single(key => key.Key == "both").Worth]);
    }

    /// <summary>The total moves the reliability a little, which a small sample may or may not show.</summary>
    [Theory]
    [InlineData(170)]
    [InlineData(600)]
    public void So_does_the_worth_of_a_key_that_moves_a_limit_less_than_another(double most)
    {
        var study = Plans["limit"].Study.Without("study.vary.cost").Varying("growth.a", "uniform", 100, most);
        var large = study.With(("study.samples", IsFull ? 1 << 17 : 1 << 15)).Run().Decision!;
        Hold(
            [.. DoubtfulPlan.FiguresOf(large).Select(figure => figure.Value)],
            seed => study.With(("study.samples", IsFull ? 2000 : 400), ("study.seed", seed + 1)).Run(),
            summary => DoubtfulPlan.FiguresOf(summary.Decision!));
    }

    [Theory]
    [InlineData(142)]
    [InlineData(50)]
    public void A_bootstraps_middle_95_percent_holds_the_true_best_time_and_cost(double a)
    {
        const double b = 0.1246;
        var truth = new FailureProcess(GrowthCurve.Of("goel-okumoto", a, b));
        var price = 500_000 / a;
        var time = Log(a * b * price / 700) / b;
        var study = PlanStudy.Basic.Without("growth.").With(
            ("growth.model", "goel-okumoto"), ("study.design", "bootstrap"), ("study.samples", 400),
            ("cost.field_fix.each", price));
        StudySummary Run(int seed)
        {
            var random = new RandomStream(seed, -1);
            var history = new History(FailureSimulation.From(truth, Papers.Misra, ref random), null, null);
            return (study with { History = history }).With(("study.seed", seed)).Run();
        }

        static Estimate Middle(OutputSummary output) => new(0, output.QuantileAt(0.025), output.QuantileAt(0.975));
        Hold([time, 700 * time + 700 / b], Run, summary => summary.Outputs.Take(2).Select(Middle));
    }

    /// <summary>A figure may miss with no warning 5 times in 100, and three standard errors more.</summary>
    private void Hold(double[] truths, Func<int, StudySummary> run, Func<StudySummary, IEnumerable<Estimate>> figures)
    {
        var (held, honest, warned) = (new int[truths.Length], new int[truths.Length], 0);
        foreach (var summary in Enumerable.Range(1, Runs).Select(run))
        {
            var warns = summary.Warnings.Any(warning => warning.Code is "heavy-tails" or "few-samples");
            warned += warns ? 1 : 0;
            Assert.Equal(truths.Length, figures(summary).Count());
            foreach (var (i, estimate) in figures(summary).Index())
            {
                var holds = estimate.Low <= truths[i] + 1e-9 && truths[i] - 1e-9 <= estimate.High;
                (held[i], honest[i]) = (held[i] + (holds ? 1 : 0), honest[i] + (holds || warns ? 1 : 0));
            }
        }

        string Percents(params int[] counts) => string.Join(' ', counts.Select(count => $"{100.0 * count / Runs:F0}"));
        log.WriteLine($"held {Percents(held)}; warned {Percents(warned)}; held or warned {Percents(honest)}");
        Assert.InRange(honest.Min(), 0.95 * Runs - 3 * Sqrt(0.95 * 0.05 * Runs), Runs);
    }
}
