using ReleaseActors.Output.Charts;
using ReleaseActors.Output.Text;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Data;

namespace ReleaseActors.Output.Report;

/// <summary>What a plan's report says where its date comes from a growth curve.</summary>
internal static class CurveSections
{
    private const string Proviso = "if the curve is right";

    public static ModelSections Of(PlanAnswer answer, History? history, TimeWords words)
    {
        string[] doubts = [.. DoubtWords.Of(answer, words), DoubtWords.Pointer(answer)];
        return new(
            [Page.Cards(Cards(answer, words)), Page.List(doubts)],
            [Growth(answer, history, words), Rivals(answer, words)],
            "This is the luck of how many faults turn up, and of what each takes to fix. "
                + "It holds only if the curve does: uncertainty about the curve comes on top.",
            [.. Premises(answer.Range)]);
    }

    private static IEnumerable<(string, string, string)> Cards(PlanAnswer answer, TimeWords words)
    {
        if (answer.Outlook is not { } outlook)
        {
            yield break;
        }

        var times = answer.IsJudged ? "as given"
            : answer.Range?.Time is { } time ? $"{answer.Level}: {DoubtWords.Times(time, answer, words.Short)}"
            : Proviso;
        yield return (words.HasDates ? "Release date" : "Release time", words.Short(outlook.Time), times);

        var cost = answer.IsJudged ? answer.Range?.CostIfFollowed : answer.Range?.Cost;
        foreach (var card in PlanReport.CostCards(answer, words, cost))
        {
            yield return card;
        }

        if (outlook.CostTerms.ContainsKey("field_fix"))
        {
            yield return ("Faults in the field", PlanWords.FieldFaults(answer), Proviso);
        }

        if (outlook.Reliability is { } reliability)
        {
            yield return ("Reliability", Figure.Percent(reliability), Proviso);
        }
    }

    private static Html Growth(PlanAnswer answer, History? history, TimeWords words)
    {
        var (data, fit) = (answer.Basis.Data, answer.Basis.Fit);
        var isFree = fit is { Request: { Change: null } request } && request.Held.All(double.IsNaN);
        var diagnosis = isFree
            ? Diagnosis.Of(data!, [fit!], answer.Asked ?? ConfidenceLevel.OfEstimates).FirstOrDefault()
            : null;
        return Page.Section(
            data is null ? "The curve" : "Failures so far, and to come",
            [
                DataCharts.Growth(answer, history),
                .. PlanWords.Curve(answer, words).Select(Page.Text),
                .. diagnosis is null ? [] : Diagnosed(diagnosis, history?.Unit ?? "time unit"),
            ]);
    }

    private static IEnumerable<Html> Diagnosed(Diagnosis diagnosis, string unit)
    {
        if (diagnosis.Test is { } test)
        {
            var finding = test.Rejects ? "strays from it by more" : "strays from it no more";
            var chance = Figure.Of(test.PValue, 2);
            yield return Page.Text($"The data {finding} than chance would (fit test, p = {chance}).");
        }

        string[] head = ["if this curve is right", "estimate", ""];
        yield return Page.Table("lrl", [head, .. FitText.Estimates(diagnosis, unit)]);
    }

    private static Html Rivals(PlanAnswer answer, TimeWords words) => answer.Rivals.IsEmpty ? Html.None : Page.Section(
        "If another curve is right",
        [
            Page.Table(answer.HasCosts ? "lrrrr" : "lrr", PlanWords.Rivals(answer, words)),
            .. DoubtWords.OfRivals(answer).Select(Page.Text),
            Page.Note("AIC is against the plan's curve: within 2 fits as well, and lower fits better. "
                + "The loss is the cost of releasing as planned, less that of the curve's own best time."),
        ]);

    private static IEnumerable<string> Premises(DateRange? range)
    {
        yield return "Failures follow the curve as a Poisson process, testing goes on in the same way, "
            + "and no new code brings new faults.";
        if (range is not null)
        {
            var scatter = $"The counts vary {Figure.Of(range.Scatter, 2)} times as much as Poisson counts would, "
                + "and the draws allow for that. ";
            yield return $"The ranges of time and cost come from {range.Draws} redrawn histories, "
                + $"each fitted and solved afresh. {(range.Scatter > 1 ? scatter : "")}"
                + "They take the costs as exact, and one of the curves as right.";
        }
    }
}
