using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Risk;

namespace ReleaseModels.Planning;

/// <summary>The rules that tie one part of a plan to another.</summary>
internal static class PlanRules
{
    /// <summary>The two costs of fixes take the other places.</summary>
    private const int MostCustomEvents = CompoundSums.Capacity - 2;

    public static void Check(Plan plan, in Counting counting, bool chargesFailure, bool chargesEndlessFaults)
    {
        var (goal, curve) = (plan.Goal, plan.Growth.Curve);
        if (curve is MixedCurve law)
        {
            CalibratedRules.Check(plan, law);
        }

        if (counting.ChargesEffort && plan.Growth.Effort is null)
        {
            throw new BadInputException(
                TestingCost.Per,
                "testing is charged per effort, but the plan has no effort curve",
                "Add an [effort] section, or charge per \"time\".");
        }

        if (plan.Reliability is null && (chargesFailure || goal.ConcernsReliability))
        {
            var needing = goal.MinReliability is not null ? Goal.MinReliabilityKey.Name
                : chargesFailure ? $"cost.{plan.Costs.First(term => term.Movement == Movement.WithUnreliability).Name}"
                : Goal.ObjectiveName;
            throw new BadInputException(
                needing,
                "it needs a measure of reliability",
                "Add a [reliability] section, with mission = the time that the software must run without failing.");
        }

        if (goal.MaxOverrunRisk is not null && plan.Risk?.Margin is null)
        {
            throw new BadInputException(
                Goal.OverrunKey.Name,
                "it needs risk.margin, which says what counts as an overrun",
                "Add a [risk] section with, say, margin = 0.1.");
        }

        if (goal.MaxBudgetRisk is not null && plan.Risk?.Budget is null)
        {
            throw new BadInputException(
                Goal.BudgetRiskKey.Name,
                "it needs risk.budget",
                "Add a [risk] section, with budget = the most that may be spent.");
        }

        if (chargesEndlessFaults)
        {
            throw new BadInputException(
                "cost.field_fix",
                $"the {curve.Model} curve has no finite total, so field faults that count for ever cost without end",
                "Add cost.field_fix.warranty or cost.field_fix.life_cycle, or choose another curve.");
        }

        if (plan.Reliability is { Measure: Measure.FoundFraction } && double.IsInfinity(curve.Total))
        {
            throw new BadInputException(
                "reliability.measure",
                $"the {curve.Model} curve has no finite total to take a fraction of",
                "Choose another measure or another curve.");
        }
    }

    /// <summary>What a plan file cannot get wrong, but a program can. Its own formulas are tried, too.</summary>
    public static void CheckAsGiven(Plan plan)
    {
        // Finding a custom curve's peak checks it.
        _ = plan.Growth.Curve.Peak;
        var custom = plan.Costs.OfType<CustomCost>().ToList();
        custom.ForEach(term => term.CheckRises());
        if (custom.Count(term => term.Formula.EventCost(term.Values.AsSpan()) is not null) > MostCustomEvents)
        {
            throw new BadInputException(
                "cost", $"more than {MostCustomEvents} terms of your own have events", "Combine some of them.");
        }

        if (plan.Costs.GroupBy(term => term.Name).FirstOrDefault(group => group.Count() > 1) is { } repeated)
        {
            throw new BadInputException(
                $"cost.{repeated.Key}", "the plan has this term more than once", "Combine them into one.");
        }
    }
}
