using ReleaseModels.Confidence;
using ReleaseModels.Forecasting;
using ReleaseModels.Planning;

namespace ReleaseModels.Advice;

/// <summary>What the calibrated law expects of one release, each figure with its range.</summary>
/// <param name="InTesting">The failures from today to the release.</param>
/// <param name="InField">Those from the release until they stop counting. Null if the plan does not count them.</param>
/// <param name="Cost">The actual cost. Null if it is certain, or too large to compute.</param>
internal sealed record Expectations(Forecast InTesting, Forecast? InField, Interval? Cost)
{
    public static Expectations Of(Forecaster law, Plan plan, Outlook outlook, ConfidenceLevel level)
    {
        var (model, release) = (new CostModel(plan), outlook.Time);
        var fieldEnd = model.FieldEnd(release);
        var inField = double.IsFinite(fieldEnd) ? law.Count(release, fieldEnd).Until(fieldEnd, level) : null;
        return new(law.Until(release, level), inField, CostOf(model, outlook, level));
    }

    /// <summary>The range of the actual cost. Null if it is certain, or too large to compute.</summary>
    public static Interval? CostOf(in CostModel model, Outlook outlook, ConfidenceLevel level)
    {
        if (new RiskProbe(model, outlook.Time) is not { IsDefined: true, Cost: { Variance: > 0 and < 1e300 } cost })
        {
            return null;
        }

        // The upper end is the budget. At 95% it has one value, even where the plan has it simulated.
        var budget = level == ConfidenceLevel.OfRanges ? outlook.Risk?.Quantiles[95] : null;
        return new(cost.Quantile(level.Tail), budget ?? cost.Quantile(1 - level.Tail));
    }
}
