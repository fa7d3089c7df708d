namespace ReleaseModels.Risk;

/// <summary>How the actual cost may differ from its mean (Yang), if the growth curve is right.</summary>
public sealed record RiskFigures
{
    /// <summary>The percentages at which quantiles are given. The last also bounds the worst outcomes.</summary>
    internal static readonly ImmutableArray<int> Percents = [50, 80, 90, 95];

    internal RiskFigures()
    {
    }

    /// <summary>The cost's standard deviation.</summary>
    public double CostSd { get; internal init; }

    /// <summary>The chance that the cost is over its mean.</summary>
    public double OverExpected { get; internal init; }

    /// <summary>The chance that it is over its mean by more than the margin, if there is one.</summary>
    public double? OverMargin { get; internal init; }

    /// <summary>The chance that it is over the budget, if there is one.</summary>
    public double? OverBudget { get; internal init; }

    /// <summary>The least amount that the cost stays within, with a chance of 50, 80, 90 and 95 percent.</summary>
    public IReadOnlyDictionary<int, double> Quantiles { get; internal init; } = ImmutableDictionary<int, double>.Empty;

    /// <summary>The mean cost of the worst 5% of outcomes.</summary>
    public double WorstMean { get; internal init; } = double.NaN;

    /// <summary>The number of simulated runs; null if the figures are exact.</summary>
    public int? Runs { get; internal init; }

    /// <summary>The standard error of one of these chances: 0 if they are exact.</summary>
    public double StandardError(double chance) => Runs is { } runs ? Sqrt(chance * (1 - chance) / runs) : 0;

    internal static RiskFigures Of(in CostDistribution cost, RiskSettings settings, bool withQuantiles)
    {
        if (settings.Runs is { } runs)
        {
            return CostSimulation.Figures(cost, settings, runs);
        }

        var figures = new RiskFigures
        {
            CostSd = Sqrt(cost.Variance),
            OverExpected = cost.Exceeds(cost.Mean),
            OverMargin = settings.Margin is { } margin ? cost.Exceeds((1 + margin) * cost.Mean) : null,
            OverBudget = settings.Budget is { } budget ? cost.Exceeds(budget) : null,
        };
        if (!withQuantiles)
        {
            return figures;
        }

        var quantiles = new OrderedDictionary<int, double>();
        var search = new QuantileSearch(in cost, figures.OverExpected);
        foreach (var percent in Percents)
        {
            quantiles[percent] = search.Next(percent / 100.0);
        }

        var edge = quantiles[Percents[^1]];
        var worstMean = edge + cost.MeanExcess(edge) / (1 - Percents[^1] / 100.0);
        return figures with { Quantiles = new NumberTable<int>(quantiles), WorstMean = worstMean };
    }
}
