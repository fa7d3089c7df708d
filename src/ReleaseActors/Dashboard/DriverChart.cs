using ReleaseModels;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Dashboard;

/// <summary>
/// One bar of a <see cref="DriverChart"/>, with its <paramref name="Figure"/> and a smaller <paramref name="Detail"/>
/// beside it.
/// </summary>
internal sealed record DriverBar(string Label, double From, double To, string Figure, string Detail = "")
{
    public double Length => Math.Abs(To - From);

    public Estimate? Interval { get; init; }

    /// <summary>The part of a total Sobol index that the key causes alone.</summary>
    public double? Alone { get; init; }
}

/// <summary>
/// What moves a result, in one form for every design: bars on an axis from <paramref name="Least"/> to
/// <paramref name="Most"/>, the longest first.
/// </summary>
internal sealed record DriverChart(string Measure, double Least, double Most, ImmutableArray<DriverBar> Bars)
{
    /// <summary>
    /// What is left of an effect that cancels is rounding, at below this share of the result's range.
    /// </summary>
    private const double Rounding = 1e-9;

    /// <summary>Whether the bars are estimates, which more points make better.</summary>
    public bool Settles => Bars.Any(bar => bar.Interval is not null);

    /// <summary>Null if nothing can be ranked yet.</summary>
    public static DriverChart? Of(StudySummary summary, Result result) => summary.Of(result) switch
    {
        { Sobol.IsEmpty: false } output => Sobol(output),
        { Morris.IsEmpty: false } output => Morris(output),
        { Correlations.IsEmpty: false } output => Correlations(output),
        { FirstOrder.IsEmpty: false } output => FirstOrder(output),
        { Tornado.IsEmpty: false } output => Tornado(output),
        { Effects.IsEmpty: false } output => Effects(output),
        _ when summary.Design == "paired" =>
            Paired(summary, result == Results.ReleaseTime ? change => change.S : change => change.Q),
        _ => null,
    };

    /// <summary>An axis with both ends given is fixed; otherwise it grows to hold the bars.</summary>
    private static DriverChart? Chart(string measure, double[] axis, IEnumerable<DriverBar> bars)
    {
        ImmutableArray<DriverBar> known =
            [.. bars.Where(bar => double.IsFinite(bar.Length)).OrderByDescending(bar => bar.Length)];
        if (known.IsEmpty)
        {
            return null;
        }

        var ends = known.SelectMany(bar => (double[])[bar.From, bar.To, bar.Interval?.High ?? 0]);
        double[] reach = axis.Length == 2 ? axis : [.. axis, .. ends.Where(double.IsFinite)];
        var (least, most) = (reach.Min(), reach.Max());
        return new(measure, least, most > least ? most : least + 1, known);
    }

    private static DriverChart? Sobol(OutputSummary output)
    {
        var bars = output.Sobol.Select(index => Share(index.Key, index.Total) with { Alone = index.First.Value });
        return Chart("share of its variance, with 95% intervals: in total, and alone (solid)", [0, 1], bars);
    }

    private static DriverChart? Morris(OutputSummary output)
    {
        var bars = output.Morris.Select(effect =>
            Estimated(effect.Key, effect.MuStar, Figure.Of(effect.MuStar.Value, 3), reach => Figure.Of(reach, 2)));
        return Chart("Morris’s μ*: the effect of a move across a key’s range, with 95% intervals", [0], bars);
    }

    private static DriverChart? Correlations(OutputSummary output)
    {
        var bars = output.Correlations.Select(correlation => Share(correlation.Key, correlation.Rho));
        return Chart("rank correlations, with 95% intervals", [-1, 1], bars);
    }

    private static DriverChart? FirstOrder(OutputSummary output)
    {
        var bars = output.FirstOrder.Select(index => Share(index.Key, index.First));
        return Chart("share of its variance that each key explains, with 95% intervals", [0, 1], bars);
    }

    private static DriverChart? Tornado(OutputSummary output)
    {
        var own = double.IsNaN(output.Baseline) ? output.Mean : output.Baseline;
        string Range(TornadoRow row) => $"{Signed(row.Low - own, output)} to {Signed(row.High - own, output)}";
        var bars = output.Tornado.Select(row =>
            new DriverBar(row.Key, Math.Min(0, row.Low - own), Math.Max(0, row.High - own), Range(row)));
        return Chart($"the least and the most as each key moves alone, from {Figure.Of(own)}", [0], bars);
    }

    private static DriverChart? Effects(OutputSummary output)
    {
        DriverBar Bar(string label, double effect) => new(label, 0, effect, Figure.Of(Cleaned(effect, output), 3));
        var keys = output.Effects
            .Where(effect => effect.Means.Count(level => double.IsFinite(level.Mean)) > 1)
            .Select(effect => Bar(effect.Key, effect.Effect));
        var pairs = output.Interactions.Select(pair => Bar($"{pair.Key} × {pair.Other}", pair.Effect));
        return Chart("the change in its mean between a key’s values", [0], keys.Concat(pairs));
    }

    private static DriverChart? Paired(StudySummary summary, Func<Change, double> shareOf)
    {
        static string Shown(Varied value) => double.IsNaN(value.Number) ? value.Label : Figure.Of(value.Number);
        DriverBar Bar(Change change)
        {
            var share = shareOf(change);
            return new(string.Join(", ", change.Values.Select(Shown)), 0, share, $"{100 * share:+0.0#;-0.0#;0}%");
        }

        var listed = summary.Changes.Length;
        var which = listed < summary.Points.Done ? $"the first {Figure.Of(listed)} values" : "each value";
        var measure = $"its change from the plan as it stands, at {which} of {string.Join(", ", summary.Keys)}";
        return Chart(measure, [0], summary.Changes.Select(Bar));
    }

    /// <summary>To three places. The reach is rounded up, so that no estimate looks exact.</summary>
    private static DriverBar Share(string key, Estimate estimate)
    {
        var figure = $"{Math.Round(estimate.Value, 3) + 0.0:0.000}";
        return Estimated(key, estimate, figure, reach => $"{Math.Ceiling(1000 * reach) / 1000:0.000}");
    }

    /// <summary>An interval that is lopsided is given by its longer side.</summary>
    private static DriverBar Estimated(string key, Estimate estimate, string figure, Func<double, string> show)
    {
        var reach = Math.Max(estimate.High - estimate.Value, estimate.Value - estimate.Low);
        var detail = double.IsFinite(reach) ? $"± {show(reach)}" : "";
        return new(key, 0, estimate.Value, figure, detail) { Interval = estimate };
    }

    private static double Cleaned(double change, OutputSummary output) =>
        Math.Abs(change) < Rounding * (output.Max - output.Min) ? 0 : change;

    private static string Signed(double change, OutputSummary output) =>
        (Cleaned(change, output) > 0 ? "+" : "") + Figure.Of(Cleaned(change, output), 3);
}
