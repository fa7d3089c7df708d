using ReleaseActors.Output.Charts;
using ReleaseActors.Output.Text;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Data;

namespace ReleaseActors.Output.Report;

/// <summary>What a plan's report says where its verdict comes from the calibrated law.</summary>
internal static class VerdictSections
{
    public static ModelSections Of(PlanAnswer answer, History history, TimeWords words)
    {
        var verdict = new VerdictWords(answer, words);
        var expected = verdict.Expected().ToList();
        Html[] growth =
        [
            DataCharts.Growth(answer, history),
            expected.Count > 1 ? Page.Table("lrlr", expected) : Html.None,
            .. verdict.Grounds().Select(Page.Text),
        ];
        return new(
            [.. verdict.NextSteps().Select(Page.Text), Page.Cards(Cards(answer, words))],
            [Page.Section("Failures so far, and to come", growth)],
            "This covers both the uncertainty about how fast failures will slow, and the luck of how many turn up "
                + "and of what each takes to fix. It takes the prices as exact.",
            [
                "Testing goes on as it has, and use after the release turns up failures as fast as testing would.",
                "This project is not unlike those from which the model was learned. "
                    + "It cannot know of new code, or of a new kind of test, that is still to come.",
            ]);
    }

    private static IEnumerable<(string, string, string)> Cards(PlanAnswer answer, TimeWords words)
    {
        var data = answer.Basis.Data!;
        if (!answer.IsJudged && answer.Review!.Verdict != Verdict.ReleaseNow && answer.Ready!.TimeWith(0.5) is { } even)
        {
            var surer = answer.Ready.TimeWith(0.8) is { } time ? $"; 80% by {words.Short(time)}" : "";
            yield return ("Likely to be ready by", words.Short(even), $"even odds{surer}");
        }

        if (answer is not { IsWithheld: false, Outlook: { } outlook, Expectations: { } expected })
        {
            yield return ("Failures so far", Figure.Of(data.Failures), $"up to {words.Short(data.End)}");
            if (answer.Review!.Next is { } next)
            {
                var most = next.MostFailures is { } count ? $"release if at most {Figure.Of(count)} more come" : "";
                yield return ("Look again", words.Short(next.Time), most);
            }

            yield break;
        }

        var remark = answer.IsJudged ? "as given"
            : Review.IsToday(outlook.Time, data.End) ? "now"
            : "if it must be fixed today";
        yield return (words.HasDates ? "Release date" : "Release time", words.Short(outlook.Time), remark);

        foreach (var card in PlanReport.CostCards(answer, words, expected.Cost))
        {
            yield return card;
        }

        if (expected.InField is { } field)
        {
            var typical = ForecastWords.Count(field.Typical);
            yield return ("Faults in the field", typical, $"{answer.Level}: {ForecastWords.Range(field)}");
        }

        if (outlook.Reliability is { } reliability)
        {
            var mission = words.Length(answer.Plan!.Reliability!.Mission);
            yield return ("Reliability", Figure.Percent(reliability), $"no failure in {mission}");
        }
    }
}
