using System.Text.Json;
using ReleaseActors.Output.Json;
using ReleaseActors.Output.Text;
using ReleaseActors.Store;
using ReleaseModels;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;
using static ReleaseActors.Dashboard.FrameText;

namespace ReleaseActors.Dashboard;

/// <summary>A frame's two panels on one result: how it is spread, and what moves it.</summary>
internal sealed class ResultView(Result result, StudyDefinition definition)
{
    private const int MostBars = 10, MostTicks = 5;

    private readonly TimeWords words = new(result.Unit == ResultUnit.Instant ? definition.History : null);
    private readonly bool isListed = definition.Section().IsListed;
    private readonly bool isFairSample = definition.Section() is { IsListed: false, Name: not "morris" };
    private readonly ThinnedHistory<Dictionary<string, double>> trail = new();
    private long trailedPoints;

    public void Write(Utf8JsonWriter json, StudyStatus status)
    {
        var output = status.Summary.Of(result);
        json.WriteString("basis", Basis(status, output));
        var (headline, spread) = Lead(status.Summary, output);
        json.WriteString("headline", headline);
        json.WriteString("spread", spread);
        json.WriteString("noChart", WhyNoChart(status, output));
        json.ObjectOrNull("histogram", output.Histogram, histogram => WriteHistogram(json, histogram, output));
        json.WriteBoolean("hasKeys", !status.Summary.Keys.IsEmpty);
        json.WriteString("noDrivers", WhyNoDrivers(status, output));
        var drivers = DriverChart.Of(status.Summary, result);
        json.ObjectOrNull("drivers", drivers, chart => WriteDrivers(json, chart, status.Summary.Points.Done));
    }

    /// <summary>
    /// The sample behind the quantiles can miss every point that has an answer, where those are rare.
    /// </summary>
    private static double Middle(OutputSummary output) => output.Sampled > 0 ? output.QuantileAt(0.5) : output.Mean;

    private static string WhyNoChart(StudyStatus status, OutputSummary output) =>
        output.Varies ? "Too few points differ to chart."
        : output.Count > 0 ? "Nothing to chart: it does not vary."
        : status.Summary.Points.Done > 0 ? "No point has an answer."
        : "No results yet.";

    private static string WhyNoDrivers(StudyStatus status, OutputSummary output) =>
        output.Count > 1 && !output.Varies ? "Nothing: it does not vary."
        : output.Count > 0 && status.Summary.Design == "paired"
            ? "The plan as it stands gives nothing to measure changes from."
        : status.State == StudyState.Complete ? "Too few points have an answer to tell."
        : "Too early to tell.";

    /// <summary>The large figure: the decision if the study makes one, and none where it gives no date.</summary>
    private (string Figure, string Remark) Lead(StudySummary summary, OutputSummary output)
    {
        var answer = StudyAnswer.Of(summary);
        if (!answer.HasFigures || output.Count == 0)
        {
            return ("", "");
        }

        if (summary.Decision is null || (result != Results.ReleaseTime && result != Results.ExpectedCost))
        {
            return (words.Brief(Middle(output)), Spread(output));
        }

        var (decided, name) =
            result == Results.ReleaseTime ? (answer.Time, "the decision") : (answer.Cost.Rounded(), "its mean");
        var interval = StudyDecisionWords.Interval(decided, words.Brief);
        return (words.Brief(decided.Value), $"{name}, within {interval}\nbelow: each point's own best");
    }

    private string Basis(StudyStatus status, OutputSummary output) =>
        output.Count == 0 ? ""
        : status.State == StudyState.Complete ? $"over {Count(output.Count, "point")}"
        : $"so far, over {Count(output.Count, "point")}" + (isListed ? " from the top of the list" : "");

    private string Spread(OutputSummary output)
    {
        var hasUnit = result.Unit == ResultUnit.Instant && (words.HasDates || definition.History?.Unit is not null);
        var unit = hasUnit ? $" ({definition.History?.Unit ?? "time"} {Figure.Of(Middle(output))})" : "";
        string Range(double low, double high) => $"from {words.Brief(low)} to {words.Brief(high)}";
        return !output.Varies ? $"at every point with an answer{unit}"
            : output.Sampled == 0 ? $"mean{unit}\nall {Range(output.Min, output.Max)}"
            : !isFairSample ? $"median{unit}\nall {Range(output.Min, output.Max)}"
            : $"median{unit}\n95% {Range(output.QuantileAt(0.025), output.QuantileAt(0.975))}";
    }

    /// <summary>
    /// Places are shares of the chart's width. Lists and Morris's levels are no fair sample, so they get no 95% band.
    /// </summary>
    private void WriteHistogram(Utf8JsonWriter json, Histogram histogram, OutputSummary output)
    {
        double Place(double value) => (value - histogram.From) / (histogram.To - histogram.From);
        json.Numbers("shares", histogram.Shares.Select(share => Math.Round(share, 5)));
        json.Number("median", Place(Middle(output)));
        double[] middle = [Place(output.QuantileAt(0.025)), Place(output.QuantileAt(0.975))];
        json.Numbers("band", isFairSample ? middle : [0, 1]);
        var outside = histogram.Below + histogram.Above;
        json.WriteString("outside", outside > 0 ? $"{Figure.Percent(outside)} lie off the chart" : "");
        json.Objects("ticks", Ticks(histogram.From, histogram.To).DistinctBy(tick => tick.Label), tick =>
        {
            json.Number("at", Place(tick.Value));
            json.WriteString("label", tick.Label);
        });
    }

    /// <summary>Round values, with as many digits as tell them apart.</summary>
    private IEnumerable<(double Value, string Label)> Ticks(double from, double to)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10((to - from) / MostTicks)));
        double[] multiples = [1, 2, 5];
        var step = power * multiples.FirstOrDefault(multiple => (to - from) / (multiple * power) < MostTicks, 10);
        var size = Math.Max(Math.Abs(from), Math.Abs(to));
        var digits = (int)Math.Clamp(Math.Floor(Math.Log10(size)) - Math.Floor(Math.Log10(step)) + 1, 2, 15);
        return Enumerable.Range(0, MostTicks)
            .Select(tick => (Math.Ceiling(from / step) + tick) * step)
            .Where(value => value <= to)
            .Select(value => (value, words.Date(value) ?? Figure.Of(value, digits)));
    }

    /// <summary>A trail holds how far earlier estimates lay from this one, as shares of the axis.</summary>
    private void WriteDrivers(Utf8JsonWriter json, DriverChart chart, long points)
    {
        if (chart.Settles && points != trailedPoints)
        {
            trailedPoints = points;
            trail.Add(chart.Bars.ToDictionary(bar => bar.Label, bar => bar.To));
        }

        json.Text("measure", chart.Measure);
        json.Numbers("axis", [chart.Least, chart.Most]);
        var count = chart.Bars.Length;
        json.WriteString("more", count > MostBars ? $"top {MostBars} of {Figure.Of(count)}" : "");
        json.Objects("bars", chart.Bars.Take(MostBars), bar =>
        {
            json.Text("label", bar.Label);
            json.Numbers("span", [bar.From, bar.To]);
            json.Number("alone", bar.Alone);
            json.Numbers("interval", bar.Interval is { } estimate ? [estimate.Low, estimate.High] : []);
            json.WriteString("figure", bar.Figure);
            json.Text("detail", bar.Detail);
            var earlier = trail.Items.Where(past => past.ContainsKey(bar.Label)).Select(past => past[bar.Label]);
            var offsets = earlier.Select(value => (value - bar.To) / (chart.Most - chart.Least));
            json.Numbers("trail", offsets.Select(offset => Math.Round(offset, 4)));
        });
    }
}
