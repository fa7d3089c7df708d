using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using ReleaseModels.Numerics.Generic;

namespace ReleaseModels.Planning;

/// <summary>
/// The best time under a goal. Limits on time and reliability narrow the range; those on cost and risk then cut pieces
/// out of it.
/// </summary>
internal readonly ref struct GoalSearch
{
    /// <summary>Where there is no latest time, "for ever" is this many times the plan's own longest time.</summary>
    private const double ForEver = 1e15;

    private readonly ref readonly CostModel model;
    private readonly Goal goal;
    private readonly TimeGrid grid;
    private readonly double peak, scale;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GoalSearch(ref readonly CostModel model)
    {
        this.model = ref model;
        (goal, peak, scale) = (model.Plan.Goal, model.Plan.Growth.LastPeak, model.Plan.Growth.Scale);
        grid = new(goal.Step ?? 0);
    }

    public double Peak => peak;

    public double Scale => scale;

    /// <summary>The outcome, where the cheapest of the allowed times is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SearchOutcome FromCheapest(
        ref readonly CostModel model, in AllowedTimes allowed, PricedTime cheapest) =>
        allowed.Explain(model.Plan.Goal is { MaxExpectedCost: null, LimitsRisk: false }
            ? new(SearchEnding.Found, cheapest.Time, null, allowed.Range)
            : new GoalSearch(in model).Within(allowed.Range, cheapest));

    public SearchOutcome Run() =>
        TryAllow(out var allowed, out var none) ? allowed.Explain(Within(allowed.Range)) : none;

    /// <summary>The times that the limits on time and reliability allow; or, if there are none, the outcome.</summary>
    public bool TryAllow(out AllowedTimes allowed, out SearchOutcome none)
    {
        var (from, fromLimit) = Start();
        var (latest, toLimit) = goal.Latest is { } given ? (given, Limit.Latest) : (model.LifeCycle, Limit.LifeCycle);
        var open = double.IsInfinity(latest);
        var to = open ? Min(1e290, ForEver * LongestTime(from)) : latest;
        var range = new TimeRange(grid.AtOrAfter(from), grid.AtOrBefore(to), grid);
        allowed = new(range, fromLimit, toLimit, open);
        none = default;
        if (range.IsEmpty || double.IsInfinity(from))
        {
            none = double.IsInfinity(from)
                ? new(SearchEnding.Infeasible, double.NaN, Limit.IntensityPeak)
                : new(SearchEnding.Infeasible, range.From, toLimit);
            return false;
        }

        var reliable = goal.MinReliability is { } least ? FirstReliable(range, least) : range.From;
        if (double.IsNaN(reliable))
        {
            none = new(SearchEnding.Infeasible, 1 - model.Unreliability(range.To), Limit.MinReliability);
            return false;
        }

        if (reliable > range.From)
        {
            allowed = new(range with { From = reliable }, Limit.MinReliability, toLimit, open);
        }

        return true;
    }

    /// <summary>
    /// The best time in a range by the objective and the limit on cost, with risk aside. Null if the cost is too high
    /// throughout.
    /// </summary>
    public PricedTime? Best(in TimeRange range)
    {
        if (range.IsEmpty)
        {
            return null;
        }

        if (goal.Objective == Objective.MinCost)
        {
            return IfAffordable(Cheapest(range));
        }

        // Past the peak reliability only rises, so the latest time allowed is the best.
        var last = Priced(range.To);
        return goal.MaxExpectedCost is { } most && !(last.Cost <= most) ? LastAffordable(range, most) : last;
    }

    /// <summary>The cheapest time in a range that is not empty, with every limit aside.</summary>
    public PricedTime Cheapest(in TimeRange range)
    {
        var search = new CheapestSearch<double> { Cost = model.Function };
        search.Set(0, model, range, scale, peak);
        search.Find(Mask<double>.Every);
        return search[0];
    }

    private PricedTime? IfAffordable(PricedTime priced) => priced.Cost > goal.MaxExpectedCost ? null : priced;

    private PricedTime Priced(double time) => new(time, model.Probe(time).Cost);

    private SearchOutcome Within(in TimeRange range, PricedTime? cheapest = null)
    {
        if ((cheapest is { } known ? IfAffordable(known) : Best(range)) is not { } best)
        {
            return new(SearchEnding.Infeasible, Cheapest(range).Cost, Limit.MaxExpectedCost);
        }

        var costBinds = goal.Objective == Objective.MaxReliability && best.Time < range.To;
        var free = new SearchOutcome(SearchEnding.Found, best.Time, costBinds ? Limit.MaxExpectedCost : null, range);
        return goal.LimitsRisk ? new RiskSearch(in model, this, range).Run(best, free) : free;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Time, Limit? Limit) Start()
    {
        (double Time, Limit? Limit) start = (0, null);
        start = goal.Earliest > start.Time ? (goal.Earliest, Limit.Earliest) : start;
        start = model.Plan.Observed is { End: var today } && today >= start.Time ? (today, Limit.Today) : start;
        start = model.ToolsStart > start.Time ? (model.ToolsStart, Limit.ToolsStart) : start;
        return goal.ConcernsReliability && peak > start.Time ? (peak, Limit.IntensityPeak) : start;
    }

    private double LongestTime(double from)
    {
        var longest = double.MaxNative(double.MaxNative(scale, from), grid.Step);
        for (var kink = model.NextKink(longest); double.IsFinite(kink); kink = model.NextKink(kink))
        {
            longest = kink;
        }

        return longest;
    }

    /// <summary>The first time in a range past the peak that is reliable enough, or NaN.</summary>
    private double FirstReliable(in TimeRange range, double least)
    {
        // A reliability that only rounds to 1 has not reached it.
        var allowed = least < 1 ? 1 - least : -double.Epsilon;
        double early = range.From, late = early, earlyMiss = model.Unreliability(early), lateMiss = earlyMiss;
        while (lateMiss > allowed)
        {
            if (late >= range.To)
            {
                return double.NaN;
            }

            (early, earlyMiss, late) = (late, lateMiss, Further(late, range));
            lateMiss = model.Unreliability(late);
        }

        var bracket = new RootBracket(late, Excess(lateMiss, allowed), early, Excess(earlyMiss, allowed), grid.Step);
        while (bracket.Next(out var time))
        {
            bracket.Narrow(time, Excess(model.Unreliability(time), allowed));
        }

        return bracket.Inside;

        static double Excess(double miss, double allowed) =>
            miss > 0 && allowed > 0 ? Log(miss / allowed) : miss - allowed;
    }

    /// <summary>
    /// The last affordable time in a range whose end is not. The cost may dip under the limit more than once.
    /// </summary>
    private PricedTime? LastAffordable(TimeRange range, double most)
    {
        PricedTime? found = null;
        while (!range.IsEmpty && Cheapest(range) is var early && early.Cost <= most)
        {
            var isLastEdgeAgain = found is not null && grid.Step == 0 && grid.AreNeighbours(range.From, early.Time);
            if (isLastEdgeAgain)
            {
                break;
            }

            var late = early;
            while (late.Cost <= most)
            {
                (early, late) = (late, Priced(Further(late.Time, range)));
            }

            var bracket = new RootBracket(early.Time, early.Cost - most, late.Time, late.Cost - most, grid.Step);
            while (bracket.Next(out var time))
            {
                bracket.Narrow(time, model.Probe(time).Cost - most);
            }

            found = Priced(bracket.Inside);
            range = range with { From = grid.After(bracket.Inside) };
        }

        return found;
    }

    private double Further(double time, in TimeRange range) =>
        Min(range.To, Max(grid.After(time), grid.AtOrAfter(Max(2 * time, scale))));
}
