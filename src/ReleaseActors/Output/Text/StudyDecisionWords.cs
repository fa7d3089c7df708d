using ReleaseActors.Input.Plans;
using ReleaseModels;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Output.Text;

/// <summary>A study's decision in sentences, for the terminal and the report alike.</summary>
internal sealed class StudyDecisionWords(StudyDecision decision, History? history)
{
    private const int MostKeysInHeadline = 4;

    private readonly TimeWords time = new(history) { IsRough = history?.Timeline is not null };

    /// <summary>The keys that are most worth knowing first, rounded to be shown.</summary>
    public IEnumerable<KeyWorth> Keys =>
        decision.Keys.OrderByDescending(key => key.Worth.Value).Select(key => key with { Worth = key.Worth.Rounded() });

    public Estimate WorthOfAll { get; } = decision.WorthOfAll.Rounded();

    public Estimate Cost { get; } = decision.ExpectedCost.Rounded();

    private bool IsNow => decision.ReleaseTime.Value == history?.Data.End;

    public static string Interval(Estimate estimate, Func<double, string> show) =>
        !double.IsFinite(estimate.Low + estimate.High) ? "any value"
        : show(estimate.Low) == show(estimate.High) ? show(estimate.Low)
        : $"{show(estimate.Low)} to {show(estimate.High)}";

    /// <summary>What comes before any answer that rests on made-up costs, with a space after it.</summary>
    public static string Proviso(StudySummary summary) =>
        summary.Warnings.Any(warning => warning.Code == Placeholder.Code) ? $"{PlanHeadline.OnPlaceholders} " : "";

    /// <summary>What a study with no decision says first, if its dates are not to be trusted; or null.</summary>
    public static string? Caution(StudySummary summary) =>
        summary.Warnings.Any(warning => warning.Code == EarlyVerdict.Everywhere)
            ? "Too early to tell: test on. The times here are provisional (see the warnings)."
        : EarlyVerdict.IsIn(summary.Warnings) ? "At some points it is too early to tell (see the warnings)."
        : summary.Warnings.Any(FitWarnings.Undermines) ? "This data gives no reliable date (see the warnings)."
        : null;

    /// <summary>An amount of money. What is left of one that cancels is rounding.</summary>
    public string Money(double amount) =>
        Figure.Of(Math.Abs(amount) < 1e-9 * Math.Abs(decision.ExpectedCost.Value) ? 0 : amount, 3);

    public string Headline() => decision.Status switch
    {
        StudyDecision.Ok => $"{Release()} {Worths()}".TrimEnd(),
        StudyDecision.Infeasible when decision.Limit is not null =>
            "No one date meets the limits over the uncertainty.",
        StudyDecision.TooEarly => "Too early to tell. Test on.",
        _ => "There is no best date over the uncertainty.",
    };

    public IEnumerable<string> Details()
    {
        if (decision.Message is { } why)
        {
            yield return why;
            yield break;
        }

        var cost = Figure.Of(Cost.Value);
        yield return decision.SeeksReliability
            ? $"That is the latest date that the limits allow over the uncertainty. Its mean cost is {cost}."
            : $"That one date has the least mean cost over the uncertainty: {cost}.";
        yield return $"With more than these {Figure.Of(decision.Points)} points, the date should come out at "
            + $"{Interval(decision.ReleaseTime, time.Brief)} and its cost at "
            + $"{Interval(Cost, amount => Figure.Of(amount))} (95% intervals).";
        if (decision.Limit is { } limit)
        {
            yield return $"The date is held there by {limit}.";
        }

        foreach (var (key, allowed, mean) in decision.Limits)
        {
            yield return $"{key} = {Figure.Of(allowed, 8)} holds for the mean over the uncertainty, "
                + $"which is {Figure.Of(mean, key == "goal.min_reliability" ? 6 : 4)} at that date.";
        }
    }

    private string Release()
    {
        var date = decision.ReleaseTime.Value;
        var when = time.HasDates || history?.Unit is not null ? time.When(date) : $"at {Figure.Of(date)}";
        var verb = decision.IsDoubtful
            ? "This data gives no reliable date (see the warnings). If the curve held: release"
            : "Release";
        return IsNow ? $"{verb} now, {when}." : $"{verb} {when}.";
    }

    private string Worths()
    {
        var worths = Keys.Where(key => Money(key.Worth.Value) != "0").Take(MostKeysInHeadline).Select(Knowing).ToList();
        return worths.Count > 0 ? $"{string.Join("; ", worths)}."
            : double.IsNaN(WorthOfAll.Value) ? ""
            : Money(WorthOfAll.Value) == "0" ? "Knowing more would save nothing."
            : $"Knowing everything is worth up to {Money(WorthOfAll.Value)}.";
    }

    private string Knowing(KeyWorth key, int place) => place == 0
        ? $"Knowing {key.Key} is worth up to {Money(key.Worth.Value)}"
        : $"knowing {key.Key}, {Money(key.Worth.Value)}";
}
