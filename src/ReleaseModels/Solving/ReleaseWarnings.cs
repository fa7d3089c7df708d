using ReleaseModels.Planning;

namespace ReleaseModels.Solving;

/// <summary>The reasons to doubt a release time, beyond those of its fit. Plans and studies give the same.</summary>
internal static class ReleaseWarnings
{
    /// <summary>The code for a best time that a deadline sets, where more testing would still pay.</summary>
    public const string Forced = "forced";

    /// <summary>A date this many lengths of the data away rests on a tail that no failure has tested.</summary>
    private const double FarAhead = 5;

    /// <param name="basis">The data, and the curve or the calibrated law.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="release">Its answer; null if it has none.</param>
    /// <param name="isJudged">Whether the time was given, and not searched for.</param>
    public static IEnumerable<Warning> Of(GrowthBasis basis, Plan plan, Decision.Release? release, bool isJudged)
    {
        if (plan.Costs.IsEmpty)
        {
            yield return new(
                "no-costs",
                "The plan has no costs, so every time costs 0. "
                + "Add a [cost] section with testing, test_fix and field_fix.");
        }

        var isWithheld = !isJudged && basis.Law?.TooEarly is not null;
        if (release is null || isWithheld)
        {
            yield break;
        }

        if (release.Outlook.FieldFaults is < 0 and var negative)
        {
            yield return new(
                "negative-field-faults",
                "Huang's formula has the tools find more faults than there are, which leaves "
                + $"{Figure.Of(negative, 3)} for the field and makes the cost too low. No risk figures are "
                + "given. A change-point (growth.change) describes the same gain, and cannot do this.");
        }

        if (!isJudged && Forcing(plan, release) is { } deadline)
        {
            yield return ForcedBy(deadline.Name());
        }

        var fieldEnd = new CostModel(plan).FieldEnd(release.Time);
        foreach (var warning in basis.Law?.Doubts(double.IsFinite(fieldEnd) ? fieldEnd : release.Time) ?? [])
        {
            yield return warning;
        }

        if (!isJudged && basis.IsFittedCurve && release.Time / basis.Data!.End is > FarAhead and var lengths)
        {
            yield return new(
                "far-ahead",
                $"The release is {Figure.Of(lengths, 2)} times as far out as the data reaches. "
                + "Fit again as more failures come in.");
        }
    }

    public static Warning ForcedBy(string key) => new(
        Forced,
        $"The release is forced by {key}: more testing would still pay. "
        + "Move that limit if you can, or release knowing that the software is not ready.");

    /// <summary>
    /// The deadline without which the best time would be later, if there is one. A time can lie on a deadline and be
    /// the best anyway, or lie well before one that shuts out a better time.
    /// </summary>
    private static Limit? Forcing(Plan plan, Decision.Release release)
    {
        var endless = new CostModel(plan with { Goal = plan.Goal with { Latest = null } });
        if (plan.Goal.Latest is not { } latest || latest >= endless.LifeCycle)
        {
            return release.Binding is Limit.Latest or Limit.LifeCycle ? release.Binding : null;
        }

        var free = new GoalSearch(in endless).Run();
        var isLater = free.Ending == SearchEnding.Unending
            || (free.Ending == SearchEnding.Found && free.Value > latest * (1 + TimeGrid.Instant));
        return isLater ? Limit.Latest : null;
    }
}
