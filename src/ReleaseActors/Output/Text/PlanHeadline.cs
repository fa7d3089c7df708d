using ReleaseActors.Input;
using ReleaseActors.Input.Plans;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Planning;
using ReleaseModels.Solving;

namespace ReleaseActors.Output.Text;

/// <summary>A plan's answer in one plain sentence or two.</summary>
internal static class PlanHeadline
{
    public const string OnPlaceholders = "This rests on placeholder costs, so put your own in the plan first.";

    public static string Of(PlanAnswer answer, TimeWords words)
    {
        var open = answer.WarnsOf(OpenBugs.Code)
            ? $" But {OpenWords(answer.Open!.Severe, "severe bug")} still open."
            : "";
        return $"{Caveat(answer)} {Answer(answer, words)}{open}".TrimStart();
    }

    /// <summary>The line on the backlog; none where the data does not show it.</summary>
    public static IEnumerable<string> Backlog(PlanAnswer answer) => answer.Open switch
    {
        null => [],
        { Severe: 0, All: var all } => [$"{OpenWords(all, "bug")} open."],
        var (all, severe) => [$"{OpenWords(all, "bug")} open, {Figure.Of(severe)} of them severe."],
    };

    private static string OpenWords(int count, string noun) =>
        $"{Phrase.Count(count, noun)} {(count == 1 ? "is" : "are")}";

    /// <summary>What would make the rest of the line mislead, and so must stand before it.</summary>
    private static string? Caveat(PlanAnswer answer)
    {
        var negative = answer.Outlook?.CostTerms.Where(term => term.Value < 0).Select(term => term.Key);
        return answer.WarnsOf(Placeholder.Code) ? OnPlaceholders
            : answer.Plan is { Costs.IsEmpty: true, Goal.ConcernsReliability: false } && !answer.IsJudged
                ? "The plan has no costs, so this date means nothing: add them, or run `check` for exit criteria."
            : negative?.FirstOrDefault() is { } term ? $"Do not rely on this: cost.{term} comes out below zero."
            : null;
    }

    /// <summary>Where a deadline sets the date, the words that say so.</summary>
    public static string Forcing(PlanAnswer answer) => !answer.WarnsOf(ReleaseWarnings.Forced) ? ""
        : answer.Plan!.Goal.Latest is null ? " The life cycle's end forces that date: more testing would still pay."
        : " The latest date allowed forces the release: more testing would still pay.";

    private static string Answer(PlanAnswer answer, TimeWords words) => answer.Decision switch
    {
        _ when answer.Review is not null => new VerdictWords(answer, words).Headline(),
        Decision.Release { Outlook: var outlook } =>
            $"{Release(answer, outlook.Time, words)}{Cost(answer, words)}{words.AsOfClause}.{Forcing(answer)}",
        Decision.Infeasible infeasible => Infeasible(infeasible, answer.Plan!.Goal, words),
        _ => $"There is no release date: {answer.Basis.Trouble}. "
            + "Test on, and plan again when failures have begun to slow.",
    };

    /// <summary>A limit as the plan gives it, such as "goal.min_reliability = 0.99".</summary>
    public static string Stated(Limit limit, Goal goal) => limit switch
    {
        Limit.MinReliability => goal.MinReliability,
        Limit.MaxExpectedCost => goal.MaxExpectedCost,
        Limit.MaxOverrunRisk => goal.MaxOverrunRisk,
        Limit.MaxBudgetRisk => goal.MaxBudgetRisk,
        Limit.Latest => goal.Latest,
        Limit.Earliest => goal.Earliest,
        _ => null,
    } is { } value ? $"{limit.Name()} = {Figure.Of(value, 10)}" : limit.Name();

    public static string Infeasible(Decision.Infeasible infeasible, Goal goal, TimeWords words)
    {
        var nearest = infeasible.NearestAttainable;
        var advice = double.IsNaN(nearest) ? "No value of it can be met." : infeasible.Broken switch
        {
            Limit.Latest or Limit.LifeCycle =>
                $"The first time that the plan otherwise allows is {words.Instant(nearest)}.",
            Limit.MinReliability when goal.MinReliability == 1 && nearest >= 1 =>
                "Reliability never reaches 1: ask for less.",
            Limit.MinReliability => $"The highest that can be met is {Safely(nearest, up: false)}.",
            _ => $"The lowest that can be met is {Safely(nearest, up: true)}.",
        };
        return infeasible.Broken == Limit.IntensityPeak
            ? "No release time is reliable: by this curve the failure rate never falls. Choose another curve."
            : $"No release time meets {Stated(infeasible.Broken, goal)}. {advice}";
    }

    private static string Cost(PlanAnswer answer, TimeWords words) => !answer.HasCosts ? ""
        : answer.Spent.Values.Sum() is > 0 and var spent
            ? $", at an expected cost of {words.Cost(answer.Outlook!.ExpectedCost - spent)} still to come"
            : $", at an expected cost of {words.Cost(answer.Outlook!.ExpectedCost)}";

    private static string Release(PlanAnswer answer, double time, TimeWords words)
    {
        var (today, when) = (answer.Plan!.Observed?.End, words.When(time));
        var action = answer.IsJudged ? $"a release {when} comes"
            : today is not null && Review.IsToday(
                time, today.Value) ? $"release now{(words.HasDates ? "" : $", at {words.Exactly(time)}")}"
            : today is not null ? $"test for another {words.Length(time - today.Value)} and release {when}"
            : answer.Basis.Data is not null ? $"in hindsight, the best release was {when}"
            : time == 0 ? "release at time 0, with no testing"
            : $"release {when}";
        return answer.IsDoubtful
            ? $"This data gives no reliable date (see the warnings). If the curve held: {action}"
            : char.ToUpperInvariant(action[0]) + action[1..];
    }

    /// <summary>Rounded toward the side on which it can be met, so that it works if pasted into the plan.</summary>
    private static string Safely(double value, bool up)
    {
        var telling = !up && value is > 0.5 and < 1 ? 1 - value : value;
        var unit = value > 0 ? Math.Pow(10, Math.Floor(Math.Log10(telling)) - 4) : 1;
        var units = up ? Math.Ceiling(value / unit) : Math.Floor(value / unit);
        return (units * unit).ToString("G14");
    }
}
