using ReleaseActors.Output.Charts;
using ReleaseActors.Output.Text;
using ReleaseActors.Store;
using ReleaseModels.Data;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Output.Report;

/// <summary>
/// The report of a campaign: its studies' dates and costs, how their plans differ, and what drives each.
/// </summary>
internal sealed class CampaignReport(Campaign campaign)
{
    /// <summary>The plans' differences have a column for each study, and this many fit across a page.</summary>
    private const int MostColumns = 5;

    private readonly CampaignText text = new(campaign);

    private List<CampaignRow> Answered => [.. text.Rows.Where(row => row.Answer.HasFigures)];

    public void Write(string path)
    {
        var answers = text.Answers();
        Page.Write(path, "Campaign", campaign.Name, text.Headline,
        [
            Page.Alert(text.Warnings),
            Page.Section(answers.Title, Page.Table(answers.Alignment, answers.Rows),
                Page.Note($"E{answers.Note[1..]}.")),
            Answered.Count == 0 ? Html.None : Page.Section("Dates and costs", TimeChart(), CostChart()),
            Differences(),
            .. text.Rows.Select(Drivers),
            Page.Warnings(text.Warnings),
        ]);
    }

    private static Html Drivers(CampaignRow row)
    {
        var charts =
            from main in row.Study.Status?.Summary.Charted() ?? []
            let measure = new Measure(main.Result, row.Study.Definition!.History)
            let chart = DriverCharts.Of(main.Output, measure)
            where chart is not null
            select Page.Titled(measure.Title, chart);
        return charts.ToList() is [_, ..] drawn ? Page.Section($"What drives {row.Name}", drawn) : Html.None;
    }

    private Html Chart(
        Func<CampaignRow, Estimate> figures, Func<CampaignRow, string> words, Func<double, double, Axis> axisOver)
    {
        var span = Axis.Around(
            Answered.Select(figures).SelectMany(each => new[] { each.Value, each.Low, each.High }), "");
        var bars = new Bars(axisOver(span.From, span.To));
        foreach (var row in Answered)
        {
            var (value, low, high) = figures(row);
            var name = row.Answer.Status == StudyAnswer.Doubtful ? $"{row.Name} (doubtful)" : row.Name;
            bars.Row(name, words(row), bars.Bar(low, high, "pale"), bars.Mark(value, "mark ink"));
        }

        return bars.Draw(Plot.Key("mark ink", "the figure"), Plot.Key("pale", "its spread, as in the table"));
    }

    private Html CostChart() =>
        Chart(row => row.Answer.Cost, row => row.Cost, new Measure(Results.ExpectedCost, null).Axis);

    /// <summary>Times of different clocks share an axis only as dates.</summary>
    private Html TimeChart()
    {
        var histories = Answered.ConvertAll(row => row.Study.Definition!.History);
        if (histories.DistinctBy(history => (history?.Timeline, history?.Unit)).Count() == 1)
        {
            return Chart(row => row.Answer.Time, row => row.Time, new Measure(Results.ReleaseTime, histories[0]).Axis);
        }

        if (histories.Exists(history => history?.Timeline is null))
        {
            return Page.Note(
                "The studies count time in different units, so their release times are not charted together.");
        }

        var first = histories.MinBy(history => history!.Timeline!.FirstDay)!;
        return Chart(OnFirstClock, row => row.Time, new Measure(Results.ReleaseTime, Daily()).Axis);

        History Daily() =>
            first with { Timeline = new(first.Timeline!.FirstDay, Period.Day) };

        Estimate OnFirstClock(CampaignRow row)
        {
            double At(double time) => row.Study.Definition!.History!.Timeline!.DateOf(time) is { } day
                ? Daily().Timeline!.TimeOf(day)
                : double.NaN;
            return new(At(row.Answer.Time.Value), At(row.Answer.Time.Low), At(row.Answer.Time.High));
        }
    }

    private Html Differences()
    {
        if (PlanDifference.In(campaign) is not [var first, ..] differences)
        {
            return Html.None;
        }

        Html Table(int[] places) => Page.Table(new('l', places.Length + 1),
        [
            ["key", .. places.Select(place => first.Values[place].Study)],
            .. differences.Select(difference =>
                (string[])[difference.Key,
                    .. places.Select(place => PlanDifference.Shown(difference.Values[place].Value))]),
        ]);
        var tables = Enumerable.Range(0, first.Values.Length).Chunk(MostColumns).Select(Table);
        return Page.Section("What differs", [.. tables, Page.Note("All other keys are the same in every plan.")]);
    }
}
