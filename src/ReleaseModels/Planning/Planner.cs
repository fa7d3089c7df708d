using ReleaseModels.Keys;
using ReleaseModels.Risk;

namespace ReleaseModels.Planning;

/// <summary>Finds the best release time, and judges a given one.</summary>
public static class Planner
{
    private static readonly Key ReleaseTime = new("the release time", Domain.Instant);

    /// <summary>The global optimum over the times that the plan allows.</summary>
    /// <exception cref="BadInputException">
    /// The plan's parts do not go together, such as a limit on reliability with no measure of it.
    /// </exception>
    public static Decision Decide(Plan plan)
    {
        PlanRules.CheckAsGiven(plan);
        var model = new CostModel(plan);
        return Explain(plan, new GoalSearch(in model).Run());
    }

    /// <summary>What to expect from a release at <paramref name="time"/>, limits aside.</summary>
    /// <exception cref="BadInputException">
    /// The time is in the past or before the tools come in, or the plan's parts do not go together.
    /// </exception>
    public static Outlook Evaluate(Plan plan, double time)
    {
        PlanRules.CheckAsGiven(plan);
        var model = new CostModel(plan);
        if (ReleaseTime.Checked(time) < plan.Observed?.End)
        {
            throw new BadInputException(
                ReleaseTime.Name,
                $"{Figure.Exact(time)} is in the past, since the data ends at {Figure.Exact(plan.Observed.End)}",
                "Give a later time, or set goal.hindsight = true to plan from time 0.");
        }

        if (time < model.ToolsStart)
        {
            throw new BadInputException(
                ReleaseTime.Name,
                $"{Figure.Exact(time)} is before cost.tools.start",
                "Give a later time, or remove the tools.");
        }

        return Outlook(model, time);
    }

    /// <summary>The decision for a search that has already been made.</summary>
    internal static Decision Explain(Plan plan, in SearchOutcome outcome)
    {
        var model = new CostModel(plan);
        if (outcome is { Ending: SearchEnding.Infeasible, Limit: Limit.MaxOverrunRisk or Limit.MaxBudgetRisk })
        {
            var (broken, nearest) = new LeastRiskScan(in model, outcome.Range).Nearest(outcome.Limit.Value);
            return new Decision.Infeasible(broken, nearest);
        }

        return outcome.Ending switch
        {
            SearchEnding.Found => new Decision.Release(Outlook(model, outcome.Value), outcome.Limit),
            SearchEnding.Infeasible => new Decision.Infeasible(outcome.Limit!.Value, outcome.Value),
            _ => new Decision.Unending(LimitWords.Unending(plan.Goal.Objective)),
        };
    }

    /// <summary>The best time alone, or null. For comparisons, which need no risk figures and no diagnosis.</summary>
    internal static Outlook? Best(Plan plan)
    {
        var model = new CostModel(plan);
        var outcome = new GoalSearch(in model).Run();
        return outcome.Ending == SearchEnding.Found ? Outlook(model, outcome.Value, withRisk: false) : null;
    }

    internal static Outlook Outlook(in CostModel model, double time, bool withRisk = true)
    {
        var (plan, moment) = (model.Plan, model.At(time));
        var terms = plan.Costs.Select(term => KeyValuePair.Create(term.Name, term.At(moment).Value));
        return new(new NumberTable<string>(terms))
        {
            Time = time,
            FaultsFound = moment.Found.Value,
            FieldFaults = moment.Field.Value,
            Reliability = plan.Reliability is null ? null : 1 - moment.Unreliability.Value,
            Risk = withRisk ? Risks(model, time, withQuantiles: true) : null,
        };
    }

    /// <summary>Null if the plan asks for no risk figures, or its field faults are negative.</summary>
    internal static RiskFigures? Risks(in CostModel model, double time, bool withQuantiles) =>
        model.Plan.Risk is { } settings && new RiskProbe(model, time) is { IsDefined: true } at
            ? RiskFigures.Of(at.Cost, settings, withQuantiles)
            : null;
}
