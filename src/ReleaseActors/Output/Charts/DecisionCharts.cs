using ReleaseActors.Output.Text;
using ReleaseModels.Studies.Deciding;

namespace ReleaseActors.Output.Charts;

/// <summary>The charts of a deciding study.</summary>
internal static class DecisionCharts
{
    /// <summary>Dates that cost more than this many times the decision are left off, so that its dip shows.</summary>
    private const double Dearest = 1.6;

    public static Html Worths(StudyDecision decision, StudyDecisionWords words)
    {
        var all = words.WorthOfAll;
        var title = $"Mean saving from knowing it before choosing the date ({CostCharts.Money})";
        var bars = new Bars(Axis.Around([0, all.Value, all.High], title));
        void Row(KeyWorth key, string style) => bars.Row(
            key.Key,
            $"{words.Money(key.Worth.Value)} ({StudyDecisionWords.Interval(key.Worth, words.Money)})",
            bars.Bar(0, key.Worth.Value, style),
            bars.Bar(key.Worth.Low, key.Worth.High, "whisker"));
        foreach (var key in words.Keys)
        {
            Row(key, "c0");
        }

        Row(new("everything", all), "pale");
        return bars.Draw(Plot.Key("c0", "one key"), Plot.Key("whisker", "95% interval"));
    }

    /// <summary>The mean cost against the date. Null if too few dates are near the decision to draw it.</summary>
    public static Html? MeanCost(StudyDecision decision, Measure time)
    {
        var chosen = new DatedCost(decision.ReleaseTime.Value, decision.ExpectedCost.Value);
        var most = chosen.Cost + ((Dearest - 1) * Math.Abs(chosen.Cost));
        var shown = decision.Costs.Where(date => date.Cost <= most).Append(chosen).OrderBy(date => date.Time).ToList();
        if (shown.Count < 3)
        {
            return null;
        }

        var costs = Axis.Around(shown.Select(date => date.Cost), $"Mean cost over the points ({CostCharts.Money})");
        var plot = new Plot(time.Axis(shown[0].Time, shown[^1].Time), costs);
        plot.Line(shown.Select(date => (date.Time, date.Cost)), "c0");
        plot.Rule(chosen.Time, $"release: {time.Show(chosen.Time)}", "ink");
        return plot.Draw("The mean cost of each release time");
    }
}
