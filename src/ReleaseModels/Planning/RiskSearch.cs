using ReleaseModels.Numerics;

namespace ReleaseModels.Planning;

/// <summary>
/// The best time under limits on risk. The risk may be a saw-tooth, so no root is trusted. The search takes the best
/// time not yet ruled out; if its risk is too high, it rules out a stretch beside it, as long as one bound can prove
/// too risky throughout, and repeats. So the risk is hardly evaluated at times that are worse than the answer.
/// </summary>
internal readonly ref struct RiskSearch
{
    /// <summary>
    /// In continuous time, the relative width of the narrowest allowed window that is sure to be seen: with a fixed
    /// cost per fix, and without.
    /// </summary>
    public const double SawToothResolution = 1e-5, SmoothResolution = 1e-3;

    /// <summary>The relative distance within which the edge of a window is found.</summary>
    private const double EdgeResolution = 1e-9;

    /// <summary>A range splits only at a local minimum of the cost, of which there are few.</summary>
    private const int MostPieces = 32;

    /// <summary>The first stretch that a bound tries, as a share of the time.</summary>
    private const double FirstStride = 0.03;

    private readonly ref readonly CostModel model;
    private readonly GoalSearch search;
    private readonly RiskLimits limits;
    private readonly TimeRange whole;
    private readonly double resolution, leastTime, peak;

    public RiskSearch(ref readonly CostModel model, GoalSearch search, in TimeRange range)
    {
        this.model = ref model;
        this.search = search;
        (limits, whole, resolution) = (new(model.Plan), range, Resolution(model));
        (leastTime, peak) = (Min(model.Plan.Growth.Scale, range.To) / 100, model.Plan.Growth.LastPeak);
    }

    public static double Resolution(in CostModel model) =>
        model.RandomTerms.HasFixedCost ? SawToothResolution : SmoothResolution;

    /// <summary>Searches on from the best time with risk aside, whose outcome is <paramref name="free"/>.</summary>
    public SearchOutcome Run(PricedTime best, SearchOutcome free)
    {
        Span<Piece> pieces = stackalloc Piece[MostPieces];
        pieces[0] = new(whole, best, Edge: null);
        Limit? broken = null;
        for (var count = 1; count > 0;)
        {
            ref var leader = ref pieces[Leader(pieces[..count])];
            var (range, time, edge) = (leader.Range, leader.Best.Time, leader.Edge);
            leader = pieces[--count];
            if (edge is { IsAllowed: true })
            {
                return free with { Value = time, Limit = edge.Value.Broken };
            }

            var at = new RiskProbe(model, time);
            if (edge is null)
            {
                var (excess, limit) = limits.Excess(at);
                if (excess <= 0)
                {
                    return free with { Value = time, Limit = broken ?? free.Limit };
                }

                edge = new(time, IsAllowed: false, limit, new(FirstStride * Max(time, leastTime), excess));
            }

            // Each side is left as it is until it holds the best time still open.
            broken = edge.Value.Broken;
            var later = time < range.To;
            if (later && time > range.From && count < MostPieces - 1)
            {
                Keep(pieces, ref count, range with { To = time }, edge.Value);
            }

            if (later || time > range.From)
            {
                PricedTime? rival = count > 0 ? pieces[Leader(pieces[..count])].Best : null;
                var reached = RuleOut(at, edge.Value, later ? range.To : range.From, rival);
                var rest = later ? range with { From = reached.Time } : range with { To = reached.Time };
                Keep(pieces, ref count, rest, reached);
            }
        }

        return free with { Ending = SearchEnding.Infeasible, Value = double.NaN, Limit = broken };
    }

    private bool IsBetter(PricedTime one, PricedTime other) =>
        model.Plan.Goal.Objective == Objective.MinCost ? one.Cost < other.Cost : one.Time > other.Time;

    private int Leader(ReadOnlySpan<Piece> pieces)
    {
        var leader = 0;
        for (var i = 1; i < pieces.Length; i++)
        {
            leader = IsBetter(pieces[i].Best, pieces[leader].Best) ? i : leader;
        }

        return leader;
    }

    private void Keep(Span<Piece> pieces, ref int count, in TimeRange range, in Edge edge)
    {
        if (search.Best(range) is { } best)
        {
            pieces[count++] = new(range, best, best.Time == edge.Time ? edge : null);
        }
    }

    /// <summary>
    /// From a time that is too risky, moves toward <paramref name="bound"/>, past only times that are too. It stops at
    /// an allowed time, or once the times have become too dear or worse than the best one elsewhere.
    /// </summary>
    private Edge RuleOut(RiskProbe from, in Edge start, double bound, PricedTime? rival)
    {
        var (grid, direction) = (whole.Grid, bound > from.Time ? 1 : -1);
        var (pace, broken) = (start.Pace, start.Broken);
        while (true)
        {
            var finest = grid.Step > 0 ? Max(grid.Step, 1e-11 * from.Time) : resolution * Max(from.Time, leastTime);
            var stride = Min(pace.Stride, Min(Abs(bound - from.Time), Room(from, direction)));
            var isBounded = stride > (grid.Step > 0 ? 2.5 : 1.2) * finest;
            var to = new RiskProbe(model, Toward(from.Time + direction * (isBounded ? stride : finest)));
            if (isBounded)
            {
                var least = direction > 0
                    ? limits.LeastExcess(from, to, pace.Error)
                    : limits.LeastExcess(to, from, pace.Error);
                if (!(least > 0))
                {
                    pace.Failed(stride, least);
                    continue;
                }

                pace.RuledOut(stride, least);
            }
            else
            {
                var (excess, limit) = limits.Excess(to);
                if (excess <= 0)
                {
                    var first = grid.Step > 0 ? to.Time : Crossing(to.Time, excess, from, ref broken);
                    return new(first, IsAllowed: true, broken, pace);
                }

                broken = limit;
                pace.Stepped(excess, finest);
            }

            if (direction > 0 && model.NeverRefunds && limits.HasSpentBudget(to))
            {
                return new(bound, IsAllowed: false, broken, pace);
            }

            var isBeaten = rival is { } other && IsBetter(other, new(to.Time, to.Probe.Cost));
            var isAffordable = to.Probe.Cost <= (model.Plan.Goal.MaxExpectedCost ?? double.MaxValue);
            if (to.Time == bound || isBeaten || !isAffordable)
            {
                return new(to.Time, IsAllowed: false, broken, pace);
            }

            from = to;
        }

        double Toward(double time) =>
            direction > 0 ? Min(bound, grid.AtOrAfter(time)) : Max(bound, grid.AtOrBefore(time));
    }

    /// <summary>
    /// How far one bound may reach: its ends speak for a stretch only if that has no kink or peak, and the time changes
    /// by a modest factor.
    /// </summary>
    private double Room(in RiskProbe from, int direction)
    {
        var room = Max(from.Time, leastTime) / (from.Time < peak ? 8 : 2);
        var (early, late) = direction > 0 ? (from.Time, from.Time + room) : (from.Time - room, from.Time);
        room = peak > early && peak < late ? Abs(peak - from.Time) : room;
        for (var kink = model.NextKink(early); kink <= late; kink = model.NextKink(kink))
        {
            room = Min(room, 0.999 * Abs(kink - from.Time));
        }

        return room;
    }

    private double Crossing(double allowed, double excess, in RiskProbe risky, ref Limit broken)
    {
        (var riskyExcess, broken) = limits.Excess(risky);
        var bracket = new RootBracket(allowed, excess, risky.Time, Max(double.Epsilon, riskyExcess));
        while (bracket.Next(out var time) && Abs(time - bracket.Inside) > EdgeResolution * time)
        {
            // Aimed a little to the allowed side, a good estimate ends the search, and needs no second to confirm it.
            time += CopySign(0.4 * EdgeResolution * time, bracket.Inside - time);
            bracket.Narrow(time, limits.Excess(new RiskProbe(model, time)).Excess);
        }

        return bracket.Inside;
    }

    /// <summary>
    /// A time whose risk is known, the limit that was last broken on the way to it, and the pace there.
    /// </summary>
    private readonly record struct Edge(double Time, bool IsAllowed, Limit Broken, Pace Pace);

    /// <summary>Times not yet ruled out, their best, and what is known of the risk at that one.</summary>
    private readonly record struct Piece(TimeRange Range, PricedTime Best, Edge? Edge);
}
