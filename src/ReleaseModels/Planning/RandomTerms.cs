using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Risk;

namespace ReleaseModels.Planning;

/// <summary>The terms of a plan that have a random part, each with the law of one event's cost.</summary>
internal sealed class RandomTerms
{
    private readonly List<(CostTerm? Term, FixLaw Law)> parts = new(2);

    public RandomTerms(ImmutableArray<CostTerm> terms)
    {
        foreach (var movement in (ReadOnlySpan<Movement>)[Movement.Rises, Movement.WithField])
        {
            // An empty part holds the place, so that a seed draws the same whether fixes are free or left out.
            if (!Add(terms, movement))
            {
                parts.Add((null, FixLaw.Free));
            }
        }

        Add(terms, Movement.WithUnreliability);
    }

    /// <summary>Whether some event always costs the same, which makes the risk a saw-tooth in time.</summary>
    public bool HasFixedCost => parts.Exists(part => part.Law is { IsRandom: false, Mean: > 0 });

    /// <summary>The cost at a moment, split into what is certain and what is not.</summary>
    public RiskProbe At(in CostModel model, in Probe probe, in Moment moment)
    {
        var (rising, field, failure) = (probe.Rising.Value, probe.Field.Value, probe.Failure.Value);
        var sums = new CompoundSums();
        var isDefined = true;
        foreach (var (term, law) in parts)
        {
            var events = term?.Events(moment) ?? 0;
            var sum = new CompoundPoisson(Max(0, events), law);
            sums.Add(sum);
            isDefined &= term?.Movement != Movement.WithField || events >= 0;
            ref var group = ref term?.Movement == Movement.WithField ? ref field
                : ref term?.Movement == Movement.WithUnreliability ? ref failure
                : ref rising;
            group -= sum.Mean;
        }

        var certain = new CertainCost(rising, isDefined && double.IsFinite(field) ? field : 0, failure);
        if (model.Plan.Growth.Curve is not MixedCurve curve)
        {
            return new(probe, certain, new(certain.Total, sums, null), isDefined);
        }

        var slope = 0.0;
        foreach (var (term, _) in parts)
        {
            slope += term?.At(moment).Slope ?? 0;
        }

        var scenarios = ScenariosOf(curve, moment, model.FieldEnd(moment.Time));
        return new(probe, certain, new(certain.Total, sums, scenarios), isDefined) { RandomSlope = slope };
    }

    private bool Add(ImmutableArray<CostTerm> terms, Movement movement)
    {
        var before = parts.Count;
        foreach (var term in terms)
        {
            if (term.Movement == movement && term.EventCost is { Mean: > 0 } cost)
            {
                parts.Add((term, new(cost)));
            }
        }

        return parts.Count > before;
    }

    /// <summary>Each term's events, with each scenario's faults in place of the mean ones.</summary>
    private ScenarioCounts ScenariosOf(MixedCurve curve, Moment moment, double fieldEnd)
    {
        const int Count = MixedCurve.Scenarios;
        var counts = new double[parts.Count * Count];
        for (var part = 0; part < parts.Count; part++)
        {
            var term = parts[part].Term;
            var events = counts.AsSpan(part * Count, Count);
            if (term is TestFixCost)
            {
                curve.Between(curve.Start, moment.Time, events);
            }
            else if (term?.Movement == Movement.WithField)
            {
                curve.Between(moment.Time, fieldEnd, events);
                for (var k = 0; k < Count && term is not FieldFixCost; k++)
                {
                    events[k] = term.Events(moment with { Field = new(events[k], 0) });
                }
            }
            else
            {
                events.Fill(term?.Events(moment) ?? 0);
            }
        }

        return new(curve.Weights, counts);
    }
}
