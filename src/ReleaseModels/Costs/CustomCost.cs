using ReleaseModels.Keys;

namespace ReleaseModels.Costs;

/// <summary>A program's own term. Its slope comes from differences, and its promises are checked in use.</summary>
internal sealed record CustomCost : CostTerm
{
    /// <summary>The cube root of the rounding, at which a central difference is best.</summary>
    private const double Stride = 6e-6;

    /// <summary>A formula may lose this much, and this share of its value, to rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>A formula may jump at a kink or just after it, so the search starts again at both.</summary>
    private const double JustAfter = 1 + 1e-11;

    private readonly CostDriver driver;
    private readonly double[] kinks;

    public CustomCost(ICostFormula formula, ImmutableArray<double> values)
        : base(MovementOf(formula.Driver))
    {
        (Formula, Values, driver) = (formula, values, formula.Driver);
        EventCost = formula.EventCost(values.AsSpan()) ?? default;
        kinks = [.. formula.Kinks(values.AsSpan()).SelectMany(kink => (double[])[kink, (kink + 1e-280) * JustAfter])];
        if (kinks.Length > 0 && driver != CostDriver.Time)
        {
            throw Broken("it has kinks, and only a cost that is driven by the time can");
        }
    }

    public ICostFormula Formula { get; }

    public ImmutableArray<double> Values { get; }

    public IReadOnlyList<double> Kinks => kinks;

    public override string Name => Formula.Name;

    internal override FixCost EventCost { get; }

    /// <summary>Whether twice the driver costs twice as much, as far as a few values show.</summary>
    public bool IsProportional =>
        ((double[])[0, 0.1, 10, 1000]).All(x => Abs(Cost(x) - (x * Cost(1))) <= Rounding * (1 + Cost(x)));

    private Measured Measured => driver switch
    {
        CostDriver.Time => Measured.Time,
        CostDriver.Effort => Measured.Effort,
        CostDriver.FaultsFound => Measured.Found,
        CostDriver.FieldFaults => Measured.Field,
        _ => Measured.Unreliability,
    };

    /// <exception cref="BadInputException">One of its names cannot be a key.</exception>
    public static ImmutableArray<Key> KeysOf(ICostFormula formula)
    {
        CustomNames.Check("cost", [formula.Name], TermKind.All.Select(kind => kind.Name));
        CustomNames.Check($"cost.{formula.Name}", formula.Parameters, []);
        return [.. formula.Parameters.Select(name => new Key($"cost.{formula.Name}.{name}", Domain.Any))];
    }

    public static TermKind KindOf(ICostFormula formula)
    {
        var keys = KeysOf(formula);
        return new(formula.Name, keys.IsEmpty ? [$"cost.{formula.Name}"] : [.. keys.Select(key => key.Name)], binder =>
        {
            Slot[] slots = [.. keys.Select(binder.Required)];
            return varied => new CustomCost(formula, [.. Slot.Values(slots, varied)]);
        });
    }

    public bool Equals(CustomCost? other) =>
        other is not null && Formula.Equals(other.Formula) && Values.HasItemsOf(other.Values);

    public override int GetHashCode() => HashCode.Combine(Formula, Values.HashOfItems());

    /// <summary>Looks for a fall anywhere. A search sees only one beside a time that it tries.</summary>
    public void CheckRises()
    {
        var (most, before) = (driver == CostDriver.Unreliability ? 1 : 1e12, 0.0);
        for (var x = 1.0 / 1024; x <= most; (before, x) = (x, x * 1.25))
        {
            Rise(before, x);
        }
    }

    internal override ValueAndSlope At(in Moment moment)
    {
        var (x, slope) = moment.Quantity(Measured);

        // Huang's tools can leave fewer than no faults.
        return x < 0 || slope == 0 ? new(Cost(Max(0, x)), 0) : new(Cost(x), SlopeAt(x) * slope);
    }

    internal override double Events(in Moment moment) =>
        Cost(Max(0, moment.Quantity(Measured).Value)) / EventCost.Mean;

    internal override void Declare(ref Counting counting)
    {
        if (kinks.Length > 0)
        {
            counting.FurtherKinks = [.. counting.FurtherKinks, .. kinks];
        }
    }

    private static Movement MovementOf(CostDriver driver) => driver switch
    {
        CostDriver.FieldFaults => Movement.WithField,
        CostDriver.Unreliability => Movement.WithUnreliability,
        _ => Movement.Rises,
    };

    /// <summary>A difference that reaches across no kink, and past neither end of the driver's range.</summary>
    private double SlopeAt(double x)
    {
        var reach = x > 1e-200 ? Stride * x : 1e-9;
        var most = driver == CostDriver.Unreliability ? Max(1, x) : double.MaxValue;
        var (low, high) = (Max(0, x - reach), Min(x + reach, most));
        foreach (var kink in kinks)
        {
            (low, high) = (kink > low && kink <= x ? x : low, kink > x && kink <= high ? x : high);
        }

        return high > low ? Rise(low, high) / (high - low) : 0;
    }

    private double Rise(double from, double to)
    {
        var (early, late) = (Cost(from), Cost(to));
        return double.IsInfinity(late) ? late
            : late >= (early * (1 - Rounding)) - Rounding ? Max(0, late - early)
            : throw Broken($"it falls between {Figure.Of(from, 8)} and {Figure.Of(to, 8)}");
    }

    private double Cost(double x) => Formula.Cost(x, Values.AsSpan()) is var cost && cost >= -Rounding
        ? Max(0, cost)
        : throw Broken($"it gives {Figure.Exact(cost)} at {Figure.Of(x, 8)}");

    private BadInputException Broken(string why) => new(
        $"cost.{Name}",
        why,
        "Make it a number from 0 up that never falls as its driver rises. "
        + "For a cost that testing brings down, use the driver FieldFaults or Unreliability.");
}
