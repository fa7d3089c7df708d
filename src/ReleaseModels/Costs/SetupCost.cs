using ReleaseModels.Keys;

namespace ReleaseModels.Costs;

/// <summary>A cost that is the same whenever the release is.</summary>
/// <param name="Amount">The cost.</param>
public sealed record SetupCost(double Amount) : CostTerm
{
    private static readonly Key AmountKey = new("cost.setup", Domain.FromZero);

    internal static readonly TermKind Kind = new("setup", [AmountKey.Name], binder =>
    {
        var amount = binder.Required(AmountKey);
        return varied => new SetupCost(amount.In(varied));
    });

    /// <summary>The cost.</summary>
    public double Amount { get; init => field = AmountKey.Checked(value); } = AmountKey.Checked(Amount);

    /// <inheritdoc/>
    public override string Name => Kind.Name;

    internal override Charge Charge => new(Measured.Once, Amount, Exponent: 1);
}
