namespace ReleaseModels.Planning;

/// <summary>For a goal that no time meets: the limit on risk to relax, and how far.</summary>
internal readonly ref struct LeastRiskScan
{
    /// <summary>How many times the first pass samples. Each later one takes a tenth as many, around the best.</summary>
    private const int Samples = 400, Passes = 3;

    private readonly ref readonly CostModel model;
    private readonly RiskLimits limits;
    private readonly TimeRange range;
    private readonly double shortTime, cheapest;

    public LeastRiskScan(ref readonly CostModel model, in TimeRange range)
    {
        this.model = ref model;
        (limits, this.range) = (new(model.Plan), range);
        shortTime = Min(model.Plan.Growth.Scale, range.To) / 100;
        cheapest = new GoalSearch(in model).Cheapest(range).Time;
    }

    /// <summary>The limit to relax, and the least risk seen at times that meet all the others.</summary>
    public (Limit Broken, double Nearest) Nearest(Limit broken)
    {
        var other = broken == Limit.MaxOverrunRisk ? Limit.MaxBudgetRisk : Limit.MaxOverrunRisk;
        if (LeastRisk(broken, kept: other) is var risk and <= 1)
        {
            return (broken, risk);
        }

        if (limits.Allowed(other) is not null && LeastRisk(other, kept: broken) is var otherRisk and <= 1)
        {
            return (other, otherRisk);
        }

        return (broken, LeastRisk(broken, kept: null) is var alone and <= 1 ? alone : double.NaN);
    }

    /// <summary>Even samples over the times that matter, doubling ones beyond, then finer ones near the best.</summary>
    private double LeastRisk(Limit limit, Limit? kept)
    {
        var (least, where) = (double.PositiveInfinity, cheapest);
        var focus = Min(Max(cheapest, 100 * shortTime), 1e4 * Max(range.From, shortTime));
        var (from, to) = (range.From, Min(range.To, 4 * focus));
        for (var pass = 0; pass < Passes; pass++)
        {
            var gap = (to - from) / (pass == 0 ? Samples : Samples / 10);
            var (last, previous) = (pass == 0 ? range.To : to, double.NaN);
            var time = from;
            while (time <= last)
            {
                var onGrid = Min(range.To, range.Grid.AtOrAfter(time));
                var risk = onGrid == previous ? double.NaN : RiskIfOtherwiseAllowed(limit, kept, onGrid);
                (least, where) = risk < least ? (risk, onGrid) : (least, where);
                previous = onGrid;
                time = time < to && gap > 0 ? Min(to, time + gap) : 2 * time + shortTime + range.Grid.Step;
            }

            (from, to) = (Max(range.From, where - gap), Min(range.To, where + gap));
        }

        return least;
    }

    private double RiskIfOtherwiseAllowed(Limit limit, Limit? kept, double time)
    {
        var at = new RiskProbe(model, time);
        var breaksOther = at.Probe.Cost > model.Plan.Goal.MaxExpectedCost
            || (kept is { } other && limits.Allowed(other) is { } most && limits.Risk(other, at) > most);
        return breaksOther ? double.NaN : limits.Risk(limit, at);
    }
}
