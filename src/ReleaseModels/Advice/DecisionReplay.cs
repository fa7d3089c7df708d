using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Planning;

namespace ReleaseModels.Advice;

/// <summary>A way to decide when to release.</summary>
internal enum DecisionRule
{
    /// <summary>Test to the end of the history.</summary>
    NeverEarly,

    /// <summary>Follow the curve with the lowest AIC, unless its warnings say that it gives no reliable date.</summary>
    Usual,

    /// <summary>Release after 20 failures, once the rate is under 40% of its peak and testing no longer pays.</summary>
    RuleOfThumb,

    /// <summary>Follow the calibrated law's verdict.</summary>
    Calibrated,
}

/// <summary>For each rule and each price of testing: what it cost over the best release in hindsight, less 1.</summary>
internal sealed record Regrets(ImmutableDictionary<DecisionRule, ImmutableArray<double>> ByRule);

/// <summary>One rule's regrets on several histories: their mean, the share of them over 25%, and the worst.</summary>
internal sealed record Regret(double Mean, double OverAQuarter, double Worst)
{
    public static Regret Of(IEnumerable<Regrets> histories, DecisionRule rule)
    {
        var all = histories.SelectMany(history => history.ByRule[rule]).ToList();
        return new(all.Average(), all.Average(regret => regret > 0.25 ? 1.0 : 0), all.Max());
    }
}

/// <summary>
/// Follows a rule through a finished history of n failures and length E. A failure after the release costs 1, up to E,
/// and a unit of testing costs a price × n / E. The team plans at each review from the data so far, and releases if
/// its date falls before the next.
/// </summary>
internal sealed class DecisionReplay
{
    public static readonly ImmutableArray<double> Prices = [0.15, 0.3, 0.6, 1];

    private static readonly ImmutableArray<double> ReviewShares = [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

    private readonly FinishedHistory history;
    private readonly CumulativeFailures found;
    private readonly Calibration calibration;
    private readonly int[] reviews;
    private readonly double end, total;

    private DecisionReplay(FailureData data, Calibration calibration)
    {
        (history, this.calibration) = (new(data), calibration);
        found = CumulativeFailures.Of(history.First(history.Intervals));
        (reviews, end, total) = ([.. history.IntervalsBy(ReviewShares)], history.Ends[^1], data.Failures);
    }

    /// <summary>The release time, or null, that a rule gives at one review for a price of testing.</summary>
    private delegate double? Advice(double testingRate);

    /// <summary>Null where the history has no failure, or too few intervals for a review.</summary>
    public static Regrets? Of(FailureData data, Calibration calibration)
    {
        var replay = new DecisionReplay(data, calibration);
        return data.Failures == 0 || replay.reviews.Length == 0
            ? null
            : new(Enum.GetValues<DecisionRule>().ToImmutableDictionary(rule => rule, replay.Follow));
    }

    private ImmutableArray<double> Follow(DecisionRule rule)
    {
        var advice = Array.ConvertAll(reviews, seen => new Lazy<Advice>(() => Advise(rule, seen)));
        return [.. Prices.Select(price => price * total / end).Select(rate => RegretOf(rate, ReleaseTime(rate)))];

        double ReleaseTime(double rate)
        {
            for (var i = 0; i < reviews.Length; i++)
            {
                var nextReview = i + 1 < reviews.Length ? history.Ends[reviews[i + 1]] : end;
                if (advice[i].Value(rate) is { } time && time < nextReview)
                {
                    return time;
                }
            }

            return end;
        }
    }

    private double RegretOf(double rate, double time)
    {
        return Cost(time) / history.Ends.Skip(reviews[0]).Min(Cost) - 1;

        double Cost(double release) => rate * release + total - found.By(release);
    }

    private Advice Advise(DecisionRule rule, int seen)
    {
        var data = history.First(seen);
        return rule switch
        {
            DecisionRule.Usual => ByPlan(data, TrustedCurve(data)),
            DecisionRule.RuleOfThumb => ByRuleOfThumb(data),
            DecisionRule.Calibrated when new Forecaster(data, calibration) is { TooEarly: null } law =>
                ByPlan(data, law.Process),
            _ => _ => null,
        };
    }

    private static FailureProcess? TrustedCurve(FailureCounts data)
    {
        var best = GrowthFitter.Rank(data).FirstOrDefault(fit => GrowthFitter.CanServe(fit, needsTotal: false));
        return GrowthFitter.Doubts(data, best).Any(FitWarnings.Undermines) ? null : best?.Process;
    }

    private Advice ByPlan(FailureCounts data, FailureProcess? process) => rate =>
    {
        ImmutableArray<CostTerm> costs = [new TestingCost(rate), new FieldFixCost(FixCost.Each(1), LifeCycle: end)];
        return process is null ? null : Planner.Best(new(process, costs) { Observed = data })?.Time;
    };

    private Advice ByRuleOfThumb(FailureCounts data)
    {
        var now = data.End;
        var recent = Rate(2.0 / 3, 1);
        var busiest = Enumerable.Range(0, 13).Max(sixteenth => Rate(sixteenth / 16.0, sixteenth / 16.0 + 0.25));
        var isCalm = data.Failures >= 20 && recent < 0.4 * busiest;
        return rate => isCalm && recent < rate ? now : null;

        double Rate(double from, double to) =>
            (found.By(now * to) - found.By(now * from) + 0.5) / (now * (to - from));
    }
}
