using System.Text.Json;
using System.Text.Json.Serialization;
using MathNet.Numerics.Statistics;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseModels.Tests.Studies;

public class SummaryTests
{
    private static readonly JsonSerializerOptions EveryDigit =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    [Theory]
    [InlineData("sobol")]
    [InlineData("morris")]
    [InlineData("latin-hypercube")]
    public void A_summary_is_the_same_to_the_bit_whatever_the_blocks_by_its_vector_twin_or_not(string design)
    {
        var study = Experiment.Uniform(design, 3, 0, 1, ("study.samples", 300));
        static double Formula(double[] x) => x[2] > 0.95 ? double.NaN : Math.Exp(x[0]) * x[1];
        string Run(int blockSize) => JsonSerializer.Serialize(study.Run(Formula, blockSize), EveryDigit);
        Assert.Equal(Run(8192), Run(1));
        Assert.Equal(Run(8192), Run(13));
    }

    [Fact]
    public void Moments_taken_one_by_one_have_the_bits_of_their_vector_twin()
    {
        var random = new Random(1);
        double[] gaps = [double.NaN, double.PositiveInfinity, -0.0];
        double Draw(int i) => i < 3 || random.Next(9) == 0 ? gaps[i % 3] : random.NextDouble();
        double[] values = [.. Enumerable.Range(0, 2001).Select(Draw)];
        values.AsSpan(500..603).Fill(2);
        var (one, whole, cut) = (new Moments(), new Moments(), new Moments());
        Array.ForEach(values, value => one.Add([value]));
        whole.Add(values);
        cut.Add(values.AsSpan(..500));
        cut.Add(2, times: 103);
        cut.Add(values.AsSpan(603..));

        static string Bits(Moments moments) => JsonSerializer.Serialize(moments, EveryDigit);
        Assert.Equal((Bits(one), Bits(one)), (Bits(whole), Bits(cut)));
        var finite = Array.FindAll(values, double.IsFinite);
        double[] expected = [finite.Length, finite.Mean(), finite.StandardDeviation(), 0, 2];
        Assert.Equal(expected, [whole.Count, whole.Mean, whole.Sd, whole.Least, whole.Greatest], Within(1e-12));
    }

    [Fact]
    public void Rows_sampled_one_by_one_are_those_of_their_vector_twin()
    {
        long[] Sampled(int size)
        {
            var sample = new RowSample(PointStatus.Ok, columns: 0);
            for (var start = 0; start < 5 * RowSample.Capacity / 1001 * 1001; start += size)
            {
                sample.Add(new Block(start, new PointStatus[size], [], []));
            }

            return Array.ConvertAll(sample.Rows(int.MaxValue), sample.IndexAt);
        }

        Assert.Equal(Sampled(1), Sampled(1001));
    }

    [Fact]
    public void Moments_quantiles_and_tied_ranks_agree_with_MathNet()
    {
        static double Formula(double[] x) => Math.Round((10 * x[0]) - (4 * x[1] * x[1]));
        var study = Experiment.Uniform("latin-hypercube", 2, 0, 1, ("study.samples", 999));
        var (points, output) = (study.Points(), study.Run(Formula).Outputs[0]);
        var times = points.Select(Formula).ToArray();
        double[] moments = [times.Mean(), times.StandardDeviation(), times.Min(), times.Max()];
        Assert.Equal(moments, [output.Mean, output.Sd, output.Min, output.Max], Within(1e-12));
        var quantiles = output.Quantiles.Select(each => times.QuantileCustom(each.Share, QuantileDefinition.R7));
        Assert.Equal(quantiles, output.Quantiles.Select(each => each.Value), Within(1e-12));
        double Spearman(int key) => Correlation.Spearman(points.Select(point => point[key]), times);
        Assert.Equal([Spearman(0), Spearman(1)], output.Correlations.Select(key => key.Rho.Value), Within(1e-12));
        var shares = times.CountBy(time => time).OrderBy(bin => bin.Key).Select(bin => bin.Value / 999.0);
        Assert.Equal(shares, output.Histogram!.Shares);
    }

    [Fact]
    public void Past_the_samples_capacity_quantiles_keep_their_stated_error_even_in_a_sorted_grid()
    {
        var study = new Experiment(
            ("study.design", "grid"),
            ("study.vary.x.range", new[] { 0, 1, 600 }),
            ("study.vary.y.range", new[] { 0, 1, 512 }));
        var output = study.Run(x => x[0]).Outputs[0];
        Assert.InRange(output.Sampled, RowSample.Capacity / 2, RowSample.Capacity);
        Assert.All(output.Quantiles, quantile => Assert.Equal(quantile.Share, quantile.Value, 0.004));
        Assert.Equal(0.5, output.Mean, 1e-9);
    }

    [Fact]
    public void A_far_tail_is_left_outside_the_histogram()
    {
        var study = Experiment.Uniform("latin-hypercube", 1, 0, 1, ("study.samples", 1000));
        var histogram = study.Run(x => x[0] > 0.998 ? 1e6 : x[0]).Outputs[0].Histogram!;
        Assert.Equal((0.99, 0.01, 0), (Math.Round(histogram.To, 2), histogram.Above, histogram.Below));
    }

    [Fact]
    public void Morris_finds_the_slopes_of_a_plane_and_sees_an_interaction()
    {
        var study = Experiment.Uniform("morris", 4, -1, 1, ("study.samples", 400));
        var effects = study.Run(x => (3 * x[0]) - x[1] + (x[2] * x[3])).Outputs[0].Morris;
        double[] FiguresOf(int key) => [effects[key].Mu, effects[key].MuStar.Value, effects[key].Sigma];
        Assert.Equal([6, 6, 0], FiguresOf(0), Within(1e-6));
        Assert.Equal([-2, 2, 0], FiguresOf(1), Within(1e-6));

        // The effect of x2 is twice x3, which is ±0.25 or ±0.75.
        Assert.Equal([0, 1, Math.Sqrt(1.25)], FiguresOf(2), Within(0.15));
    }

    [Fact]
    public void A_two_level_grid_gives_the_effects_of_Box_Hunter_and_Hunters_pilot_plant()
    {
        double[] yields = [60, 72, 54, 68, 52, 83, 45, 80];
        var keys = "KCT".Select(key => ($"study.vary.{key}.values", (object)new[] { 0, 1 }));
        var study = new Experiment([("study.design", "grid"), .. keys]);
        var output = study.Run(x => yields[(int)((4 * x[0]) + (2 * x[1]) + x[2])]).Outputs[0];
        Assert.Equal([1.5, -5, 23], output.Effects.Select(effect => effect.Effect));
        Assert.Equal([0, 10, 1.5], output.Interactions.Select(pair => pair.Effect));
    }

    [Fact]
    public void One_at_a_time_gives_S_and_a_tornado()
    {
        var study = new Experiment(
            ("x", 20.0),
            ("y", 2.0),
            ("study.design", "one-at-a-time"),
            ("study.vary.x.change", new[] { -0.5, 0.5 }),
            ("study.vary.y.values", new[] { 1, 4 }));
        var summary = study.Run(x => x[0] / x[1]);
        Assert.Equal([-0.5, 0.5, 1, -0.5], summary.Changes.Select(change => change.S));
        Assert.Equal<TornadoRow>([new("x", 5, "10", 15, "30"), new("y", 5, "4", 20, "1")], summary.Outputs[0].Tornado);
    }

    private static Func<double, double, bool> Within(double gap) => (a, b) => Math.Abs(a - b) < gap;
}
