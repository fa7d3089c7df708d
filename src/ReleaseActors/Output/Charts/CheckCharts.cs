using ReleaseModels.Criteria;
using ReleaseModels.Data;

namespace ReleaseActors.Output.Charts;

/// <summary>The bugs found, closed and open, and a demonstration's bound.</summary>
internal static class CheckCharts
{
    /// <summary>A chart reaches this many reviews past today, or to the ship date if that is later.</summary>
    private const int ReviewsShown = 2;

    public static IEnumerable<Html> Bugs(CheckAnswer answer, History history)
    {
        var (today, ship) = (answer.Result.AsOf, answer.Result.Ship);
        var until = Math.Max(ship, today + ReviewsShown * answer.Every);
        var (found, closed, open) =
            Outlines.Bugs(answer.History, answer.Criteria.Calibration, until, answer.HasClosingTimes);
        if (!answer.HasClosingTimes)
        {
            return [Draw("Bugs so far", "tall", ("found", "c0", found))];
        }

        return
        [
            Draw("Bugs so far", "tall", ("found", "c0", found), ("closed", "c2", closed)),
            Draw("Bugs open", "", ("open", "c1", open)),
        ];

        Html Draw(string title, string size, params (string Name, string Colour, List<CountBand> Rows)[] lines)
        {
            var highest = lines.Max(line => line.Rows.Max(row => row.High));
            var plot = new Plot(Axis.OfTime(0, 1.02 * until, history), Axis.Around([0, Math.Max(5, highest)], title));
            foreach (var (name, colour, rows) in lines)
            {
                var ahead = rows.FindAll(row => row.Time >= today);
                var key = name == lines[^1].Name ? "to come: typical, and 9 times in 10" : null;
                plot.Line(rows.Where(row => row.Time <= today).Select(row => (row.Time, row.Typical)), colour, name);
                plot.Band(ahead.ConvertAll(row => (row.Time, row.Low, row.High)), $"faint {colour}", key);
                plot.Line(ahead.Select(row => (row.Time, row.Typical)), $"dashed {colour}");
            }

            plot.Rule(today, ship > today ? "today" : "ship today", "quiet", before: true);
            if (ship > today)
            {
                plot.Rule(ship, "ship", "ink", row: 1);
            }

            return plot.Draw($"{title} against time, with those to come", size);
        }
    }

    public static Html Bound(CheckAnswer answer, MtbfAtLeast criterion, History history)
    {
        var bounds = Outlines.Bounds(answer.History, criterion).ToList();
        var y = Axis.Around([0, criterion.Target, .. bounds.Select(row => row.Bound)], "Mean time between failures");
        var plot = new Plot(Axis.OfTime(criterion.Since, answer.Result.AsOf, history), y);
        plot.Line(bounds, "c0", "the lower bound, as it stood");
        plot.Line(
            [(criterion.Since, criterion.Target), (answer.Result.AsOf, criterion.Target)], "dashed c1", "the target");
        return plot.Draw("The lower bound on the mean time between failures against time, and its target");
    }
}
