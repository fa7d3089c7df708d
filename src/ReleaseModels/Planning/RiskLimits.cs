using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Risk;

namespace ReleaseModels.Planning;

/// <summary>Holds release times, and whole stretches of them, against a plan's limits on risk.</summary>
internal readonly struct RiskLimits(Plan plan)
{
    /// <summary>
    /// A random cost has some risk, even if too small to compute. So rounding never meets a limit of 0.
    /// </summary>
    private const double LeastRisk = 1e-9;

    private readonly double margin = plan.Risk?.Margin ?? 0, budget = plan.Risk?.Budget ?? 0;
    private readonly double? mostOverrun = plan.Goal.MaxOverrunRisk, mostOverBudget = plan.Goal.MaxBudgetRisk;

    /// <summary>Under the calibrated law, every built-in term is convex or concave, or nearly so.</summary>
    private readonly bool hasTameTerms = plan.Growth.Curve is MixedCurve && !plan.Costs.OfType<CustomCost>().Any();

    /// <summary>One limit's risk at a time.</summary>
    public double Risk(Limit limit, in RiskProbe at)
    {
        var threshold = limit == Limit.MaxOverrunRisk ? (1 + margin) * at.Cost.Mean : budget;
        return at.IsDefined ? Floored(at.Cost, at.Cost.Exceeds(threshold)) : double.NaN;
    }

    public double? Allowed(Limit limit) => limit == Limit.MaxOverrunRisk ? mostOverrun : mostOverBudget;

    /// <summary>By how much a time breaks a limit, and which. At most 0 if it breaks none.</summary>
    public (double Excess, Limit Limit) Excess(in RiskProbe at) =>
        Excess(at.Cost, (1 + margin) * at.Cost.Mean, at.IsDefined, error: 0);

    /// <summary>
    /// Whether the costs that only rise are over the budget by themselves, so that no later time will do.
    /// </summary>
    public bool HasSpentBudget(in RiskProbe at) => mostOverBudget < 1 && at.Certain.Rising > budget * (1 + 1e-12);

    /// <summary>
    /// A floor under the excess at every time between two others. It pairs the fewest faults and the least certain cost
    /// that the stretch has with its highest threshold; more faults can only add cost. It may be lower still by about
    /// <paramref name="error"/>.
    /// </summary>
    public double LeastExcess(in RiskProbe early, in RiskProbe late, double error)
    {
        var (first, last) = (early.Certain, late.Certain);
        var leastCertain = first.Rising + Min(first.Field, last.Field) + Min(first.Failure, last.Failure);
        var mostCertain = last.Rising + Max(first.Field, last.Field) + Max(first.Failure, last.Failure);
        var mostRandom = Max(early.Cost.RandomMean, late.Cost.RandomMean);
        var overrun = leastCertain + margin * mostCertain + (1 + margin) * mostRandom;
        if (hasTameTerms && leastCertain + MostThreshold(early, late) is var tighter && tighter < overrun)
        {
            overrun = tighter;
        }

        var least = CostDistribution.WithFewest(leastCertain, early.Cost, late.Cost);
        return Excess(least, overrun, early.IsDefined || late.IsDefined, error).Excess;
    }

    /// <summary>
    /// The most that the random part may cost without an overrun, between two times. That is the margin on the whole
    /// mean, and the random part's own: one rises and the other falls, so their sum moves far less than either. It is
    /// taken at the higher end, and raised by as much as each part's range of slopes lets it leave its chord.
    /// </summary>
    private double MostThreshold(in RiskProbe early, in RiskProbe late)
    {
        var (first, last, width) = (early.Probe, late.Probe, late.Time - early.Time);
        var ofMean = Bow(first.Rising, last.Rising) + Bow(first.Field, last.Field) + Bow(first.Failure, last.Failure);
        var ofRandom = Bow(new(early.Cost.RandomMean, early.RandomSlope), new(late.Cost.RandomMean, late.RandomSlope));
        var atEnds = Max(
            margin * early.Cost.Mean + early.Cost.RandomMean, margin * late.Cost.Mean + late.Cost.RandomMean);
        return atEnds + margin * ofMean + ofRandom;

        double Bow(ValueAndSlope from, ValueAndSlope to)
        {
            var (least, most) = from.SlopesUntil(to, width);
            return (most - least) * width / 4;
        }
    }

    private (double Excess, Limit Limit) Excess(in CostDistribution cost, double overrun, bool isDefined, double error)
    {
        var (ofBudget, ofOverrun) = (double.NegativeInfinity, double.NegativeInfinity);
        if (mostOverBudget is { } budgetRisk)
        {
            ofBudget = isDefined ? Excess(cost, budget, budgetRisk, error) : 1;
        }

        if (mostOverrun is { } overrunRisk && ofBudget <= 0)
        {
            ofOverrun = isDefined ? Excess(cost, overrun, overrunRisk, error) : 1;
        }

        return ofBudget > ofOverrun ? (ofBudget, Limit.MaxBudgetRisk) : (ofOverrun, Limit.MaxOverrunRisk);
    }

    private static double Excess(in CostDistribution cost, double threshold, double allowed, double error)
    {
        // Cantelli's inequality settles a threshold far above the mean, such as a margin on a cost that has overflowed.
        var (variance, gap) = (cost.Variance, threshold - cost.Mean);
        var most = double.IsInfinity(threshold) ? Floored(cost, 0)
            : gap > 0 ? Floored(cost, variance / (variance + gap * gap))
            : 1;
        return (most <= allowed ? most : Floored(cost, cost.ExceedsAtLeast(threshold, error))) - allowed;
    }

    private static double Floored(in CostDistribution cost, double risk) =>
        cost.Variance > 0 ? Max(risk, LeastRisk) : risk;
}
