using ReleaseModels.Fitting;

namespace ReleaseModels.Advice;

/// <summary>The reasons to doubt a plan's answer, beyond those of its fit.</summary>
internal static class PlanWarnings
{
    /// <summary>A date this many times the length of the data rests on the curve's tail, which no failure has tested.</summary>
    private const double FarAhead = 5;

    public static IEnumerable<Warning> Of(PlanAnswer answer)
    {
        if (answer.Plan!.Costs.IsEmpty)
        {
            yield return new("no-costs", "The plan has no costs, so every time costs 0. Add a [cost] section with testing, test_fix and field_fix.");
        }

        if (answer.Outlook is { FieldFaults: < 0 } outlook)
        {
            yield return new("negative-field-faults",
                $"Huang's formula has the tools find more faults than there are, which leaves {Figure.Of(outlook.FieldFaults, 3)} for the field and makes the cost too low. "
                + "No risk figures are given. A change-point (growth.change) describes the same gain, and cannot do this.");
        }

        if (answer is { IsJudged: false, Basis: { Fit: not null, Data: { } data }, Outlook.Time: var time } && time > FarAhead * data.End)
        {
            yield return new("far-ahead", $"The release is {Figure.Of(time / data.End, 2)} times as far out as the data reaches. Fit again as more failures come in.");
        }

        if (answer.Basis.Effort is { Status: FitStatus.Boundary } effort)
        {
            yield return EffortBoundary(effort);
        }

        if (answer.Basis is { Effort: { FitsTotal: true, Curve: var curve }, Data.End: var today } && curve.Planned > 2 * curve.Spent(today))
        {
            yield return new("weak-effort",
                $"The effort curve says that {Figure.Of(curve.Planned, 3)} will be spent in all, of which only {Figure.Of(curve.Spent(today), 3)} is so far. If you know the plan, give effort.total.");
        }
    }

    public static Warning EffortBoundary(EffortFit effort) => new("effort-boundary", effort.Curve.Values[^1] < 1
        ? "The effort curve's shape runs to 0, where it becomes Gompertz's curve. That limit is used; its offset, rate and shape mean nothing apart."
        : "The effort curve's shape runs to infinity, where effort stops at once. That limit is used; give effort.shape or effort.total for a sounder one.");
}
