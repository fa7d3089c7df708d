using ReleaseModels.Fitting;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>A study's summary in one line: for an event, or a row among other studies.</summary>
/// <param name="Status">
/// A decision's own, <see cref="Doubtful"/>, or <see cref="None"/>. Only <c>ok</c> and doubtful ones have figures.
/// </param>
/// <param name="Basis">What the two values are: <c>decision</c>, <c>as planned</c> or <c>median</c>.</param>
/// <param name="Spread">What their two ends are: <c>95% interval</c>, <c>middle 95%</c> or <c>range</c>.</param>
/// <param name="Time">The release time.</param>
/// <param name="Cost">The expected cost.</param>
internal sealed record StudyAnswer(string Status, string Basis, string Spread, Estimate Time, Estimate Cost)
{
    /// <summary>It rests on a curve that the data gives no reason to trust, or on points that are too early.</summary>
    public const string Doubtful = "doubtful";

    /// <summary>No point has an answer, or none has yet.</summary>
    public const string None = "none";

    public bool HasFigures => Status is StudyDecision.Ok or Doubtful;

    public static StudyAnswer Of(StudySummary? summary)
    {
        if (summary is null or { Points.Done: 0 })
        {
            return Without(None);
        }

        if (summary.Decision is { } decision)
        {
            var trust = decision.IsDoubtful ? Doubtful : StudyDecision.Ok;
            return decision.Status == StudyDecision.Ok
                ? new(trust, "decision", "95% interval", decision.ReleaseTime, decision.ExpectedCost)
                : Without(decision.Status);
        }

        if (summary.Warnings.Any(warning => warning.Code == EarlyVerdict.Everywhere))
        {
            return Without(StudyDecision.TooEarly);
        }

        var (time, cost) = (summary.Of(Results.ReleaseTime), summary.Of(Results.ExpectedCost));
        if (time.Count == 0)
        {
            return Without(None);
        }

        var isDoubtful = EarlyVerdict.IsIn(summary.Warnings) || summary.Warnings.Any(FitWarnings.Undermines);
        var isPlanned = double.IsFinite(time.Baseline);
        return new(
            isDoubtful ? Doubtful : StudyDecision.Ok,
            isPlanned ? "as planned" : "median",
            summary.ShowsChances ? "middle 95%" : "range",
            Figures(time),
            Figures(cost));

        Estimate Figures(OutputSummary output)
        {
            var middle = isPlanned ? output.Baseline : output.Varies ? output.QuantileAt(0.5) : output.Mean;
            return summary.ShowsChances && output.Varies
                ? new(middle, output.QuantileAt(0.025), output.QuantileAt(0.975))
                : new(middle, output.Min, output.Max);
        }
    }

    private static StudyAnswer Without(string status) => new(status, "", "", Estimate.Unknown, Estimate.Unknown);
}
