using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Covariates;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;
using ReleaseModels.Planning;

namespace ReleaseModels.Confidence;

/// <summary>
/// How sure a fitted plan's answer is. Histories are drawn from each curve in proportion to its Akaike weight, fitted
/// again, and the plan solved on each. Every range holds the middle of the answers, and the plan's own; it is null
/// if no draw has an answer.
/// </summary>
/// <param name="Time">The best release time.</param>
/// <param name="Cost">The expected cost at that time.</param>
/// <param name="TimeOnOwnCurve">
/// The best time from the doubt in the parameters alone. Null under limits on risk, which leave too few draws for it.
/// </param>
/// <param name="CostIfFollowed">The expected cost at the plan's own time.</param>
/// <param name="NoAnswer">The share of the draws in which the plan has no best time.</param>
/// <param name="Draws">On how many draws the plan was solved.</param>
/// <param name="Scatter">How many times a Poisson count's variance the draws were given, to match the data.</param>
internal sealed record DateRange(
    Interval? Time,
    Interval? Cost,
    Interval? TimeOnOwnCurve,
    Interval? CostIfFollowed,
    double NoAnswer,
    int Draws,
    double Scatter)
{
    /// <summary>The draws that are shared out among the curves, and the least that the plan's own curve gets.</summary>
    private const int Shared = 400, LeastOwn = 200;

    /// <summary>A search under limits on risk is many times dearer, so only this many draws get one.</summary>
    private const int UnderRisk = 60;

    /// <summary>The failure rate at the end of the data, over the same draws.</summary>
    public Interval? RateNow { get; init; }

    /// <summary>The failure rate at the plan's own time.</summary>
    public Interval? RateAtRelease { get; init; }

    /// <summary>Draws, fits and solves.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="chosen">Its release.</param>
    /// <param name="isBest">False where that time was given, and so need not lie in the range.</param>
    /// <param name="data">The failures.</param>
    /// <param name="own">The plan's fit.</param>
    /// <param name="rivals">The other fits that could serve it.</param>
    /// <param name="level">The ranges' level.</param>
    public static DateRange Of(
        Plan plan,
        Outlook chosen,
        bool isBest,
        FailureData data,
        GrowthFit own,
        IEnumerable<GrowthFit> rivals,
        ConfidenceLevel level)
    {
        List<GrowthFit> fits = [own, .. rivals];
        var leader = fits.MinBy(fit => fit.Aic)!;
        var like = Coarsening.Of(data, leader.Process!);
        var scatter = Overdispersion.Of(leader, like);
        var draws = Draw(like, own, AkaikeWeights.Of(fits, scatter), scatter);
        return Of(plan, chosen, isBest, data.End, draws, scatter, level.Tail);
    }

    /// <summary>The same for a plan on covariates, from those of their fits that could serve it.</summary>
    public static DateRange Of(
        Plan plan,
        Outlook chosen,
        bool isBest,
        IReadOnlyList<CovariateFit> fits,
        PlannedEffort planned,
        ConfidenceLevel level)
    {
        var leader = fits.MinBy(fit => fit.Aic)!;
        var scatter = Overdispersion.Of(leader);
        double Criterion(CovariateFit fit) => fit.Likelihood.Unknowns - fit.LogLikelihood / scatter;
        var support = fits.Select(fit => Exp(Criterion(leader) - Criterion(fit))).ToList();
        List<Drawn> draws = [];
        var index = 0;
        foreach (var (fit, share) in fits.Zip(support))
        {
            var truth = planned.ProcessOf(fit);
            for (var count = Round(Shared * share / support.Sum()); count > 0; count--)
            {
                var random = new RandomStream(1, index++);
                var refit = CovariateFitter.Refit(fit, Overdispersion.Draw(truth, fit.Data, scatter, ref random));
                draws.AddRange(refit?.Total < 1e100 ? [new(planned.ProcessOf(refit), 1, IsOwn: false)] : []);
            }
        }

        return Of(plan, chosen, isBest, leader.Data.End, draws, scatter, level.Tail);
    }

    private static DateRange Of(
        Plan plan, Outlook chosen, bool isBest, double today, List<Drawn> draws, double scatter, double tail)
    {
        var followed = Interval.Middle(draws.Select(draw => (CostOfChosen(draw), draw.Weight)), tail);
        var solved = (plan.Goal.LimitsRisk ? Thinned(plan, draws) : draws)
            .Select(draw => (draw.IsOwn, draw.Weight, Best: new ApproximateRiskSearch(draw.In(plan)).Best()))
            .ToList();
        var onOwnCurve = solved.Where(draw => draw.IsOwn && !plan.Goal.LimitsRisk);
        var unanswered = solved.Where(draw => draw.Best is null).Sum(draw => draw.Weight);
        return new(
            Around(solved.Select(draw => (draw.Best?.Time ?? double.NaN, draw.Weight)), chosen.Time),
            Around(solved.Select(draw => (draw.Best?.ExpectedCost ?? double.NaN, draw.Weight)), chosen.ExpectedCost),
            Around(onOwnCurve.Select(draw => (draw.Best?.Time ?? double.NaN, 1.0)), chosen.Time),
            followed?.Including(chosen.ExpectedCost),
            unanswered / Max(double.Epsilon, solved.Sum(draw => draw.Weight)),
            solved.Count,
            scatter)
        {
            RateNow = RateAt(today),
            RateAtRelease = RateAt(chosen.Time),
        };

        Interval? RateAt(double time) => Interval
            .Middle(draws.Select(draw => (draw.Process.Intensity(time), draw.Weight)), tail)
            ?.Including(plan.Growth.Intensity(time));

        double CostOfChosen(Drawn draw) => new CostModel(draw.In(plan)).Probe(chosen.Time).Cost;

        Interval? Around(IEnumerable<(double, double)> values, double point)
        {
            var middle = Interval.Middle(values, tail);
            return isBest ? middle?.Including(point) : middle;
        }
    }

    private static List<Drawn> Draw(
        FailureCounts like, GrowthFit own, ImmutableArray<(GrowthFit Fit, double Weight)> weights, double scatter)
    {
        List<Drawn> draws = [];
        var index = 0;
        foreach (var (fit, weight) in weights.Any(share => share.Fit == own) ? weights : weights.Add((own, 0)))
        {
            var count = Max(fit == own ? LeastOwn : 0, (int)Round(weight * Shared));
            for (var i = 0; i < count; i++)
            {
                var process = Refit.Redrawn(fit, fit.Process!, like, index++, scatter).Process;

                // A total that has overflowed cannot be charged for.
                if (process is not null && double.IsFinite(process.Curve.Values[0]))
                {
                    draws.Add(new(process, weight / count, fit == own));
                }
            }
        }

        return draws;
    }

    /// <summary>
    /// Draws at even steps through the order of their cheapest times, which stand for the rest far better than as many
    /// at random.
    /// </summary>
    private static List<Drawn> Thinned(Plan plan, List<Drawn> draws)
    {
        List<Drawn> kept = [];
        var (stride, passed) = (draws.Sum(draw => draw.Weight) / UnderRisk, 0.0);
        foreach (var draw in draws.OrderBy(CheapestTime))
        {
            for (passed += draw.Weight; passed > (kept.Count + 0.5) * stride;)
            {
                kept.Add(draw with { Weight = stride });
            }
        }

        return kept;

        double CheapestTime(Drawn draw) =>
            Planner.Best(draw.In(plan) with { Goal = Goal.Cheapest })?.Time ?? double.PositiveInfinity;
    }

    private sealed record Drawn(FailureProcess Process, double Weight, bool IsOwn)
    {
        public Plan In(Plan plan) => plan with { Growth = Process };
    }
}
