using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Forecasting;
using ReleaseModels.Planning;

namespace ReleaseActors.Output.Text;

/// <summary>An answer under the calibrated law, in sentences and rows that the terminal and the report share.</summary>
internal sealed class VerdictWords(PlanAnswer answer, TimeWords words)
{
    private readonly Forecaster law = answer.Basis.Law!;
    private readonly Review review = answer.Review!;

    private double Today => law.Data.End;

    /// <summary>Whether to release, and if not, when the team is likely to be ready.</summary>
    public string Headline()
    {
        var ruling = (review.Verdict, review.Decision) switch
        {
            (Verdict.ReleaseNow, _) =>
                $"Release now{(words.HasDates ? words.AsOfClause : $", at {words.Exactly(Today)}")}.",
            (Verdict.NoDate, Decision.Infeasible infeasible) => $"Not yet{words.AsOfClause}. "
                + PlanHeadline.Infeasible(infeasible, answer.Plan!.Goal, words),
            _ => $"Not yet{words.AsOfClause}. {Outlook()}",
        };
        var cost = words.Cost(answer.Outlook?.ExpectedCost - answer.Spent.Values.Sum() ?? double.NaN);
        return answer.IsJudged
            ? $"{ruling} With a release {words.When(answer.Outlook!.Time)}, the mean cost still to come is {cost}."
            : ruling + PlanHeadline.Forcing(answer) + ReadyWords.Proviso(answer.Warnings);
    }

    /// <summary>When to look again and what to look for; then the date to fix today, or why there is none.</summary>
    public IEnumerable<string> NextSteps()
    {
        if (answer.IsJudged)
        {
            yield break;
        }

        if (review.Next is { } next)
        {
            yield return LookAgain(next);
        }

        if (answer.IsWithheld)
        {
            yield return $"It is too early to tell the best date, since {Reason()}. "
                + "If yours is already fixed, --at gives its cost and risks.";
        }

        if (answer is { IsWithheld: true, Decision: Decision.Infeasible infeasible })
        {
            yield return $"As things stand: {PlanHeadline.Infeasible(infeasible, answer.Plan!.Goal, words)}";
        }
        else if (review is { Verdict: Verdict.TestOn, Decision: Decision.Release release })
        {
            var window = answer.Window is { } near && words.Spoken(near.Low) != words.Spoken(near.High)
                ? $"; {words.Spoken(near.Low)} to {words.Spoken(near.High)} costs nearly the same"
                : "";
            var best = words.Spoken(release.Time);
            yield return $"If a date must be fixed today, with no further review, take {best}{window}.";
        }
    }

    /// <summary>A table of what is expected, with its head.</summary>
    public IEnumerable<string[]> Expected()
    {
        yield return ["what to expect", "typically", $"{answer.Level} range", "on average"];
        if (review.Next is { Time: var next } && !answer.IsJudged && (answer.IsWithheld || next < answer.Outlook?.Time))
        {
            yield return Row($"failures until {words.Exactly(next)}", law.Until(next, answer.Level));
        }

        if (answer is not { IsWithheld: false, Expectations: { } expected, Outlook: { } outlook })
        {
            yield break;
        }

        if (!Review.IsToday(outlook.Time, Today))
        {
            yield return Row($"failures until {words.Spoken(outlook.Time)}, the best date to fix", expected.InTesting);
        }

        if (expected.InField is { } field && field.Until > outlook.Time)
        {
            var (length, isWarranty) = (field.Until - outlook.Time, new CostModel(answer.Plan!).HasWarranty);
            var span = isWarranty ? words.CalendarLength(length) : words.Length(length);
            yield return Row($"failures in the {span} after the release", field);
        }

        if (answer.HasCosts)
        {
            string ToCome(double whole) => words.Cost(Math.Max(0, whole - answer.Spent.Values.Sum()));
            var range = expected.Cost is { } cost ? $"{ToCome(cost.Low)} to {ToCome(cost.High)}" : "";
            yield return ["cost still to come", "", range, ToCome(outlook.ExpectedCost)];
        }

        static string[] Row(string name, Forecast forecast) =>
            [name, Count(forecast.Typical), ForecastWords.Range(forecast), Count(forecast.Failures)];
    }

    /// <summary>How sure the date is, and what it rests on.</summary>
    public IEnumerable<string> Grounds()
    {
        if (answer is { IsJudged: false, IsWithheld: false, Range.Time: { } time } && time.Low < time.High)
        {
            var range = DoubtWords.Times(time, answer, words.Spoken);
            yield return $"In hindsight, the best time may prove to be anywhere {range}.";
        }

        var isOurs = law.Calibration.IsShipped;
        var teachers = isOurs ? "271 real projects" : "the projects of this plan's own calibration";
        yield return $"This comes from what followed histories of the same shape on {teachers}.";
    }

    private static string Count(double failures) => ForecastWords.Count(failures);

    private static string Failures(double count) => $"{Count(count)} more {(count == 1 ? "failure" : "failures")}";

    /// <summary>When the team is likely to be ready; or, where no date is in sight, what stands in the way.</summary>
    private string Outlook()
    {
        var cure = law.Data.Failures < LawForm.FewFailures
            ? $"{LawForm.FewFailures} failures are the fewest to price a date on, so judge exit criteria with `check`"
            : answer.IsWithheld ? Reason()
            : "testing goes on paying";
        var plan = review.Next is { } next ? $" Test on, and look again {On(next.Time)}." : "";
        return ReadyWords.Dates(answer.Ready!, words)
            ?? $"{ReadyWords.OutOfSight(answer.Ready!, words)}: {cure}.{plan}";
    }

    private string On(double time) => $"{(words.HasDates ? "on" : "at")} {words.Exactly(time)}";

    private string Reason() => law.TooEarly!.Code switch
    {
        "few-failures" => "there are too few failures so far",
        "no-growth" => "failures have not slowed enough",
        _ => "most failures may be still to come",
    };

    private string LookAgain(NextReview next)
    {
        var opening = review.Verdict == Verdict.ReleaseNow ? "If the release slips, look again" : "Look again";
        var expected = law.Until(next.Time);
        return $"{opening} {On(next.Time)}: " + next.MostFailures switch
        {
            null => $"expect about {Failures(expected.Typical)} by then. Even none would not mean a release yet.",
            0 => "release then if no more failures have come.",
            1 => "release then if at most 1 more failure has come.",
            var most => $"release then if at most {Figure.Of(most.Value)} more failures have come.",
        };
    }
}
