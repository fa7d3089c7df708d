using ReleaseModels.Planning;
using ReleaseModels.Solving;

namespace ReleaseModels.Studies.Summaries;

/// <summary>What a reader of a summary must be told: which points it leaves out, and what it cannot say.</summary>
internal sealed class StudyWarnings(StudySummary summary, string? firstInfeasible, string? firstError)
{
    private string Treatment => summary.Design switch
    {
        "sobol" => "The figures and the indices leave them out, and so describe only the rest.",
        "morris" => "The figures leave them out, and the effects leave out every step to or from one.",
        "grid" => "The figures leave them out, and the effects compare only points that differ in one key.",
        "bootstrap" => "The intervals leave them out, and so understate the uncertainty.",
        "latin-hypercube" => "The figures leave them out, so a key that makes points fail can seem to move the rest.",
        _ => "The figures leave them out.",
    };

    /// <summary>Rare, dear points can force the decision though none of the points that were tried is forced.</summary>
    public IEnumerable<Warning> OfDecision(IEnumerable<Warning> known) =>
        summary.Decision is { Status: Deciding.StudyDecision.Ok, Costs.Length: > 1, Limit: { } limit }
        && (limit == Limit.Latest.Name() || limit == Limit.LifeCycle.Name())
        && known.All(warning => warning.Code != ReleaseWarnings.Forced)
            ? [ReleaseWarnings.ForcedBy(limit)]
            : [];

    public IEnumerable<Warning> OfPoints()
    {
        if (summary.Points.Infeasible > 0)
        {
            var counted = summary.Decision is null ? "" : " The decision counts them: one of them may be the truth.";
            yield return new("infeasible-points",
                $"{Some(summary.Points.Infeasible)} have no answer. {Treatment}{counted} "
                + $"The first is {firstInfeasible}");
        }

        if (summary.Points.Error > 0)
        {
            var counted = summary.Decision is null ? "" : " The decision leaves them out too.";
            yield return new("error-points",
                $"{Some(summary.Points.Error)} could not be solved. {Treatment}{counted} The first is {firstError}");
        }
    }

    public IEnumerable<Warning> OfCompleteStudy(StudySection section)
    {
        // Lesser results are often constant, such as the cost of setup. Each says so itself.
        foreach (var (_, output) in summary.Charted().Where(main => main.Output.Count > 1))
        {
            if (!output.Varies)
            {
                yield return new("constant-output",
                    $"{output.Name} is {Figure.Of(output.Mean)} at every point, so it has no indices or effects.");
            }
            else if (summary.Design == "sobol" && output.Sobol.IsEmpty)
            {
                yield return new("no-indices", $"{output.Name} has no Sobol indices, {WhyNoIndices(output)}");
            }
            else if (UnknownKeys(output).ToList() is [_, ..] keys)
            {
                yield return new("unknown-effect",
                    $"The effect of {string.Join(", ", keys)} on {output.Name} is unknown, {WhyUnknown()}");
            }
        }

        if (section.IsListed && double.IsNaN(summary.Of(Results.ReleaseTime).Baseline))
        {
            yield return new("no-baseline",
                "The plan as it stands has no answer, so there is nothing to measure S and Q from. "
                + "Run `release-actors plan` on it to see why.");
        }

        if (section.Tolerance is { } tolerance && !summary.Converged)
        {
            yield return new("tolerance-not-met",
                $"No check found every interval within {Figure.Of(tolerance)} before the samples ran out. "
                + "Raise study.samples and run again: only the new points are computed.");
        }
    }

    private static IEnumerable<string> UnknownKeys(OutputSummary output) =>
    [
        .. output.Morris.Where(effect => double.IsNaN(effect.MuStar.Value)).Select(effect => effect.Key),
        .. output.Tornado.Where(row => double.IsNaN(row.Low)).Select(row => row.Key),
        .. output.Effects.Where(effect => double.IsNaN(effect.Effect)).Select(effect => effect.Key),
    ];

    private string WhyNoIndices(OutputSummary output) => output.Count == summary.Points.Done
        ? "since too few samples show it varying. Raise study.samples."
        : "since leaving out the points with no answer makes the keys dependent, or leaves too few samples. "
            + (output.FirstOrder.IsEmpty ? "" : "First-order indices over the other points stand in for them. ")
            + "For total indices, narrow the ranges or loosen the limits.";

    private string WhyUnknown() => summary.Design == "grid" && summary.Points.Ok > RowSample.Capacity
        ? $"since a grid with gaps is matched only up to {Figure.Of(RowSample.Capacity)} points. Use fewer values."
        : "since no move of it has an answer all the way. It may matter most: narrow its range, or loosen the limits.";

    private string Some(long count)
    {
        var done = summary.Points.Done;
        return $"{Figure.Of(count)} of {Figure.Of(done)} points ({Figure.Percent((double)count / done)})";
    }
}
