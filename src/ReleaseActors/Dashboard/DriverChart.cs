using ReleaseModels;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Dashboard;

/// <summary>One bar of a <see cref="DriverChart"/>, with its <paramref name="Figure"/> and a smaller <paramref name="Detail"/> beside it.</summary>
internal sealed record DriverBar(string Label, double From, double To, string Figure, string Detail = "")
{
    public Estimate? Interval { get; init; }

    /// <summary>The part of a total Sobol index that the key causes alone.</summary>
    public double? Alone { get; init; }
}

/// <summary>What moves a result, in one form for every design: bars on an axis from <paramref name="Least"/> to <paramref name="Most"/>, the longest first.</summary>
internal sealed record DriverChart(string Measure, double Least, double Most, ImmutableArray<DriverBar> Bars)
{
    /// <summary>What is left of an effect that cancels is rounding, at below this share of the result's range.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Whether the bars are estimates, which more points make better.</summary>
    public bool Settles => Bars.Any(bar => bar.Interval is not null);

    /// <summary>Null if nothing can be ranked yet.</summary>
    public static DriverChart? Of(StudySummary summary, int column) => summary.Outputs[column] switch
    {
        { Sobol.IsEmpty: false } output => Chart("share of its variance, with 95% intervals: in total, and alone (solid)", [0, 1], Sobol(output)),
        { Morris.IsEmpty: false } output => Chart("Morris’s μ*: the effect of a move across a key’s range, with 95% intervals", [0], output.Morris.Select(Morris)),
        { Correlations.IsEmpty: false } output => Chart("rank correlations, with 95% intervals", [-1, 1], output.Correlations.Select(key => Estimated(key.Key, key.Rho, Share))),
        { Tornado.IsEmpty: false } output => Tornado(output),
        { Effects.IsEmpty: false } output => Chart("the change in its mean between a key’s values", [0], Effects(output)),
        _ when summary.Design == "paired" => Chart("each point’s change from the plan as it stands", [0], summary.Changes.Select(change => Paired(change, column == 0 ? change.S : change.Q))),
        _ => null,
    };

    /// <summary>An axis with both ends given is fixed; otherwise it grows to hold the bars.</summary>
    private static DriverChart? Chart(string measure, double[] axis, IEnumerable<DriverBar> bars)
    {
        ImmutableArray<DriverBar> known = [.. bars.Where(bar => double.IsFinite(bar.To - bar.From)).OrderByDescending(bar => Math.Abs(bar.To - bar.From))];
        double[] reach = axis.Length == 2 ? axis : [.. axis, .. known.SelectMany(bar => (double[])[bar.From, bar.To, bar.Interval?.High ?? 0]).Where(double.IsFinite)];
        return known.IsEmpty ? null : new(measure, reach.Min(), reach.Max() > reach.Min() ? reach.Max() : reach.Min() + 1, known);
    }

    private static IEnumerable<DriverBar> Sobol(OutputSummary output) =>
        output.Sobol.Select(index => Estimated(index.Key, index.Total, Share) with { Alone = index.First.Value });

    private static DriverBar Morris(MorrisEffect effect) => Estimated(effect.Key, effect.MuStar, value => Figure.Of(value, 3));

    private static DriverChart? Tornado(OutputSummary output)
    {
        var own = double.IsNaN(output.Baseline) ? output.Mean : output.Baseline;
        var bars = output.Tornado.Select(row => new DriverBar(row.Key, Math.Min(0, row.Low - own), Math.Max(0, row.High - own), Signed(row.Low - own, output), $"to {Signed(row.High - own, output)}"));
        return Chart($"the least and the most as each key moves alone, from {Figure.Of(own)}", [0], bars);
    }

    private static IEnumerable<DriverBar> Effects(OutputSummary output) =>
        output.Effects.Where(effect => effect.Means.Count(level => double.IsFinite(level.Mean)) > 1).Select(effect => (Label: effect.Key, effect.Effect))
            .Concat(output.Interactions.Select(pair => (Label: $"{pair.Key} × {pair.Other}", pair.Effect)))
            .Select(row => new DriverBar(row.Label, 0, row.Effect, Figure.Of(Cleaned(row.Effect, output), 3)));

    private static DriverBar Paired(Change change, double share) =>
        new(string.Join(", ", change.Values.Select(value => $"{value.Key} = {(double.IsNaN(value.Number) ? value.Label : Figure.Of(value.Number))}")), 0, share, $"{100 * share:+0.0#;-0.0#;0}%");

    private static DriverBar Estimated(string key, Estimate estimate, Func<double, string> show) =>
        new(key, 0, estimate.Value, show(estimate.Value), double.IsFinite(estimate.High - estimate.Low) ? $"± {show((estimate.High - estimate.Low) / 2)}" : "") { Interval = estimate };

    private static string Share(double value) => $"{Math.Round(value, 3) + 0.0:0.000}";

    private static double Cleaned(double change, OutputSummary output) => Math.Abs(change) < Rounding * (output.Max - output.Min) ? 0 : change;

    private static string Signed(double change, OutputSummary output) => (Cleaned(change, output) > 0 ? "+" : "") + Figure.Of(Cleaned(change, output), 3);
}
