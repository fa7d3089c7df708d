using ReleaseActors.Input;
using ReleaseActors.Output.Charts;
using ReleaseActors.Output.Text;
using ReleaseModels.Criteria;
using ReleaseModels.Keys;

namespace ReleaseActors.Output.Report;

/// <summary>The report of a go or no-go: the verdict and the criteria, then all that they rest on.</summary>
internal sealed class CheckReport(CheckWords words, LoadedPlan loaded)
{
    private static readonly string[] Premises =
    [
        "Testing and fixing go on as they have, and use after the release turns up bugs as fast as testing would.",
        "The forecast comes from what followed histories of the same shape on real projects. "
            + "It cannot know of new code, or of a new kind of test, that is still to come.",
    ];

    private readonly CheckAnswer answer = words.Answer;

    public void Write(string path)
    {
        var (reading, settings) = (loaded.Reading!, loaded.Settings);
        var own = settings.All.Where(setting =>
            setting.Key.Split('.')[0] is "data" or CheckKeys.Table or CriterionKeys.Table);
        var bounds = answer.Criteria.All.OfType<MtbfAtLeast>().Select(criterion => Page.Section(
            $"The demonstration: {criterion.Name}", CheckCharts.Bound(answer, criterion, reading.History)));
        Page.Write(path, "Go or no-go", settings.Source, words.Headline(),
        [
            .. words.Ready().Select(Page.Text),
            Criteria(),
            .. words.Remarks().Select(Page.Text),
            Page.Alert(answer.Warnings),
            .. bounds,
            Page.Section("Bugs so far, and to come", CheckCharts.Bugs(answer, reading.History)),
            answer.Reviews.IsEmpty ? Html.None : Page.Section(
                "From review to review",
                [.. words.LastReview().Select(Page.Text), Page.Table(words.ReviewsAlignment, words.Reviews())]),
            answer.Groups is null ? Html.None : Page.Section(
                words.GroupsTitle,
                [.. words.GroupNotes().Select(Page.Text), Page.Table(words.GroupsAlignment, words.Groups())]),
            Page.Assumptions(new Settings(settings.Source, [.. own]), [reading.Description, .. Premises]),
            Page.Warnings(answer.Warnings),
        ],
        words.Times.AsOf);
    }

    /// <summary>A card for each, since six columns would not fit a phone.</summary>
    private Html Criteria()
    {
        var cards = words.Criteria().Skip(1).Zip(answer.Result.Criteria, (row, result) =>
        {
            var standing = result.Chance is null
                ? $"{row[2]}, with {row[4]} confidence"
                : $"{row[3]} chance, needs {row[4]}";
            var detail = result.Chance is null ? row[1] : $"{row[1]}; expect {row[2]}";
            return Html.Of($"""
                <div class="{(result.IsMet ? "met" : "unmet")}"><dt>{row[0]}</dt>
                <dd><b>{row[5]}</b> {standing}<br>{detail}</dd></div>
                """);
        });
        return Html.Of($"""<dl class="cards criteria">{cards}</dl>""");
    }
}
