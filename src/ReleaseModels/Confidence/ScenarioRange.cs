using ReleaseModels.Forecasting;
using ReleaseModels.Planning;

namespace ReleaseModels.Confidence;

/// <summary>How far the best time under the calibrated law would move, if its true scenario were known.</summary>
internal static class ScenarioRange
{
    /// <summary>
    /// The plan is solved at so many even steps of chance. The ends alone would not do: under a warranty the best
    /// time need not rise from quiet scenarios to busy ones.
    /// </summary>
    private const int Steps = 6;

    /// <param name="law">The law.</param>
    /// <param name="plan">A plan under it.</param>
    /// <param name="chosen">Its release.</param>
    /// <param name="isBest">False where that time was given, and so need not lie in the range.</param>
    /// <param name="level">The range's level.</param>
    public static DateRange Of(Forecaster law, Plan plan, Outlook chosen, bool isBest, ConfidenceLevel level)
    {
        var plans = Enumerable.Range(0, Steps + 1).Select(i => KnownToBe(level.Tail + level.Chance * i / Steps))
            .ToList();
        var solved = plans.Select(Planner.Best).OfType<Outlook>().ToList();
        IEnumerable<Outlook> answers = isBest ? [chosen, .. solved] : solved;
        var ifFollowed = plans.Select(known => new CostModel(known).Probe(chosen.Time).Cost);
        return new(
            Span(answers.Select(best => best.Time)),
            Span(answers.Select(best => best.ExpectedCost)),
            TimeOnOwnCurve: null,
            Span(ifFollowed.Append(chosen.ExpectedCost)),
            NoAnswer: 1 - (double)solved.Count / plans.Count,
            Draws: plans.Count,
            Scatter: 1);

        Plan KnownToBe(double quantile)
        {
            var passed = 0.0;
            var scenario = law.Curve.Weights.TakeWhile(weight => (passed += weight) < quantile).Count();
            return plan with { Growth = new(law.Curve.Given(scenario)) };
        }
    }

    private static Interval? Span(IEnumerable<double> values) => values.Any() ? new(values.Min(), values.Max()) : null;
}
