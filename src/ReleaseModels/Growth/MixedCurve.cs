using System.Runtime.Intrinsics;
using ReleaseModels.Numerics;

namespace ReleaseModels.Growth;

/// <summary>
/// The failures after a known past, as one of several Poisson processes, with no knowing which. In each scenario the
/// rate decays exponentially from <see cref="Start"/> on. A later scenario has the higher rate at every time.
/// As a curve, this is their weighted mean.
/// </summary>
internal sealed record MixedCurve : GrowthCurve
{
    public const string Name = "calibrated";

    /// <summary>Whole vectors, and enough that neighbouring counts overlap into the hundreds.</summary>
    public const int Scenarios = 64;

    private static readonly CurveFamily Kind = new(Name, [], _ => throw new NotSupportedException());

    private readonly ImmutableArray<double> rates, decays, totals;

    /// <param name="start">The end of the known past.</param>
    /// <param name="seen">The failures by then.</param>
    /// <param name="weights">The chance of each scenario.</param>
    /// <param name="rates">Its failure rate at the start.</param>
    /// <param name="decays">How fast that rate decays, per unit of time; above 0.</param>
    public MixedCurve(
        double start,
        double seen,
        ImmutableArray<double> weights,
        ImmutableArray<double> rates,
        ImmutableArray<double> decays)
    {
        (Start, Seen, Weights) = (start, seen, weights);
        (this.rates, this.decays) = (rates, decays);
        totals = [.. rates.Zip(decays, (rate, decay) => rate / decay)];
    }

    public double Start { get; }

    public double Seen { get; }

    public ImmutableArray<double> Weights { get; }

    /// <summary>The scenarios do end, but no history says anything of "for ever", so no total is claimed.</summary>
    public override double Total => double.PositiveInfinity;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [];

    internal override double Scale => Start;

    /// <summary>Each scenario's mean failures between two times from the start on. They may be infinite.</summary>
    public void Between(double from, double to, Span<double> means)
    {
        var (wait, length) = (Max(0, from - Start), Max(0, to - Max(from, Start)));
        for (var k = 0; k < Scenarios; k += SimdMath.Count)
        {
            var decay = Load(decays, k);
            var left = wait > 0 ? Load(totals, k) * SimdMath.Exp(-wait * decay) : Load(totals, k);
            (left * SimdMath.Decay(length * decay).Gone).CopyTo(means[k..]);
        }
    }

    /// <summary>Each scenario's failure rate at a time from the start on.</summary>
    public void RatesAt(double time, Span<double> into)
    {
        var wait = Max(0, time - Start);
        for (var k = 0; k < Scenarios; k += SimdMath.Count)
        {
            (Load(rates, k) * SimdMath.Exp(-wait * Load(decays, k))).CopyTo(into[k..]);
        }
    }

    /// <summary>The chance of a failure in a mission from a time on, and its slope, averaged over scenarios.</summary>
    /// <param name="time">When the mission starts.</param>
    /// <param name="mission">Its length.</param>
    /// <param name="frozen">Whether the rate stays as it was at the mission's start.</param>
    public (double Chance, double Slope) FailureWithin(double time, double mission, bool frozen)
    {
        var wait = Max(0, time - Start);
        Quad chance = default, slope = default;
        for (var k = 0; k < Scenarios; k += SimdMath.Count)
        {
            var (weight, decay) = (Load(Weights, k), Load(decays, k));
            var atStart = frozen ? Load(rates, k) * mission : Load(totals, k) * SimdMath.Decay(mission * decay).Gone;
            var failures = atStart * SimdMath.Exp(-wait * decay);
            var (survives, fails) = SimdMath.Decay(failures);
            chance += weight * fails;
            slope -= weight * survives * failures * decay;
        }

        return (SimdMath.Sum(chance), SimdMath.Sum(slope));
    }

    /// <summary>The law in which one scenario is known to be the true one.</summary>
    public MixedCurve Given(int scenario) =>
        new(Start, Seen, [.. Weights.Select((_, k) => k == scenario ? 1.0 : 0)], rates, decays);

    public bool Equals(MixedCurve? other) => other is not null && (Start, Seen) == (other.Start, other.Seen)
        && Weights.HasItemsOf(other.Weights) && rates.HasItemsOf(other.rates) && decays.HasItemsOf(other.decays);

    public override int GetHashCode() => HashCode.Combine(Start, Seen, rates.HashOfItems());

    private protected override GrowthPoint Evaluate(double u)
    {
        if (u < Start)
        {
            return new(Seen * (u / Start), Total, Seen / Start, 0);
        }

        Quad found = default, rate = default, slowing = default;
        for (var k = 0; k < Scenarios; k += SimdMath.Count)
        {
            var (weight, decay) = (Load(Weights, k), Load(decays, k));
            var (left, gone) = SimdMath.Decay((u - Start) * decay);
            var share = weight * Load(rates, k) * left;
            found += weight * Load(totals, k) * gone;
            rate += share;
            slowing += share * decay;
        }

        var meanRate = SimdMath.Sum(rate);
        return new(Seen + SimdMath.Sum(found), Total, meanRate, -SimdMath.Sum(slowing) / meanRate);
    }

    private static Quad Load(ImmutableArray<double> values, int first) => Vector256.Create(values.AsSpan()[first..]);
}
