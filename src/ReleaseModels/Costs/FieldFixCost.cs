using ReleaseModels.Keys;

namespace ReleaseModels.Costs;

/// <summary>
/// The cost of fixing the faults found after release: within a warranty, within a life cycle, or for ever.
/// </summary>
/// <param name="Fix">What one fix costs.</param>
/// <param name="Warranty">How long after the release faults are paid for.</param>
/// <param name="LifeCycle">The time since testing began until which they are.</param>
public sealed record FieldFixCost(FixCost Fix, double? Warranty = null, double? LifeCycle = null)
    : CostTerm(Movement.WithField)
{
    internal static readonly Key WarrantyKey = new("cost.field_fix.warranty", Domain.FromZero);
    internal static readonly Key LifeCycleKey = new("cost.field_fix.life_cycle", Domain.Instant);

    private static readonly FixKeys Keys = new("cost.field_fix");

    private static readonly string[] KeyNames = [.. Keys.Names, WarrantyKey.Name, LifeCycleKey.Name];

    internal static readonly TermKind Kind = new("field_fix", KeyNames, binder =>
    {
        binder.Exclusive(WarrantyKey.Name, LifeCycleKey.Name);
        var fix = Keys.Bind(binder);
        var (warranty, lifeCycle) = (binder.Optional(WarrantyKey), binder.Optional(LifeCycleKey));
        var share = binder.WorkingShare;
        return varied => new FieldFixCost(fix(varied), share * warranty.OrNull(varied), lifeCycle.OrNull(varied));
    });

    /// <summary>How long after the release faults are paid for.</summary>
    public double? Warranty { get; init => field = Alone(WarrantyKey, value, LifeCycle); } =
        WarrantyKey.Checked(Warranty);

    /// <summary>
    /// The time since testing began until which faults are paid for. To change from one of the two to the other, set
    /// the old one to null first.
    /// </summary>
    public double? LifeCycle { get; init => field = Alone(LifeCycleKey, value, Warranty); } =
        Alone(LifeCycleKey, LifeCycle, Warranty);

    /// <inheritdoc/>
    public override string Name => Kind.Name;

    internal override FixCost EventCost => Fix;

    internal override Charge Charge => new(Measured.Field, Fix.Mean, Exponent: 1);

    internal override double Events(in Moment moment) => moment.Field.Value;

    internal override void Declare(ref Counting counting)
    {
        counting.Warranty = Warranty ?? counting.Warranty;
        if (LifeCycle is { } end)
        {
            counting.LifeCycle = end;
            counting.AddKink(end);
        }
    }

    private static double? Alone(Key key, double? value, double? other) => value is null || other is null
        ? key.Checked(value)
        : throw new BadInputException(
            LifeCycleKey.Name, "it cannot be given together with a warranty", "Remove one of the two.");
}
