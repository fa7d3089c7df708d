using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Data;
using ReleaseModels.Growth;

namespace ReleaseActors.Output.Charts;

/// <summary>The failures so far and to come, and their trend.</summary>
internal static class DataCharts
{
    /// <summary>Data is thinned to about this many points, which is more than a chart can tell apart.</summary>
    private const int MostPoints = 400;

    private const int CurveSteps = 160, BandSteps = 24, MostRivals = 4;

    /// <summary>
    /// A chart looks at most this many lengths of the data ahead, or the data would shrink to nothing.
    /// </summary>
    private const double Farthest = 8;

    public static Html Growth(PlanAnswer answer, History? history)
    {
        var (data, law) = (answer.Basis.Data, answer.Basis.Law);
        var process = law is null ? answer.Basis.Process : null;
        var (release, times) = answer.IsWithheld ? default : (answer.Outlook?.Time, answer.Range?.Time);
        var (today, review) = (data?.End ?? 0, answer.Review?.Next?.Time);
        var last = data is not null ? Math.Clamp(
            1.2 * Math.Max(release ?? 0, review ?? 0), 1.5 * today, Farthest * today)
            : release > 0 ? 1.5 * release.Value
            : 3 * process!.Scale;
        var x = Axis.OfTime(0, last, history);
        var ahead = law is null ? [] : x.Steps(today, BandSteps).Select(time => law.Until(time, answer.Level)).ToList();
        double seen = data?.Failures ?? 0;
        var highest = Math.Max(seen + (ahead.LastOrDefault()?.High ?? 0), process?.Mean(x.To) ?? 0);
        var plot = new Plot(x, Axis.Around([0, highest], "Failures so far"));
        if (ahead.Count > 0)
        {
            var band = ahead.ConvertAll(forecast => (forecast.Until, seen + forecast.Low, seen + forecast.High));
            var middle = ahead.Select(forecast => (forecast.Until, seen + forecast.Typical));
            plot.Band(band, "band", $"{answer.Level} range");
            plot.Line(middle, "forecast", "typical");
        }

        foreach (var (place, rival) in answer.Rivals.Take(MostRivals).Index())
        {
            plot.Line(Curve(rival.Fit.Process!), $"thin c{place + 2}", rival.Fit.Model);
        }

        if (process is not null)
        {
            plot.Line(Curve(process), "c0", $"{process.Curve.Model} (the plan's)");
        }

        if (data is not null)
        {
            plot.Dots(Thinned(data.Cumulative()).Select(row => (row.Time, (double)row.Failures)), "ink", "data");
            plot.Rule(today, "today", "quiet", before: !(release < today));
        }

        if (times is { } range && range.Low < x.To && range.Low < range.High)
        {
            var remark = range.High > x.To ? ", running off the chart" : "";
            plot.Box(range.Low, range.High, 0, 0.03 * highest, "range", $"{answer.Level} of best times{remark}");
        }

        if (release is { } chosen)
        {
            plot.Rule(chosen, "release", "ink", before: chosen < today, row: 1);
        }

        if (review is { } next && next != release)
        {
            plot.Rule(next, "review", "c0", row: 2);
        }

        if (process?.Change is { } change)
        {
            plot.Rule(change.At, "change-point", "c6", row: 2);
        }

        return plot.Draw("Failures so far against time, and those to come", "tall");

        IEnumerable<(double, double)> Curve(FailureProcess shown) =>
            x.Steps(0, CurveSteps).Select(time => (time, shown.Mean(time)));
    }

    public static Html Trend(FailureData data, History? history)
    {
        const double Significant = ReleaseModels.Data.Trend.Significant;
        var finite = ReleaseModels.Data.Trend.Running(data).Where(point => double.IsFinite(point.Laplace));
        var running = Thinned(finite).ToList();
        var plot = new Plot(
            Axis.OfTime(0, data.End, history),
            Axis.Around([Significant, -Significant, .. running.Select(point => point.Laplace)], "Laplace statistic"));
        var neutral = $"no clear trend (within ±{Figure.Of(-Significant)})";
        plot.Box(0, data.End, Significant, -Significant, "neutral", neutral);
        plot.Line(running, "c0", "as it stood at each time; below the band, failures are slowing");
        return plot.Draw("The Laplace statistic against time", "short");
    }

    /// <summary>Every so many rows, and always the last.</summary>
    private static IEnumerable<T> Thinned<T>(IEnumerable<T> rows)
    {
        var count = rows.Count();
        return rows.Where((_, i) => (count - 1 - i) % (count / MostPoints + 1) == 0);
    }
}
