using ReleaseActors.Input;
using ReleaseModels;
using ReleaseModels.Criteria;
using ReleaseModels.Keys;

namespace ReleaseActors.Output.Text;

/// <summary>A go or no-go, in sentences and rows that the terminal, the comment and the report share.</summary>
internal sealed class CheckWords(CheckAnswer answer, LoadedPlan loaded, string? by)
{
    public const string CriteriaAlignment = "lllrrl";

    /// <summary>A table of more groups would not fit a screen or a comment. The JSON has them all.</summary>
    private const int MostGroups = 20;

    private const int LongestName = 60;

    private readonly ImmutableArray<BugPick> picks = BugQuery.OfCriteria(loaded.Settings, null).Picks;

    public CheckAnswer Answer => answer;

    public TimeWords Times { get; } = new(loaded.Reading!.History) { AsOf = loaded.Reading.Days?.AsOf };

    /// <summary>The ship date as it was given, which need not be a working day. Null with no dates.</summary>
    public DateOnly? ShipDate => loaded.Settings.Find(ExitCriteria.ShipKey.Name)?.Value switch
    {
        Value.Date date => date.Day,
        null => Times.AsOf,
        _ => loaded.Reading!.History.Timeline?.DateOf(answer.Result.Ship),
    };

    public string GroupsTitle => $"By {Cut(by ?? "")}, with the same limits for each";

    public string GroupsAlignment => "ll" + new string('r', answer.Result.Criteria.Length);

    public string ReviewsAlignment => GroupsAlignment + "rrl";

    public string Verdict(CheckResult result) => answer.IsGo(result) ? "go" : "no-go";

    public string Headline()
    {
        var (all, unmet) = (answer.Result.Criteria.Length, answer.Result.Criteria.Count(result => !result.IsMet));
        var why = (answer.Bar?.Code, unmet, all) switch
        {
            (CheckAnswer.Placeholders, _, _) => "the criteria are still placeholders, so put your own in the plan",
            (CheckAnswer.CutShort, _, _) => "the export is cut short, so fetch all of it",
            (_, _, 1) => $"the criterion is {(unmet == 0 ? "met" : "not met")}",
            (_, 0, _) => $"{(all == 2 ? "both" : $"all {all}")} criteria are met",
            _ => $"{unmet} of {all} criteria {(unmet == 1 ? "is" : "are")} not met",
        };
        var when = ShipDate is { } day
            ? $"for {day:ddd} {Times.Spoken(day)}{Times.AsOfClause}"
            : $"for {Times.Spoken(answer.Result.Ship)}, as of {Times.Spoken(answer.Result.AsOf)}";
        var isThin = answer.IsGo(answer.Result)
            && answer.Warnings.Any(one => one.Code is "far-forecast" or "few-failures");
        var proviso = isThin ? " But the history is short for such a forecast (see the warning)." : null;
        proviso ??= ReadyWords.Proviso(answer.Warnings);
        return $"{Verdict(answer.Result).ToUpperInvariant()} {when}: {why}.{proviso}";
    }

    /// <summary>When all the criteria are likely to be met, and which holds that date.</summary>
    public IEnumerable<string> Ready()
    {
        if (answer.Ready is not { } ready)
        {
            yield break;
        }

        var dates = ReadyWords.Dates(ready, Times) ?? $"{ReadyWords.OutOfSight(ready, Times)}.";
        yield return answer.HeldBy is null ? "Shipping today would meet every criterion."
            : answer.Result.Criteria.Length == 1 ? dates
            : $"{dates} What holds the date: {Cut(answer.HeldBy.Name)}.";
        if (answer.HeldBy is not null && !answer.Result.IsGo && ready.TimeWith(0.5) <= answer.Result.Ship)
        {
            yield return "So a review before the ship date may well say go, as it will have seen more than this one.";
        }
    }

    /// <summary>The table of the criteria, with its head.</summary>
    public IEnumerable<string[]> Criteria() => answer.Result.Criteria.Select(result =>
    {
        var (rule, now, expected) = Describe(result);
        var chance = result.Chance is { } known ? ReadyWords.Chance(known) : "";
        var needs = Figure.Percent(result.Criterion.Confidence);
        return new[] { $"{Cut(result.Criterion.Name)}: {rule}", now, expected, chance, needs, Met(result) };
    }).Prepend(["criterion", "now", "expect", "chance", "needs", ""]);

    public IEnumerable<string> Remarks() =>
        from result in answer.Result.Criteria
        let remark = result.Criterion.Remark(result, Length)
        where remark is not null
        select $"{Cut(result.Criterion.Name)}: {remark}";

    public CriterionWords Describe(CriterionResult result) => result.Criterion.Describe(
        result, picks.FirstOrDefault(pick => pick.Tag == result.Criterion.Tag) is { } pick
            ? Cut(pick.Words)
            : null, Length);

    /// <summary>The last review, what has moved since, and how the forecasts have done.</summary>
    public IEnumerable<string> LastReview()
    {
        if (answer.Reviews is not [.., var last])
        {
            yield break;
        }

        var gap = Times.CalendarDays(answer.Result.AsOf - last.Result.AsOf);
        var when = Times.HasDates && gap == "7 days" ? "Last week" : $"As of {Times.Spoken(last.Result.AsOf)}";
        var expected = $"expected {Bugs(last.Expected.Typical)} ({ForecastWords.Range(last.Expected)})";
        var verdict = answer.CanLookBack ? $": {Verdict(last.Result)}. We" : " we";
        var held = $"The range held at {answer.Reviews.Count(Held)} of the last {answer.Reviews.Length} reviews.";
        yield return $"{when}{verdict} {expected}, and {Figure.Of(last.Came)} came. "
            + (answer.Reviews.Length > 1 ? held : "");

        var moves = last.Result.Criteria.Zip(answer.Result.Criteria)
            .Where(pair => answer.CanLookBack && Cell(pair.First) != Cell(pair.Second))
            .Select(pair => $"{Cut(pair.Second.Criterion.Name)} from {Cell(pair.First)} to {Cell(pair.Second)}");
        var moved = moves.ToList() is [_, ..] some ? $"Since then: {string.Join("; ", some)}. " : "";
        if (moved.Length > 0 || !picks.IsEmpty)
        {
            yield return moved + (picks.IsEmpty
                ? ""
                : "Past reviews take each bug's priority and fields as they are today.");
        }

        static string Bugs(double count) => $"{ForecastWords.Count(count)} new {(count == 1 ? "bug" : "bugs")}";
    }

    /// <summary>The table of the past reviews and today's, with its head.</summary>
    public IEnumerable<string[]> Reviews() =>
    [
        ["as of", "verdict", .. Names(), "new bugs expected", "came", ""],
        .. answer.Reviews.Select(review => (string[])
        [
            .. Row(Times.Short(review.Result.AsOf), review.Result)
                .Select((cell, i) => i == 0 || answer.CanLookBack ? cell : ""),
            $"{ForecastWords.Count(review.Expected.Typical)} ({ForecastWords.Range(review.Expected)})",
            Figure.Of(review.Came),
            Held(review) ? "" : "missed",
        ]),
        Row(Times.Short(answer.Result.AsOf), answer.Result),
    ];

    /// <summary>The table of the groups, with its head: what each expects, and its chance.</summary>
    public IEnumerable<string[]> Groups() =>
    [
        [Cut(by!), "verdict", .. Names()],
        .. answer.Groups!.Take(MostGroups).Select(group => (string[])
            [Cut(group.Key), Verdict(group.Value), .. group.Value.Criteria.Select(WithCount)]),
    ];

    /// <summary>Where the risk lies.</summary>
    public IEnumerable<string> GroupNotes()
    {
        if (answer is { Groups: [_, _, ..] groups, Riskiest: { } place })
        {
            double Mean(CheckResult result) => result.Criteria[place].Forecast!.Failures;
            var (name, worst) = groups.MaxBy(group => Mean(group.Value));
            var share = ReadyWords.Chance(Math.Min(1, Mean(worst) / Mean(answer.Result)));
            yield return $"The most risk lies in {Cut(name)}: {share} of the bugs expected against "
                + $"{Cut(answer.Criteria.All[place].Name)}.";
        }

        if (answer.Groups!.Count > MostGroups)
        {
            yield return $"{answer.Groups.Count - MostGroups:N0} more, with less risk, are in the JSON.";
        }
    }

    private static string Cut(string name) =>
        name.ReplaceLineEndings(" ") is var line && line.Length > LongestName ? line[..LongestName] + "…" : line;

    private static string Met(CriterionResult result) => result.IsMet ? "met" : "not met";

    private static bool Held(PastReview review) =>
        review.Came >= review.Expected.Low && review.Came <= review.Expected.High;

    /// <summary>A criterion in one cell: its chance; or, where nothing is left to chance, where it stands.</summary>
    private string Cell(CriterionResult result) => result is { Chance: { } chance, Forecast: { } forecast }
        ? IsCount(result) ? $"{Figure.Of(forecast.Typical)} open" : ReadyWords.Chance(chance)
        : Describe(result).Expected;

    private string WithCount(CriterionResult result) => result.Forecast is { } forecast && !IsCount(result)
        ? $"expect {Figure.Of(forecast.Typical)}: {Cell(result)}"
        : Cell(result);

    private bool IsCount(CriterionResult result) => result.Criterion.NeedsClosings && answer.Criteria.Ship is null;

    private string[] Row(string name, CheckResult result) => [name, Verdict(result), .. result.Criteria.Select(Cell)];

    private IEnumerable<string> Names() => answer.Criteria.All.Select(criterion => Cut(criterion.Name));

    private string Length(double length, bool isCalendar) =>
        isCalendar ? Times.CalendarDays(length) : Times.Length(length);
}
