using ReleaseModels.Keys;

namespace ReleaseModels.Costs;

/// <summary>The cost of testing itself: rate·T^exponent, or the same of the effort spent.</summary>
/// <param name="Rate">The cost of a unit of time or effort.</param>
/// <param name="Exponent">Below 1 if testing gets cheaper as it goes on.</param>
/// <param name="PerEffort">Whether effort is charged for, in place of time.</param>
public sealed record TestingCost(double Rate, double Exponent = 1, bool PerEffort = false) : CostTerm
{
    internal const string Per = "cost.testing.per";

    private static readonly Key RateKey = new("cost.testing.rate", Domain.FromZero);
    private static readonly Key ExponentKey = new("cost.testing.exponent", Domain.AboveZero, 1);

    internal static readonly TermKind Kind = new("testing", [RateKey.Name, ExponentKey.Name, Per], binder =>
    {
        var (rate, exponent) = (binder.Required(RateKey), binder.Required(ExponentKey));
        var perEffort = binder.Choice(Per, "time", "effort") == "effort";
        return varied => new TestingCost(rate.In(varied), exponent.In(varied), perEffort);
    });

    /// <summary>The cost of a unit of time or effort.</summary>
    public double Rate { get; init => field = RateKey.Checked(value); } = RateKey.Checked(Rate);

    /// <summary>Below 1 if testing gets cheaper as it goes on.</summary>
    public double Exponent { get; init => field = ExponentKey.Checked(value); } = ExponentKey.Checked(Exponent);

    /// <inheritdoc/>
    public override string Name => Kind.Name;

    internal override Charge Charge => new(PerEffort ? Measured.Effort : Measured.Time, Rate, Exponent);

    internal override void Declare(ref Counting counting) => counting.ChargesEffort |= PerEffort;
}
