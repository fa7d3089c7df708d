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
        { Correlations.IsEmpty: false } output => Chart("rank correlations, with 95% intervals", [-1, 1], output.Correlations.Select(key => Share(key.Key, key.Rho))),
        { Tornado.IsEmpty: false } output => Tornado(output),
        { Effects.IsEmpty: false } output => Chart("the change in its mean between a key’s values", [0], Effects(output)),
        _ when summary.Design == "paired" => Paired(summary, column == 0 ? change => change.S : change => change.Q),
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
        output.Sobol.Select(index => Share(index.Key, index.Total) with { Alone = index.First.Value });

    private static DriverBar Morris(MorrisEffect effect) => Estimated(effect.Key, effect.MuStar, Figure.Of(effect.MuStar.Value, 3), reach => Figure.Of(reach, 2));

    private static DriverChart? Tornado(OutputSummary output)
    {
        var own = double.IsNaN(output.Baseline) ? output.Mean : output.Baseline;
        string Range(TornadoRow row) => $"{Signed(row.Low - own, output)} to {Signed(row.High - own, output)}";
        var bars = output.Tornado.Select(row => new DriverBar(row.Key, Math.Min(0, row.Low - own), Math.Max(0, row.High - own), Range(row)));
        return Chart($"the least and the most as each key moves alone, from {Figure.Of(own)}", [0], bars);
    }

    private static IEnumerable<DriverBar> Effects(OutputSummary output) =>
        output.Effects.Where(effect => effect.Means.Count(level => double.IsFinite(level.Mean)) > 1).Select(effect => (Label: effect.Key, effect.Effect))
            .Concat(output.Interactions.Select(pair => (Label: $"{pair.Key} × {pair.Other}", pair.Effect)))
            .Select(row => new DriverBar(row.Label, 0, row.Effect, Figure.Of(Cleaned(row.Effect, output), 3)));

    private static DriverChart? Paired(StudySummary summary, Func<Change, double> shareOf)
    {
        static string Label(Change change) => string.Join(", ", change.Values.Select(value => double.IsNaN(value.Number) ? value.Label : Figure.Of(value.Number)));
        var which = summary.Changes.Length < summary.Points.Done ? $"the first {Figure.Of(summary.Changes.Length)} values" : "each value";
        var bars = summary.Changes.Select(change => new DriverBar(Label(change), 0, shareOf(change), $"{100 * shareOf(change):+0.0#;-0.0#;0}%"));
        return Chart($"its change from the plan as it stands, at {which} of {string.Join(", ", summary.Keys)}", [0], bars);
    }

    /// <summary>To three places. The reach is rounded up, so that no estimate looks exact.</summary>
    private static DriverBar Share(string key, Estimate estimate) =>
        Estimated(key, estimate, $"{Math.Round(estimate.Value, 3) + 0.0:0.000}", reach => $"{Math.Ceiling(1000 * reach) / 1000:0.000}");

    /// <summary>An interval that is lopsided is given by its longer side.</summary>
    private static DriverBar Estimated(string key, Estimate estimate, string figure, Func<double, string> show)
    {
        var reach = Math.Max(estimate.High - estimate.Value, estimate.Value - estimate.Low);
        return new(key, 0, estimate.Value, figure, double.IsFinite(reach) ? $"± {show(reach)}" : "") { Interval = estimate };
    }

    private static double Cleaned(double change, OutputSummary output) => Math.Abs(change) < Rounding * (output.Max - output.Min) ? 0 : change;

    private static string Signed(double change, OutputSummary output) => (Cleaned(change, output) > 0 ? "+" : "") + Figure.Of(Cleaned(change, output), 3);
}
