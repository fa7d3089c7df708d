using ReleaseModels.Numerics;

namespace ReleaseModels.Risk;

/// <summary>
/// Yang's method: draws the number of faults and the cost of each. It shares no formula with the exact one, and so
/// checks it.
/// </summary>
internal static class CostSimulation
{
    /// <summary>
    /// The total of more cut-off times than this is drawn at once, from the gamma distribution with its mean and
    /// variance.
    /// </summary>
    private const int MostDraws = 500;

    public static RiskFigures Figures(in CostDistribution cost, RiskSettings settings, int runs)
    {
        var random = new RandomStream(settings.Seed, 0);
        var costs = new double[runs];
        for (var run = 0; run < runs; run++)
        {
            costs[run] = Draw(cost, ref random);
        }

        Array.Sort(costs);
        var mean = costs.Average();
        var quantiles = RiskFigures.Percents
            .Select(percent => KeyValuePair.Create(percent, costs[Within(percent) - 1]));
        return new()
        {
            Runs = runs,
            CostSd = Sqrt(costs.Sum(one => (one - mean) * (one - mean)) / (runs - 1)),
            OverExpected = ShareOver(cost.Mean),
            OverMargin = settings.Margin is { } margin ? ShareOver((1 + margin) * cost.Mean) : null,
            OverBudget = settings.Budget is { } budget ? ShareOver(budget) : null,
            Quantiles = new NumberTable<int>(quantiles),
            WorstMean = costs.Skip(Within(RiskFigures.Percents[^1])).Average(),
        };

        double ShareOver(double amount) =>
            (double)costs.Count(one => one > amount + CostDistribution.Rounding(amount)) / runs;

        int Within(int percent) => (int)(((long)runs * percent + 99) / 100);
    }

    private static double Draw(in CostDistribution cost, ref RandomStream random)
    {
        var scenario = cost.Scenarios?.Draw(random.NextUniform());
        var total = cost.Certain;
        for (var i = 0; i < cost.Parts.Length; i++)
        {
            var part = cost.Parts[i];
            total += Draw(scenario is { } k ? new(cost.Scenarios!.CountsOf(i)[k], part.Fix) : part, ref random);
        }

        return total;
    }

    private static double Draw(in CompoundPoisson sum, ref RandomStream random)
    {
        var fixes = sum.Count < 1e15
            ? random.NextPoisson(sum.Count)
            : sum.Count + Sqrt(sum.Count) * random.NextNormal();
        if (sum.IsLattice || fixes == 0)
        {
            return fixes * sum.Fix.Mean;
        }

        if (!sum.Fix.IsCut || fixes > MostDraws)
        {
            var scale = sum.Variance / sum.Mean - sum.Fix.Mean;
            return scale * Gamma(Max(1, fixes * sum.Fix.Mean / scale), ref random);
        }

        var total = 0.0;
        for (var fix = 0; fix < fixes; fix++)
        {
            total += sum.Fix.Draw(random.NextUniform());
        }

        return total;
    }

    /// <summary>Marsaglia and Tsang's method (2000), for a shape from 1 up.</summary>
    private static double Gamma(double shape, ref RandomStream random)
    {
        var mode = shape - 1.0 / 3;
        while (true)
        {
            var normal = random.NextNormal();
            var cube = Pow(1 + normal / Sqrt(9 * mode), 3);
            if (cube > 0 && Log(random.NextUniform()) < normal * normal / 2 + mode * (1 - cube + Log(cube)))
            {
                return mode * cube;
            }
        }
    }
}
