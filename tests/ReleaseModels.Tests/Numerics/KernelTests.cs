using System.Runtime.Intrinsics;
using MathNet.Numerics;
using ReleaseModels.Numerics;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Numerics;

/// <summary>Each tuned kernel against its plain twin.</summary>
public class KernelTests
{
    private static readonly double[] Edges =
        [0, 1, -1, 1e-310, 705, -745, 1e308, double.NaN, double.PositiveInfinity, double.NegativeInfinity];

    [Fact]
    public void Fast_exp_and_log_are_Maths_to_the_last_places()
    {
        var draw = new Draw(1);
        for (var i = 0; i < 50_000; i++)
        {
            var sign = i % 2 == 0 ? 1 : -1;
            var x = sign * draw.Around(1e-12, 699);
            var y = i % 3 == 0 ? draw.Around(1e-300, 1e8) : 1 + sign * draw.Around(1e-15, 1);
            Near.Relative(Math.Exp(x), TableMath.Exp(x), 5e-16);
            Near.Relative(Math.Log(y), TableMath.Log(y), 1e-15);
            Near.Relative(Math.Exp(x), QuadExp(x), 5e-16);
            Near.Relative(Math.Log(y), QuadLog(y), 1e-15);
            Assert.Equal((QuadExp(x), QuadLog(y)), (WideExp(x), WideLog(y)));
        }

        Assert.Equal(Edges.Select(Math.Exp), Edges.Select(TableMath.Exp), Agree);
        Assert.Equal(Edges.Select(x => Math.Log(x)), Edges.Select(TableMath.Log), Agree);
        Assert.Equal(Edges.Select(x => x < -700 ? 0 : Math.Exp(x)), Edges.Select(QuadExp), Agree);
        Assert.Equal(Edges.Select(x => Math.Log(x)), Edges.Select(QuadLog), Agree);
        Assert.Equal(Edges.Select(x => x < -700 ? 0 : Math.Exp(Math.Min(x, 700))), Edges.Select(WideExp), Agree);
        Assert.Equal(Edges.Select(x => Math.Log(x)), Edges.Select(WideLog), Agree);
        Assert.Equal(double.NegativeInfinity, WideLog(-0.0));

        static bool Agree(double x, double y) => x.Equals(y) || Math.Abs(x / y - 1) < 5e-16;
        static double QuadExp(double x) => SimdMath.Exp(Vector256.Create(0, 800, x, double.NaN))[2];
        static double QuadLog(double x) => SimdMath.Log(Vector256.Create(0, x, 2, 3))[1];
        static double WideExp(double x) => Wide(values => SpanMath.Exp(values, 1), x);
        static double WideLog(double x) => Wide(SpanMath.Log, x);
    }

    [Fact]
    public void The_vector_angle_keeps_its_digits_near_0_and_over_many_turns() => Assert.All(Draw.Seeds(4000), seed =>
    {
        var x = new Draw(seed).Around(1e-12, 1e7) * (seed % 2 == 0 ? 1 : -1);
        var (versine, sine, lag) = SimdMath.Angle(SimdMath.Of(x));
        var (size, square) = (Math.Min(1, Math.Abs(x)), x * x);
        var plainLag = size < 0.01 ? x * square / 6 * (1 - square / 20 * (1 - square / 42)) : x - Math.Sin(x);
        Assert.Equal(Math.Sin(x), sine[0], 3e-15 * size);
        Assert.Equal(2 * Math.Pow(Math.Sin(x / 2), 2), versine[0], 3e-15 * size * size);
        Near.Relative(plainLag, lag[0], 1e-10);
    });

    [Fact]
    public void The_functions_near_0_keep_their_digits() => Assert.All(Draw.Seeds(2000), seed =>
    {
        // Math.NET 5's own Expm1 is off in the eighth digit.
        static double Plain(double x) => 2 * Math.Sinh(x / 2) * Math.Exp(x / 2);
        var x = new Draw(seed).Around(1e-18, 5);
        Near.Relative(Plain(x), Elementary.Expm1(x), 2e-14);
        Near.Relative(-Plain(-x), Elementary.Decay(x).Gone, 2e-14);
        Near.Relative(-Plain(-x), SimdMath.Decay(SimdMath.Of(x)).Gone[0], 2e-15);
        Assert.Equal(SimdMath.Decay(SimdMath.Of(x)).Gone[0], Wide(all => SpanMath.Decay(all.ToArray(), all, 1), x));
        Near.Relative(x, Elementary.Log1p(Plain(x)), 1e-14);
        Near.Relative(x, Wide(values => SpanMath.Log1p(values, 1), Plain(x)), 1e-14);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(5000)]
    public void The_radix_sort_is_the_plain_one(int count)
    {
        var draw = new Draw(count);
        double Any(int i) => i % 3 == 0 ? Math.Round(draw.Between(-3, 3)) : (i % 2 - 0.5) * draw.Around(1e-150, 1e150);
        double[] values = [.. Enumerable.Range(0, count).Select(Any)], alone = [.. values], placed = [.. values];
        int[] places = [.. Enumerable.Range(0, count)];
        RadixSort.Sort(alone);
        RadixSort.Sort(placed, places);
        Assert.Equal(values.Order(), alone);
        Assert.Equal(values.Order(), placed);
        Assert.Equal(placed, places.Select(place => values[place]));
        Assert.Equal(count, places.Distinct().Count());
    }

    [Fact]
    public void Mills_ratio_is_its_integral_on_both_sides_of_the_series() => Assert.All([0, 3, 25.9, 26.1, 400], z =>
        Near.Relative(
            Integrate.GaussLegendre(t => Math.Exp(-z * t - t * t / 2), 0, 40 / (z + 4), 128),
            Gaussian.Mills(z),
            1e-11));

    [Theory]
    [InlineData(0.4)]
    [InlineData(29)]
    [InlineData(31)]
    [InlineData(5e5)]
    public void Poisson_draws_have_Poissons_mean_and_variance(double mean)
    {
        const int Draws = 40_000;
        var random = new RandomStream(7, 0);
        var draws = Enumerable.Range(0, Draws).Select(_ => random.NextPoisson(mean) - mean).ToList();
        Assert.Equal(0, draws.Average(), 4 * Math.Sqrt(mean / Draws));
        Assert.Equal(mean, draws.Average(gap => gap * gap), 4 * Math.Sqrt((mean + 2 * mean * mean) / Draws));
    }

    /// <summary>What a function of many numbers makes of one. Awkward neighbours must not change that.</summary>
    private static double Wide(Action<Span<Vector512<double>>> function, double x)
    {
        Vector512<double>[] values = [Vector512.Create(x), Vector512.Create(0, 800, -1, 2, 3, x, 4, double.NaN)];
        function(values);
        Assert.Equal(values[0][0], values[1][5]);
        return values[1][5];
    }
}
