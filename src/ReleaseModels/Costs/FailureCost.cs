using ReleaseModels.Keys;

namespace ReleaseModels.Costs;

/// <summary>The loss if the released software fails during its mission: amount·(1 − R).</summary>
/// <param name="Amount">The loss.</param>
public sealed record FailureCost(double Amount) : CostTerm(Movement.WithUnreliability)
{
    private static readonly Key AmountKey = new("cost.failure.amount", Domain.FromZero);

    internal static readonly TermKind Kind = new("failure", [AmountKey.Name], binder =>
    {
        var amount = binder.Required(AmountKey);
        return varied => new FailureCost(amount.In(varied));
    });

    /// <summary>The loss.</summary>
    public double Amount { get; init => field = AmountKey.Checked(value); } = AmountKey.Checked(Amount);

    /// <inheritdoc/>
    public override string Name => Kind.Name;

    internal override Charge Charge => new(Measured.Unreliability, Amount, Exponent: 1);
}
