using ReleaseModels.Confidence;
using ReleaseModels.Planning;

namespace ReleaseModels.Advice;

/// <summary>The allowed release times round the best one that cost nearly the same.</summary>
internal static class CostWindow
{
    /// <summary>"Nearly", as a share of the cost that is still to come. What is spent would blur any choice.</summary>
    private const double Near = 0.02;

    /// <summary>Each side is walked in this many steps, which reach as far as the best time is from time 0.</summary>
    private const int Steps = 200;

    /// <summary>Null unless the plan has a cheapest time.</summary>
    public static Interval? Of(Plan plan, Decision decision)
    {
        if (decision is not Decision.Release { Outlook: var best } || plan.Goal.Objective != Objective.MinCost)
        {
            return null;
        }

        var (today, grid) = (plan.Observed!.End, FutureVerdicts.Grid(plan));
        var spent = new CostModel(plan).Probe(today).Rising.Value;
        var most = best.ExpectedCost + Near * (best.ExpectedCost - spent);
        var drawn = plan.Goal.LimitsRisk ? plan : plan with { Risk = null };
        return new(Edge(today, grid.AtOrAfter), Edge(2 * best.Time, grid.AtOrBefore));

        double Edge(double furthest, Func<double, double> inward)
        {
            var times = Enumerable.Range(1, Steps).Select(i => inward(best.Time + (furthest - best.Time) * i / Steps));
            var near = CostCurve.At(drawn, times).TakeWhile(row => row.IsAllowed && row.Outlook.ExpectedCost <= most);
            return near.Select(row => row.Outlook.Time).LastOrDefault(best.Time);
        }
    }
}
