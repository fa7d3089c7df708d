using ReleaseModels.Costs;
using ReleaseModels.Growth;

namespace ReleaseModels.Planning;

/// <summary>What a plan cannot ask of the calibrated law, which knows the failures to come and no curve.</summary>
internal static class CalibratedRules
{
    public static void Check(Plan plan, MixedCurve law)
    {
        if (plan.Growth.Effort is not null)
        {
            throw NeedsCurve("effort", "testing effort");
        }

        if (plan.Growth.Change is not null)
        {
            throw NeedsCurve("growth.change", "a change-point");
        }

        if (plan.Reliability is { Measure: Measure.FoundFraction })
        {
            throw NeedsCurve("reliability.measure", "the fraction of all faults found");
        }

        if (plan.Observed?.End != law.Start)
        {
            throw new BadInputException(
                Goal.HindsightName,
                "the calibrated model plans only from the end of its own data",
                "Remove it (in a program, give that data as Observed), or set growth.model = \"best\" to use a curve.");
        }

        foreach (var term in plan.Costs)
        {
            Check(term);
        }
    }

    public static BadInputException NeedsCurve(string key, string what) => new(
        key,
        $"{what} needs a growth curve, and the calibrated model has none",
        "Remove it, or set growth.model = \"best\" to use a curve.");

    private static void Check(CostTerm term)
    {
        if (term is ToolsCost)
        {
            throw NeedsCurve("cost.tools", "the gain from new tools");
        }

        if (term is TestingCost { PerEffort: true })
        {
            throw NeedsCurve(TestingCost.Per, "a cost per effort");
        }

        if (term is CustomCost { Movement: Movement.WithField, EventCost.Mean: > 0, IsProportional: false })
        {
            throw NeedsCurve($"cost.{term.Name}", "a number of events that is not in proportion to the field faults");
        }

        if (term is FieldFixCost { Warranty: null, LifeCycle: null })
        {
            throw new BadInputException(
                "cost.field_fix",
                "the calibrated model needs to know how long faults count, since no history says anything of for ever",
                "Add cost.field_fix.warranty (the time after the release for which you pay for them), "
                + "or cost.field_fix.life_cycle (the time since testing began until which you do).");
        }
    }
}
