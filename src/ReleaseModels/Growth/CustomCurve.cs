using ReleaseModels.Growth.Curves;
using ReleaseModels.Keys;

namespace ReleaseModels.Growth;

/// <summary>
/// A program's own curve. Its scale and its peak are found by search, when a plan first needs them, and its promises
/// are checked on the way.
/// </summary>
internal sealed record CustomCurve : GrowthCurve
{
    /// <summary>The cube root of the rounding, at which a central difference is best.</summary>
    private const double Stride = 6e-6;

    /// <summary>The rate is looked at this many half doublings to each side of the curve's scale.</summary>
    private const int Looks = 50;

    private const double Rounding = 1e-9, Farthest = 1e150;

    private readonly ImmutableArray<double> values;

    /// <summary>NaN until they are found. Threads that race find the same.</summary>
    private double scale = double.NaN, peak = double.NaN;

    private CustomCurve(IGrowthFormula formula, CurveFamily family, ReadOnlySpan<double> values) =>
        (Formula, Family, this.values) = (formula, family, [.. values]);

    public IGrowthFormula Formula { get; }

    public override double Total => Formula.HasTotal ? values[0] : double.PositiveInfinity;

    internal override CurveFamily Family { get; }

    internal override double[] Values => [.. values];

    internal override double Scale => double.IsNaN(scale) ? scale = HalfTime() : scale;

    internal override double Peak => double.IsNaN(peak) ? peak = FindPeak() : peak;

    /// <exception cref="BadInputException">One of its names cannot be a key.</exception>
    public static CurveFamily FamilyOf(IGrowthFormula formula)
    {
        var hazards = Hazard.All.Select(hazard => hazard.Name);
        CustomNames.Check("growth.model", [formula.Name], [.. Models, .. hazards, MixedCurve.Name, "best"]);
        CustomNames.Check(
            "growth", formula.Parameters.Select(one => one.Name), ["a", "model", "change", "calibration", "constants"]);
        Parameter[] shape = [.. formula.Parameters.Select(one => ParameterOf($"growth.{one.Name}", one.Kind))];
        CurveFamily family = null!;
        return family = new(formula.Name, shape, values => new CustomCurve(formula, family, values))
        {
            Limits = [ConstantRate.Kind],
            HasUnnamedLimits = true,
        };
    }

    public bool Equals(CustomCurve? other) =>
        other is not null && Formula.Equals(other.Formula) && values.HasItemsOf(other.values);

    public override int GetHashCode() => HashCode.Combine(Formula, values.HashOfItems());

    internal override double RateAt(double u) => values[0] * Rate(u);

    private protected override GrowthPoint Evaluate(double u)
    {
        var (a, share, rate) = (values[0], Share(u), Rate(u));
        var trend = (Rate(u * (1 + Stride)) - Rate(u * (1 - Stride))) / (2 * Stride * u * rate);
        return new(a * share, Formula.HasTotal ? a * Max(0, 1 - share) : Total, a * rate, trend);
    }

    private static Parameter ParameterOf(string key, ParameterKind kind) => kind switch
    {
        ParameterKind.Rate => Parameter.Rate(key),
        ParameterKind.Time => new(new(key, Domain.AboveZero), Parameter.Spread.ValueAt, Parameter.Spread.Starts),
        _ => Parameter.Pure(key),
    };

    /// <summary>Far in its tail a formula may overflow to NaN, where its rate is gone and all is found.</summary>
    private double Share(double u) => Formula.Mean(u, values.AsSpan()[1..]) is var share && double.IsNaN(share)
        && Formula.HasTotal && u > Looks * Scale ? 1 : share;

    private double Rate(double u) => Formula.Intensity(u, values.AsSpan()[1..]) is var rate && rate > 0 ? rate : 0;

    /// <summary>When its mean reaches a half, to within a tenth.</summary>
    private double HalfTime()
    {
        bool IsEarly(double time) => Formula.Mean(time, values.AsSpan()[1..]) < 0.5;
        var (early, late) = (1.0, 1.0);
        while (IsEarly(late) && late < Farthest)
        {
            (early, late) = (late, 16 * late);
        }

        while (!IsEarly(early) && early > 1 / Farthest)
        {
            (early, late) = (early / 16, early);
        }

        while (late > 1.1 * early)
        {
            var middle = Sqrt(early * late);
            (early, late) = IsEarly(middle) ? (middle, late) : (early, middle);
        }

        return late;
    }

    private double FindPeak()
    {
        CheckMean();
        double[] times = [.. Enumerable.Range(-Looks, (2 * Looks) + 1).Select(look => Scale * Pow(2, look / 2.0))];
        var rates = Array.ConvertAll(times, Rate);
        var top = Array.IndexOf(rates, rates.Max());
        for (var i = 1; i < rates.Length; i++)
        {
            var (nearer, farther) = i <= top ? (rates[i], rates[i - 1]) : (rates[i - 1], rates[i]);
            if (farther > (1.001 * nearer) + (Rounding * rates[Looks]))
            {
                throw Broken($"its intensity has one peak near {Figure.Of(times[top], 2)} and another elsewhere");
            }
        }

        var level = rates[top] * (1 - Rounding);
        return rates[^1] >= level ? double.PositiveInfinity : rates[0] >= level ? 0 : Highest(times[top]);
    }

    /// <summary>Closes in on the peak from a time within half a doubling of it.</summary>
    private double Highest(double time)
    {
        for (var factor = Pow(2, 0.25); factor > 1 + Rounding; factor = Sqrt(factor))
        {
            time = ((double[])[time, time / factor, time * factor]).MaxBy(Rate);
        }

        return time;
    }

    private void CheckMean()
    {
        var (start, end) = (Share(1 / Farthest), Share(Farthest));
        if (start is < -Rounding or > 0.01 || (Formula.HasTotal && end is not (> 0.99 and < 1 + Rounding)))
        {
            throw Broken($"its mean runs from {Figure.Of(start)} to {Figure.Of(end)}");
        }

        foreach (var time in (ReadOnlySpan<double>)[Scale / 2, Scale, 2 * Scale])
        {
            var rise = (Share(time * (1 + Stride)) - Share(time * (1 - Stride))) / (2 * Stride);
            if (!(Abs(rise - (time * Rate(time))) <= 1e-3 * (Abs(rise) + 1e-3)))
            {
                var slopes = $"{Figure.Of(Rate(time))}, and its mean's slope {Figure.Of(rise / time)}";
                throw Broken($"at time {Figure.Of(time)} its intensity is {slopes}");
            }
        }
    }

    private BadInputException Broken(string why) => new(
        $"the {Model} curve",
        why,
        "Give a mean that rises from 0, to 1 if it has a total, and its derivative, with at most one peak.");
}
