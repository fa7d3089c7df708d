using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Risk;

namespace ReleaseModels.Planning;

/// <summary>A release decision to make: how failures come, what things cost, and what is wanted.</summary>
/// <param name="Growth">How failures come.</param>
/// <param name="Costs">The terms of the cost, each kind at most once.</param>
public sealed record Plan(FailureProcess Growth, ImmutableArray<CostTerm> Costs)
{
    /// <summary>
    /// The failures so far. With them the plan starts today, and the past is known; without, it starts at time 0.
    /// </summary>
    public FailureData? Observed { get; init; }

    /// <summary>How reliability is measured. A failure cost, and a goal that concerns reliability, need it.</summary>
    public Reliability? Reliability { get; init; }

    /// <summary>If given, the outlook has risk figures. A limit on risk needs it.</summary>
    public RiskSettings? Risk { get; init; }

    /// <summary>The objective and the limits.</summary>
    public Goal Goal { get; init; } = Goal.Cheapest;

    /// <summary>Whether another plan has equal parts, with its costs in the same order.</summary>
    public bool Equals(Plan? other) => other is not null && Parts.Equals(other.Parts) && Costs.HasItemsOf(other.Costs);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Parts, Costs.HashOfItems());

    private (FailureProcess, FailureData?, Reliability?, RiskSettings?, Goal) Parts =>
        (Growth, Observed, Reliability, Risk, Goal);
}
