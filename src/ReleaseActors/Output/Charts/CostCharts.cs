using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Data;
using ReleaseModels.Planning;
using ReleaseModels.Risk;

namespace ReleaseActors.Output.Charts;

/// <summary>The expected cost against the release time, and the actual cost's distribution at one time.</summary>
internal static class CostCharts
{
    public const string Money = "in the plan's currency";

    private const int Steps = 120, Bins = 40;

    /// <summary>
    /// Costs over this many times the least are cut off, so that the region of the minimum stays readable.
    /// </summary>
    private const double Tallest = 2.2;

    /// <summary>The share of a distribution that is left off each side.</summary>
    private const double Tail = 0.002;

    public static Html ByTerm(Plan plan, Outlook? chosen, History? history)
    {
        // Risk figures are not drawn, so they are worked out only where a limit needs them.
        var drawn = plan.Goal.LimitsRisk ? plan : plan with { Risk = null };
        var rows = CostCurve.At(drawn, CostCurve.Times(plan, chosen?.Time, Steps)).ToList();
        var outlooks = rows.ConvertAll(row => row.Outlook);
        var costs = outlooks.Select(outlook => outlook.ExpectedCost).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var top = Math.Min(costs.Max(), Math.Max(Tallest * Math.Abs(costs.Min()), 1.3 * chosen?.ExpectedCost ?? 0));
        var bottom = Math.Min(0, outlooks.Min(outlook => outlook.CostTerms.Values.Min()));
        var plot = new Plot(
            Axis.OfTime(outlooks[0].Time, outlooks[^1].Time, history, "Release time"),
            Axis.Around([bottom, top], $"Expected cost ({Money})"));
        foreach (var (place, (from, to)) in Allowed(rows, chosen?.Time).Index())
        {
            plot.Shade(from, to, "allowed", place == 0 ? "allowed times" : null);
        }

        foreach (var (place, term) in plan.Costs.Index())
        {
            var points = outlooks.Select(outlook => (outlook.Time, outlook.CostTerms[term.Name]));
            plot.Line(points, $"thin c{place % 7}", term.Name);
        }

        plot.Line(outlooks.Select(outlook => (outlook.Time, outlook.ExpectedCost)), "ink", "total");
        if (chosen is not null)
        {
            plot.Rule(chosen.Time, "release", "ink");
            plot.Dots([(chosen.Time, chosen.ExpectedCost)], "ink large");
        }

        if (plan.Growth.Change is { } change)
        {
            plot.Rule(change.At, "change-point", "c6", row: 1);
        }

        return plot.Draw("Expected cost, in all and by term, against the release time", "tall");
    }

    public static Html Distribution(CostDistribution cost, RiskSettings? risk)
    {
        var (low, high) = (cost.Quantile(Tail), cost.Quantile(1 - Tail));
        var (edges, width) = BinEdges(cost, low, high);
        var above = edges.ConvertAll(cost.Exceeds);
        var shares = above.Zip(above.Skip(1), (wider, narrower) => Math.Max(0, wider - narrower)).ToList();
        (double? At, string Name)[] marks =
        [
            (cost.Mean, "expected"),
            (cost.Mean * (1 + risk?.Margin), $"{Figure.Of(100 * risk?.Margin ?? 0)}% more"),
            (risk?.Budget, "budget"),
        ];
        var reach = high - low;
        var near = marks.Where(mark => mark.At > edges[0] - reach && mark.At < edges[^1] + reach).ToList();
        var chance = $"Chance, for each {Figure.Of(width, 3)} of cost";
        var plot = new Plot(
            Axis.Around([edges[0], edges[^1], .. near.Select(mark => mark.At!.Value)], $"Actual cost ({Money})"),
            Axis.Of(0, 1.3 * shares.Max(), chance, share => $"{Figure.Of(100 * share)}%"));
        foreach (var (i, share) in shares.Index())
        {
            plot.Box(edges[i], edges[i + 1], 0, share, "bin");
        }

        foreach (var (row, (at, name)) in near.Index())
        {
            plot.Rule(at!.Value, name, row == 0 ? "ink" : "c1", row: row);
        }

        return plot.Draw("The distribution of the actual cost");
    }

    private static (List<double> Edges, double Width) BinEdges(CostDistribution cost, double low, double high)
    {
        var width = high > low ? (high - low) / Bins : Math.Sqrt(cost.Variance);

        // Where each fault has a fixed cost, bins of a whole number of faults keep the bars from alternating.
        var fixedCosts = new[] { cost.Test, cost.Field }.Where(part => part.IsLattice && part.Count > 0);
        var unit = fixedCosts.Select(part => part.Fix.Mean).DefaultIfEmpty().Max();
        width = unit > width / 8 ? unit * Math.Max(1, Math.Round(width / unit)) : width;

        var start = low - Math.Min(width, unit > 0 ? unit : width) / 2;
        var count = (int)Math.Ceiling((high - start) / width + 1e-9);
        return ([.. Enumerable.Range(0, count + 1).Select(i => start + i * width)], width);
    }

    /// <summary>
    /// The stretches of allowed times. Each reaches halfway to its neighbours, but not past the chosen time, where a
    /// limit may bind.
    /// </summary>
    private static IEnumerable<(double From, double To)> Allowed(
        List<(Outlook Outlook, bool IsAllowed)> rows, double? chosen)
    {
        for (var first = rows.FindIndex(row => row.IsAllowed); first >= 0;)
        {
            var after = rows.FindIndex(first, row => !row.IsAllowed);
            yield return (Edge(first, first - 1), after < 0 ? rows[^1].Outlook.Time : Edge(after - 1, after));
            first = after < 0 ? -1 : rows.FindIndex(after, row => row.IsAllowed);
        }

        double Edge(int inside, int outside)
        {
            var allowed = rows[inside].Outlook.Time;
            var barred = rows[Math.Max(0, outside)].Outlook.Time;
            return allowed == chosen || barred == chosen ? chosen.Value : (allowed + barred) / 2;
        }
    }
}
