using ReleaseActors.Output.Charts;
using ReleaseActors.Output.Text;
using ReleaseActors.Store;
using ReleaseModels;
using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Designs;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Output.Report;

/// <summary>
/// The report of a study, during or after its run: its decision if it has one, how far the answer moves, and what moves
/// it.
/// </summary>
internal sealed class StudyReport(StoredStudy study, Warning[] warnings)
{
    private readonly StudySummary summary = study.Status.Summary;
    private readonly Measure time = new(Results.ReleaseTime, study.Definition.History);
    private readonly Measure cost = new(Results.ExpectedCost, study.Definition.History);
    private readonly StudyTables tables = new(study.Status.Summary, study.Definition.History);

    private IEnumerable<(Measure Measure, OutputSummary Output)> Charted =>
        from main in summary.Charted()
        where main.Output.Count > 0
        select (new Measure(main.Result, study.Definition.History), main.Output);

    private bool IsTooEarly => summary.Warnings.Any(warning => warning.Code == EarlyVerdict.Everywhere);

    private string Premise => (summary.Design, study.Definition.Settings.Find(GrowthKeys.Model)?.Value) switch
    {
        ("bootstrap", _) when summary.Keys.Contains(GrowthKeys.Model) =>
            "Each point is a history redrawn under one of the models, learned from again and solved.",
        ("bootstrap", Value.Text(MixedCurve.Name)) =>
            "Each point draws the failures in each stretch of the history again, and is solved under the calibrated "
            + "law for that shape. This shows how far luck in the counts moves the date. Uncertainty about what is to "
            + "come is already in each point's expected cost, and is not in this spread.",
        ("bootstrap", _) =>
            "Each point is a history redrawn from the fitted curve, fitted again and solved. "
            + "Doubt about the choice of curve is not in it.",
        _ => "Each point is the plan with some values replaced, and solved afresh. "
            + "All that is not varied is taken as exact.",
    };

    public void Write(string path)
    {
        var settings = study.Definition.Settings;
        var scope = summary.Decision is null
            ? "Every figure is over the points that have an answer."
            : "The decision counts the infeasible points too. Every other figure is over those that have an answer.";
        var history = settings.Has(Observation.End.Name) ? null : study.Definition.History;
        var asOf = history?.Timeline?.DateOf(history.Data.End);
        var cards = IsTooEarly ? [] : summary.Decision is { Status: StudyDecision.Ok } ? DecisionCards() : Cards();
        Page.Write(path, $"Study ({summary.Design})", settings.Source, StudyDecisionWords.Proviso(summary) + Headline(),
        [
            Page.Cards([.. cards, PointsCard()]),
            Page.Alert(warnings),
            .. DecisionSections(),
            Section(tables.Inputs()),
            HeatMaps(),
            .. Charted.Select(result => Drivers(result.Measure, result.Output)),
            Section(tables.Failures()),
            Distributions(),
            summary.Points.Done > StudyTables.MostChanges ? Html.None : Section(tables.Changes(time.Show)),
            Page.Assumptions(settings, [Premise, scope]),
            Page.Warnings(warnings),
        ],
        asOf);
    }

    private static Html Section(StudyTable? table) =>
        table is null ? Html.None : Page.Section(table.Title, Page.Table(table.Alignment, table.Rows), NoteOf(table));

    private static Html NoteOf(StudyTable table) =>
        Page.Note($"{char.ToUpperInvariant(table.Note[0])}{table.Note[1..]}.");

    private static Html Drivers(Measure measure, OutputSummary output) =>
        DriverCharts.Of(output, measure) is { } chart
            ? Page.Section($"What moves the {measure.Name}", chart)
            : Html.None;

    private StudyDecisionWords WordsOf(StudyDecision decision) => new(decision, study.Definition.History);

    private string Headline()
    {
        if (summary.Decision is { } decision)
        {
            return WordsOf(decision).Headline();
        }

        var caution = StudyDecisionWords.Caution(summary);
        return IsTooEarly ? caution! : $"{caution} {Spread()}".TrimStart();
    }

    private string Spread()
    {
        if (summary.Of(Results.ReleaseTime) is not { Count: > 0 } output)
        {
            return summary.Points.Done == 0 ? "The study has no results yet." : "No point of this study has an answer.";
        }

        var strongest = summary.Keys.Length > 1 ? DriverCharts.Strongest(output) : null;
        var driver = strongest is null ? "" : $" It depends most on {strongest}.";
        var cases = summary.ShowsChances ? "In 95% of cases" : "Over these points";
        return output.Varies
            ? $"{cases} the best release is {Span(time, output)}.{driver}"
            : $"The best release is at {time.Show(output.Mean)} at every point that has an answer.";
    }

    private string Span(Measure measure, OutputSummary output) => summary.ShowsChances
        ? $"from {measure.Show(output.QuantileAt(0.025))} to {measure.Show(output.QuantileAt(0.975))}"
        : $"from {measure.Show(output.Min)} to {measure.Show(output.Max)}";

    private IEnumerable<(string, string, string)> Cards()
    {
        foreach (var (measure, output) in Charted)
        {
            var middle = output.Varies ? output.QuantileAt(0.5) : output.Mean;
            var (kind, value) = double.IsFinite(output.Baseline) ? ("as planned", output.Baseline) : ("median", middle);
            var spread = output.Varies
                ? (summary.ShowsChances ? "95%: " : "") + Span(measure, output)
                : "the same at every point";
            yield return ($"{measure.Title}, {kind}", measure.Show(value), spread);
        }
    }

    private IEnumerable<(string, string, string)> DecisionCards()
    {
        static (string, string, string) Card(string name, Estimate estimate, Func<double, string> show) =>
            (name, show(estimate.Value), $"with more points: {StudyDecisionWords.Interval(estimate, show)}");
        var decision = summary.Decision!;
        yield return Card("Release time", decision.ReleaseTime, time.Show);
        yield return Card("Mean cost", decision.ExpectedCost.Rounded(), cost.Show);
        if (!double.IsNaN(decision.WorthOfAll.Value))
        {
            yield return Card("Worth of knowing everything", decision.WorthOfAll.Rounded(), WordsOf(decision).Money);
        }
    }

    private (string, string, string) PointsCard()
    {
        var points = study.Status.Points;
        var total = study.Status.State == StudyState.Complete ? "" : $" of {Figure.Of(study.Status.Total)}";
        var endings = points.Ok == points.Done
            ? "all with an answer"
            : $"{Figure.Of(points.Infeasible)} infeasible, {Figure.Of(points.Error)} in error";
        return ("Points", Figure.Of(points.Done) + total, endings);
    }

    private IEnumerable<Html> DecisionSections()
    {
        if (summary.Decision is not { } decision)
        {
            yield break;
        }

        var words = WordsOf(decision);
        var chart = DecisionCharts.MeanCost(decision, time) ?? Html.None;
        yield return Page.Section("One date under uncertainty", Page.List(words.Details()), chart);
        if (!double.IsNaN(decision.WorthOfAll.Value))
        {
            yield return Page.Section("What is worth finding out", DecisionCharts.Worths(decision, words));
        }
    }

    private Html HeatMaps()
    {
        if (study.Design is not Grid { Factors.Length: 2 } grid || study.Status.Points.Ok == 0)
        {
            return Html.None;
        }

        var map = new HeatMap(study, grid);
        var maps = Charted.Select(main => main.Measure)
            .Select(measure => Page.Titled($"{measure.Title} ({measure.Unit})", map.Draw(measure)));
        var note = map.IsThinned ? Page.Note("The grid is shown at evenly spread values of each key.") : Html.None;
        return Page.Section("The grid", [.. maps, note]);
    }

    private Html Distributions()
    {
        bool IsCharted(OutputSummary output) =>
            output.Histogram is not null && (summary.ShowsChances || output.Count > StudyTables.MostChanges);
        var charted = Charted.Where(result => IsCharted(result.Output));
        var charts = Page.Pair(charted.Select(result => Histogram(result.Measure, result.Output)));
        var table = tables.Outputs();
        return Charted.Any()
            ? Page.Section("How the results spread", charts, Page.Table(table.Alignment, table.Rows), NoteOf(table))
            : Html.None;
    }

    private Html Histogram(Measure measure, OutputSummary output)
    {
        var bins = output.Histogram!;
        var width = (bins.To - bins.From) / bins.Shares.Length;
        var shares = Axis.Of(0, 1.2 * bins.Shares.Max(), "Share of the points", share => $"{Figure.Of(100 * share)}%");
        var plot = new Plot(measure.Axis(bins.From, bins.To), shares);
        if (summary.ShowsChances)
        {
            plot.Shade(output.QuantileAt(0.025), output.QuantileAt(0.975), "neutral", "the middle 95%");
        }

        foreach (var (i, share) in bins.Shares.Index())
        {
            plot.Box(bins.From + i * width, bins.From + (i + 1) * width, 0, share, "bin");
        }

        plot.Rule(output.QuantileAt(0.5), "median", "ink");
        var outside = bins.Below + bins.Above;
        var key = outside > 0 ? Html.Of($"<span>{Figure.Percent(outside)} lie off the chart</span>") : null;
        return plot.Draw($"The distribution of the {measure.Name}", key: key);
    }
}
