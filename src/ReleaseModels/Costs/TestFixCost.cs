namespace ReleaseModels.Costs;

/// <summary>The cost of fixing the faults found in testing.</summary>
/// <param name="Fix">What one fix costs.</param>
public sealed record TestFixCost(FixCost Fix) : CostTerm
{
    private static readonly FixKeys Keys = new("cost.test_fix");

    internal static readonly TermKind Kind = new("test_fix", Keys.Names, binder =>
    {
        var fix = Keys.Bind(binder);
        return varied => new TestFixCost(fix(varied));
    });

    /// <inheritdoc/>
    public override string Name => Kind.Name;

    internal override FixCost EventCost => Fix;

    internal override Charge Charge => new(Measured.Found, Fix.Mean, Exponent: 1);

    internal override double Events(in Moment moment) => moment.StillToFind;
}
