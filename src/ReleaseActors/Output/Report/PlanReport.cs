using ReleaseActors.Input;
using ReleaseActors.Output.Charts;
using ReleaseActors.Output.Text;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Planning;

namespace ReleaseActors.Output.Report;

/// <summary>The parts of a plan's report that depend on how it foresees failures.</summary>
/// <param name="Opening">What stands under the headline.</param>
/// <param name="Growth">The sections on the failures so far and to come.</param>
/// <param name="RiskMeaning">What the cost's distribution covers.</param>
/// <param name="Premises">What is taken for granted.</param>
internal sealed record ModelSections(Html[] Opening, Html[] Growth, string RiskMeaning, string[] Premises);

/// <summary>The report of a plan: the decision and its range, then all that it rests on.</summary>
internal sealed class PlanReport(PlanAnswer answer, LoadedPlan loaded, TimeWords words)
{
    private readonly ImmutableArray<Warning> warnings = answer.Warnings;

    public void Write(string path)
    {
        var (history, data) = (loaded.Reading?.History, answer.Basis.Data);
        var model = answer.Review is null
            ? CurveSections.Of(answer, history, words)
            : VerdictSections.Of(answer, history!, words);
        string[] source = data is null ? [] : [FitText.Source(data, loaded.Reading!)];
        Page.Write(path, "Release plan", loaded.Settings.Source, PlanHeadline.Of(answer, words),
        [
            .. model.Opening,
            .. PlanHeadline.Backlog(answer).Select(Page.Text),
            Page.Alert(warnings),
            .. model.Growth,
            MeanTimes(),
            .. answer.Covariates is { } covariates ? FitSections.Covariates(covariates, history!) : [],
            Trend(),
            .. answer.IsWithheld ? [] : new[] { Costs(), Risk(model.RiskMeaning) },
            Page.Assumptions(loaded.Settings, [.. source, .. model.Premises]),
            Page.Warnings(warnings),
        ],
        words.AsOf);
    }

    /// <summary>The cards of what the release will cost; none for a plan with no costs.</summary>
    public static IEnumerable<(string, string, string)> CostCards(PlanAnswer answer, TimeWords words, Interval? range)
    {
        if (!answer.HasCosts)
        {
            yield break;
        }

        var spent = answer.Spent.Values.Sum();
        string ToCome(double whole) => words.Cost(Math.Max(0, whole - spent));
        var doubt = range is null ? "" : DoubtWords.IsEndless(range, answer)
            ? $"{answer.Level}: from {ToCome(range.Low)} up"
            : $"{answer.Level}: {ToCome(range.Low)} to {ToCome(range.High)}";
        yield return (spent > 0
            ? "Cost still to come"
            : "Expected cost", words.Cost(answer.Outlook!.ExpectedCost - spent), doubt);
        if (answer.Budget is { } budget)
        {
            var past = spent > 0 ? $"; {Figure.Of(spent)} of it is spent" : "";
            yield return ("Budget to set", words.Cost(budget),
                $"{answer.Level.OneSided} sure{(answer.Review is null ? " if the curve is right" : "")}{past}");
        }
    }

    private Html MeanTimes() => MeanTimeWords.Of(answer, words).ToList() is [_, ..] lines
        ? Page.Section(
            "Mean time between failures", [.. lines.Select(Page.Text), Page.Note(MeanTimeWords.Note(answer))])
        : Html.None;

    private Html Trend() => answer.Basis.Data is { } data
        ? Page.Section("Trend", Page.Text(FitText.TrendLine(data)), DataCharts.Trend(data, loaded.Reading?.History))
        : Html.None;

    private Html Costs() => answer.Plan is not { Costs.IsEmpty: false } plan ? Html.None : Page.Section(
        "Cost against release time",
        [
            CostCharts.ByTerm(plan, answer.Outlook, loaded.Reading?.History),
            .. answer.Decision is Decision.Release release ? CostsOf(release) : [],
        ]);

    private IEnumerable<Html> CostsOf(Decision.Release release)
    {
        var lines = PlanWords.Limits(answer, release, words).Concat(PlanWords.Tools(answer, words));
        var (alignment, rows) = PlanWords.Terms(answer, words);
        return
        [
            .. lines.Select(line => line[0] == ' ' ? Page.List([line.Trim()]) : Page.Text(line)),
            Page.Table(alignment, rows),
        ];
    }

    private Html Risk(string meaning)
    {
        if (answer is not { Plan: { } plan, Outlook: { } outlook })
        {
            return Html.None;
        }

        var probe = new RiskProbe(new CostModel(plan), outlook.Time);
        return probe is not { IsDefined: true, Cost: { Variance: > 0 and < 1e300 } cost } ? Html.None : Page.Section(
            "What the release may really cost",
            Page.Text(meaning),
            CostCharts.Distribution(cost, plan.Risk),
            Page.List(PlanWords.Risks(plan, outlook, words)));
    }
}
