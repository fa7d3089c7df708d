using System.Runtime.InteropServices;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Planning;
using ReleaseModels.Risk;

namespace ReleaseModels.Solving;

/// <summary>
/// The keys of <c>[cost]</c>, <c>[reliability]</c>, <c>[risk]</c> and <c>[goal]</c>: all of a plan but its growth
/// curve.
/// </summary>
internal sealed class PlanKeys
{
    private readonly Recipe<CostTerm>[] terms;
    private readonly Recipe<Reliability?> reliability;
    private readonly Recipe<RiskSettings?> risk;
    private readonly Recipe<Goal> goal;
    private readonly bool hindsight;

    public PlanKeys(Binder binder, ImmutableArray<TermKind> custom)
    {
        var kinds = TermKind.All.Concat(custom).Where(kind => binder.Has($"cost.{kind.Name}")).ToList();
        terms = [.. kinds.Select(kind => binder.Part(kind.Bind))];
        reliability = binder.Part(Reliability.Bind);
        risk = binder.Part(RiskSettings.Bind);
        goal = binder.Part(Goal.Bind);
        hindsight = binder.Flag(Goal.HindsightName);
        TermNames = [.. kinds.Select(kind => kind.Name)];
    }

    public static string[] Keys =>
        [.. TermKind.All.SelectMany(kind => kind.Keys), .. Reliability.Keys, .. RiskSettings.Keys, .. Goal.Keys];

    public ImmutableArray<string> TermNames { get; }

    public Plan Make(FailureProcess growth, FailureData? data, ReadOnlySpan<double> varied)
    {
        var costs = new CostTerm[terms.Length];
        var places = costs.AsSpan();
        for (var i = 0; i < places.Length; i++)
        {
            // Through a span, whose stores need no check of the array's type.
            places[i] = terms[i](varied);
        }

        return new(growth, ImmutableCollectionsMarshal.AsImmutableArray(costs))
        {
            Observed = hindsight ? null : data,
            Reliability = reliability(varied),
            Risk = risk(varied),
            Goal = goal(varied),
        };
    }
}
