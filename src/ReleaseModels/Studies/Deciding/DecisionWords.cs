using ReleaseModels.Planning;

namespace ReleaseModels.Studies.Deciding;

/// <summary>Says how a search of the mean curves ended: which limit holds the date, or why there is none.</summary>
/// <param name="frame">The dates and the goal.</param>
/// <param name="curves">The mean curves.</param>
/// <param name="offset">What turns their regret into a cost.</param>
internal sealed class DecisionWords(DecisionFrame frame, MeanCurves curves, double offset)
{
    /// <summary>A limit that is broken this near the date, relatively, is what holds it there.</summary>
    private const double Near = 1e-6;

    public static StudyDecision TooEarly { get; } = new(StudyDecision.TooEarly, 0)
    {
        Message = "The failures so far cannot bear a date, whatever the costs (see the warnings). "
            + "`release-actors plan` says when to look again.",
    };

    public static StudyDecision NoDates(DecisionFrame frame) => new(StudyDecision.Infeasible, 0)
    {
        Message = frame.EndsAtLimit
            ? "No date is allowed: the latest comes before the earliest. Run `release-actors plan` to see why."
            : "Next to no point can be solved, so there are no dates to compare. See the warnings.",
    };

    /// <summary>All of a decision but its estimates. <paramref name="time"/> is NaN if none is allowed.</summary>
    public StudyDecision Describe(double time, long points)
    {
        var decision = new StudyDecision(StudyDecision.Ok, points)
        {
            SeeksReliability = frame.Goal.Objective == Objective.MaxReliability,
            Costs = [.. frame.Dates.Select(date => new DatedCost(date, offset + curves.CostAt(date)))],
        };
        return double.IsNaN(time) ? Infeasible(decision)
            : time >= frame.Dates[^1] && !frame.EndsAtLimit ? Unending(decision)
            : decision with { Limit = Holding(time)?.Name(), Limits = MeansAt(time) };
    }

    private StudyDecision Infeasible(StudyDecision decision)
    {
        var nearest = curves.Cheapest() is var cheapest and not double.NaN ? cheapest : curves.LeastBroken();
        var broken = (curves.BrokenAt(nearest) ?? Limit.MaxExpectedCost).Name();
        var means = MeansAt(nearest);
        var best = means.First(mean => mean.Key == broken).Mean;
        return decision with
        {
            Status = StudyDecision.Infeasible,
            Limit = broken,
            Limits = means,
            Message = $"No date up to time {Figure.Of(frame.Dates[^1])} meets {broken} over the uncertainty. "
                + $"The nearest that its mean comes is {Figure.Of(best, 6)}, at time {Figure.Of(nearest)}. "
                + "Loosen the limit, or narrow the ranges.",
        };
    }

    private StudyDecision Unending(StudyDecision decision) => decision with
    {
        Status = StudyDecision.Unending,
        Message = $"Later is still better at time {Figure.Of(frame.Dates[^1])}, far past most points' own best dates. "
            + "Give goal.latest, or cut a distribution's tail off with min or max.",
    };

    private Limit? Holding(double time)
    {
        var (first, last) = (frame.Dates[0], frame.Dates[^1]);
        var stride = Max(frame.Goal.Step ?? 0, Near * time);
        var isBetter = frame.Goal.Objective == Objective.MaxReliability
            ? (Func<double, bool>)(other => other > time)
            : other => curves.CostAt(other) < curves.CostAt(time);
        var neighbours = ((double[])[time - stride, time + stride]).Where(other => other >= first && other <= last);
        return neighbours.Where(isBetter).Select(curves.BrokenAt).FirstOrDefault(limit => limit is not null)
            ?? (time >= last ? (frame.Goal.Latest is null ? Limit.LifeCycle : Limit.Latest)
                : time <= first && frame.Goal.Earliest > 0 && frame.Goal.Earliest > first - stride ? Limit.Earliest
                : null);
    }

    private ImmutableArray<LimitMean> MeansAt(double time)
    {
        var chances = frame.Chances.Select((chance, place) => chance.Limit == Limit.MinReliability
            ? new LimitMean(chance.Limit.Name(), frame.Goal.MinReliability!.Value, 1 - curves.ChanceAt(place, time))
            : new LimitMean(chance.Limit.Name(), chance.Most, curves.ChanceAt(place, time)));
        return frame.Goal.MaxExpectedCost is { } cap
            ? [.. chances, new(Limit.MaxExpectedCost.Name(), cap, offset + curves.CostAt(time))]
            : [.. chances];
    }
}
