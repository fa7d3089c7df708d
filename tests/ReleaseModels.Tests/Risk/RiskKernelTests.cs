using System.Numerics;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ReleaseModels.Costs;
using ReleaseModels.Numerics;
using ReleaseModels.Planning;
using ReleaseModels.Risk;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Risk;

/// <summary>Each tuned kernel of the risk against its plain twin, or against a second method.</summary>
public class RiskKernelTests
{
    [Fact]
    public void A_sums_transform_is_its_integral() => Assert.All(Draw.Seeds(200), seed =>
    {
        var draw = new Draw(seed);
        var sum = new CompoundPoisson(draw.Around(0.1, 100), draw.Fix(draw.Around(1e-3, 1e6)));
        var (fix, s) = (sum.Fix, new Complex(draw.Around(1e-4, 3), draw.Around(1e-4, 3)) / sum.Fix.Mean);
        var (end, atZero) = (Math.Min(fix.Most, 45 * fix.Mean), fix.Theta + fix.AtCut);
        var plain = fix.IsRandom
            ? ContourIntegrate.GaussLegendre(x => atZero * Complex.Exp(-(fix.Theta + s) * x), 0, end, 256)
            : Complex.Exp(-s * fix.Mean);

        Vector256<double> real = default, imaginary = default;
        new FixTransform(sum, s.Real).AddTo(SimdMath.Of(s.Imaginary), ref real, ref imaginary);
        Assert.Equal(plain.Real - 1, real[0] / sum.Count, 1e-11);
        Assert.Equal(plain.Imaginary, imaginary[0] / sum.Count, 1e-11);
    });

    [Fact]
    public void Poisson_chances_in_fours_add_up_to_the_distribution() => Assert.All(Draw.Seeds(400), seed =>
    {
        var draw = new Draw(seed);
        var mean = draw.Around(1e-13, 1e5);
        var count = Math.Floor(Math.Max(0, mean + draw.Between(-7, 7) * Math.Sqrt(mean + 0.2)));
        Assert.Equal(Poisson.CDF(mean, count), PoissonQuads.AtMost(mean, count), 2e-9);
    });

    [Fact]
    public void The_tuned_sum_over_two_lattices_is_the_plain_one() => Assert.All(Draw.Seeds(1000), seed =>
    {
        var draw = new Draw(seed);
        var one = new CompoundPoisson(draw.Around(1e-4, 1e4), FixCost.Each(draw.Around(1, 1e4)));
        var other = new CompoundPoisson(draw.Around(1e-4, 1e4), FixCost.Each(draw.Around(1, 1e4)));
        var amount = Amount(draw, one, other);
        var plain = LatticeSums.Plain(one, other, amount, TailMeasure.Chance);
        Assert.Equal(plain, LatticeSums.Chance(one, other, amount), 1e-9);
    });

    [Fact]
    public void The_gamma_series_agrees_with_the_inversion() => Near.NoFaults(Draw.Seeds(400), seed =>
    {
        var draw = new Draw(seed);
        var lattice = new CompoundPoisson(draw.Around(1e-3, 1e3), FixCost.Each(draw.Around(1e-3, 100)));
        var fix = FixCost.Timed(1, 1, draw.Chance(0.7) ? 2 + draw.Around(1e-6, 30) : null);
        var random = new CompoundPoisson(draw.Around(1e-3, 60), fix);
        var (amount, measure) = (Amount(draw, lattice, random), (TailMeasure)(seed % 2));
        var unit = measure == TailMeasure.Chance ? 1 : 1 + Math.Sqrt(lattice.Variance + random.Variance);
        var bySeries = MixedSums.Below(lattice, [random], amount, measure);
        var byInversion = MixedSums.ByInversion(lattice, [random], amount, measure);
        return Math.Abs(bySeries - byInversion) < 5e-7 * unit ? null : $"{bySeries} against {byInversion}";
    });

    [Fact]
    public void A_quantile_is_the_least_amount_within_its_risk() => Near.NoFaults(Draw.Seeds(300), seed =>
    {
        var draw = new Draw(seed);
        var cost = seed % 10 == 0
            ? new RiskProbe(new(draw.MixedPlan()), draw.Between(20, 80)).Cost
            : new(1000, new(draw.Around(0.01, 300), draw.Fix(60)), new(draw.Around(0.01, 30), draw.Fix(3333)));
        var hair = 1e-7 * Math.Sqrt(cost.Variance);
        var wrong = RiskFigures.Of(cost, new(), withQuantiles: true).Quantiles.Where(quantile =>
            cost.Exceeds(quantile.Value) > 1 - quantile.Key / 100.0 + 2e-7
            || cost.Exceeds(quantile.Value - hair) < 1 - quantile.Key / 100.0 - 2e-7);
        return wrong.Select(quantile => quantile.ToString()).FirstOrDefault();
    });

    [Fact]
    public void A_rough_floor_is_under_the_risk_and_near_it() => Near.NoFaults(Draw.Seeds(600), seed =>
    {
        var draw = new Draw(seed);
        var cost = seed % 4 == 0
            ? new RiskProbe(new(draw.MixedPlan()), draw.Between(20, 80)).Cost
            : new(1000, new(draw.Around(0.01, 300), draw.Fix(60)), new(draw.Around(0.01, 30), draw.Fix(3333)));
        var (amount, error) = (cost.Mean + draw.Between(-1, 3) * Math.Sqrt(cost.Variance), draw.Around(1e-6, 0.1));
        var (risk, floor) = (cost.Exceeds(amount), cost.ExceedsAtLeast(amount, error));
        return floor <= risk + 2e-7 && floor > risk - 4 * error ? null : $"{floor} against {risk}, within {error}";
    });

    [Theory]
    [InlineData(1e-100)]
    [InlineData(1e100)]
    public void The_unit_of_money_changes_no_risk(double unit) => Assert.All(Draw.Seeds(60), seed =>
    {
        Assert.Equal(Risk(1), Risk(unit), 2e-7);

        double Risk(double money)
        {
            var draw = new Draw(seed);
            FixCost Fix(double mean) => draw.Chance(0.3) ? FixCost.Each(mean * money)
                : FixCost.Timed(mean * money, 1, draw.Chance(0.5) ? 3 : null);
            var cost = new CostDistribution(0, new(draw.Around(1, 300), Fix(60)), new(draw.Around(0.1, 90), Fix(700)));
            return cost.Exceeds(1.1 * cost.Mean);
        }
    });

    private static double Amount(Draw draw, CompoundPoisson one, CompoundPoisson other) =>
        Math.Abs(one.Mean + other.Mean + draw.Between(-4, 7) * Math.Sqrt(one.Variance + other.Variance));
}
