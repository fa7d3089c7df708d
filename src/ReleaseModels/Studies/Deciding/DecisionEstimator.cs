using ReleaseModels.Studies.Designs;
using ReleaseModels.Studies.Summaries;

namespace ReleaseModels.Studies.Deciding;

/// <summary>
/// Reads a decision off the sums of the profiles. A best date can jump, between steps or between two dips, and then
/// the jackknife's variance means nothing. So each part's influence on the mean curves is scaled up to a whole
/// sample's error, in both directions, and an interval spans the decisions on all those curves.
/// </summary>
internal sealed class DecisionEstimator
{
    private const int Whole = SampledDesign.Parts;

    /// <summary>A normal error is within this many times the largest of 16 others 96 times in 100.</summary>
    private const double Reach = 1.15;

    private readonly DecisionFrame frame;
    private readonly SampledDesign design;
    private readonly int[] parts;
    private readonly double[][] means;
    private readonly double[]? ownCosts;

    /// <param name="frame">The dates and the goal.</param>
    /// <param name="design">The points.</param>
    /// <param name="profiles">The sums of the points that have a profile.</param>
    /// <param name="ownCosts">Those of every point's own cost, if that says more of the mean cost's level.</param>
    public DecisionEstimator(DecisionFrame frame, SampledDesign design, PartSums profiles, PartSums? ownCosts)
    {
        (this.frame, this.design, means) = (frame, design, profiles.Means());
        parts = [.. Enumerable.Range(0, SampledDesign.Parts).Where(part => profiles.WeightOf(part) > 0)];
        this.ownCosts = ownCosts?.Means().Select(mean => mean[1]).ToArray();
    }

    private ProfileRow Mean => new(frame, means[Whole]);

    private ReadOnlySpan<double> Dates => frame.Dates.AsSpan();

    public StudyDecision? Decide(PartialValueOfInformation[] keys, KeyGroup[] groups)
    {
        if (frame.Dates.IsEmpty || parts.Length == 0)
        {
            return frame.Dates.IsEmpty ? DecisionWords.NoDates(frame) : null;
        }

        var (mean, ownCost) = (Mean, ownCosts?[Whole]);
        var best = Judge(mean, ownCost, Decider.FineOrder);
        var curves = CurvesOf(mean, Decider.FineOrder);
        var offset = double.IsNaN(best.Time) ? mean.LeastCost : best.Cost - curves.CostAt(best.Time);
        var decision = new DecisionWords(frame, curves, offset).Describe(best.Time, (long)mean.Weight);
        if (decision.Status != StudyDecision.Ok)
        {
            return decision;
        }

        var rough = Judge(mean, ownCost, Decider.RoughOrder);
        var others = parts.Length > 1 ? parts.SelectMany(part => (Verdict[])[Moved(part, 1), Moved(part, -1)]) : [];
        List<Verdict> allowed = [.. others.Where(other => !double.IsNaN(other.Time))];
        decision = decision with
        {
            ReleaseTime = Spanning(verdict => verdict.Time).Within(Dates[0], Dates[^1]),
            ExpectedCost = Spanning(verdict => verdict.Cost),
            EffectivePoints = EffectivePoints(best.Time),
        };
        return decision.SeeksReliability
            ? decision
            : WithWorths(decision, Spanning(verdict => verdict.Saving), keys, groups);

        Estimate Spanning(Func<Verdict, double> figure)
        {
            var (value, slack) = (figure(best), double.IsNaN(rough.Time) ? 0 : Abs(figure(rough) - figure(best)));
            double[] seen = [value, .. allowed.Select(figure)];
            return parts.Length > 1 ? new(value, seen.Min() - slack, seen.Max() + slack) : Estimate.Bare(value);
        }
    }

    private StudyDecision WithWorths(
        StudyDecision decision, Estimate all, PartialValueOfInformation[] keys, KeyGroup[] groups)
    {
        all = all.Within(0, double.PositiveInfinity);

        // Under a limit, a date in steps jumps and takes its cost along, which the jackknife cannot follow.
        var jumps = frame.Goal.Step > 0 && !frame.Chances.IsEmpty;
        var decided = Array.ConvertAll(means, mean => jumps ? decision.ReleaseTime.Value : DateOn(mean));
        var draws = design.DrawsIn(Mean.Weight);

        // Where the date may be a step off, so may the cost that every saving is measured from.
        var curves = CurvesOf(Mean, Decider.FineOrder);
        var (time, early, late) = decision.ReleaseTime;
        double Change(double other) =>
            other >= 0 && frame.Goal.Step > 0 ? curves.CostAt(other) - curves.CostAt(time) : 0;
        var (down, up) = (Min(0, Min(Change(early), Change(late))), Max(0, Max(Change(early), Change(late))));

        Estimate Bounded(Estimate worth)
        {
            var (value, low, high) = worth;
            var most = double.IsNaN(all.High) ? all.Value : all.High;
            var least = double.IsNaN(all.Low) ? all.Value : all.Low;

            // The key may matter only where no draw fell, which by the rule of three is a share of up to 3 / draws.
            var unseen = 3 * all.Value / draws;
            return new Estimate(Min(value, all.Value), Min(low + down, least), Max(high + up, unseen)).Within(0, most);
        }

        bool AreAllTheDoubt(int count) => count == keys.Length && design is not Bootstrap;
        var alone = Array.ConvertAll(keys, key => AreAllTheDoubt(1) ? all : Bounded(key.Worth(decided, parts, draws)));
        Estimate Together(KeyGroup group)
        {
            if (group.Keys is [var only])
            {
                return alone[only];
            }

            var joint = AreAllTheDoubt(group.Keys.Length) ? all : Bounded(group.Value.Worth(decided, parts, draws));

            // With no limit to meet, knowing more is never worth less.
            var least = frame.Chances.IsEmpty ? group.Keys.Max(key => alone[key].Value) : 0;
            return joint with { Value = Max(joint.Value, least), High = Max(joint.High, least) };
        }

        var ofKeys = design.Factors.Zip(alone, (factor, worth) => new KeyWorth(factor.Key, worth));
        var ofGroups = groups.Select(group => new KeyWorth(group.Name, Together(group)));
        return decision with { WorthOfAll = all, Keys = [.. ofKeys, .. ofGroups] };

        double DateOn(double[] mean) =>
            mean[0] > 0 && CurvesOf(new(frame, mean), Decider.FineOrder).Cheapest() is var date and not double.NaN
                ? date
                : decision.ReleaseTime.Value;
    }

    private MeanCurves CurvesOf(ProfileRow mean, int order) =>
        new(frame, mean.Curves, order) { Cap = frame.Goal.MaxExpectedCost - mean.LeastCost ?? double.PositiveInfinity };

    private Verdict Judge(ProfileRow mean, double? ownCost, int order)
    {
        var curves = CurvesOf(mean, order);
        if (curves.Best() is var time && double.IsNaN(time))
        {
            return new(time, time, time);
        }

        var saving = CurvePiece.ValueAt(Dates, mean.Savings, time, order);
        var useOwnCosts = ownCost is not null && frame.Goal.MaxExpectedCost is null;
        return new(time, useOwnCosts ? ownCost!.Value + saving : mean.LeastCost + curves.CostAt(time), saving);
    }

    /// <summary>The verdict had the sample erred as one part suggests, or the opposite way.</summary>
    private Verdict Moved(int part, int direction)
    {
        var scale = direction * Reach * Sqrt(parts.Length - 1);
        double Shifted(double whole, double without) => whole + (scale * (without - whole));
        var moved = new ProfileRow(frame, [.. means[Whole].Zip(means[part], Shifted)]);

        // Far from the best date one point can make up most of a mean, which must not turn it into a dip.
        for (var i = 0; i < frame.CurvesWidth; i++)
        {
            moved.Curves[i] = Max(moved.Curves[i], Mean.Curves[i] / 4);
        }

        return Judge(moved, ownCosts is null ? null : Shifted(ownCosts[Whole], ownCosts[part]), Decider.FineOrder);
    }

    private double EffectivePoints(double time)
    {
        var nearest = frame.NearestDate(time);
        var squares = Mean.SquaredRegrets[nearest];
        return design.DrawsIn(Mean.Weight) * squares * squares / Mean.FourthPowers[nearest];
    }

    /// <summary>A best time, its mean cost, and what knowing everything would save.</summary>
    private readonly record struct Verdict(double Time, double Cost, double Saving);
}
