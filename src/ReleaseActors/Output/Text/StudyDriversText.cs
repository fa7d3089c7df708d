using ReleaseModels;
using ReleaseModels.Data;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Output.Text;

/// <summary>The keys that matter, as tables with bars: the strongest first, and those that are unknown last.</summary>
internal static class StudyDriversText
{
    private const int BarWidth = 20, MostPairs = 5;

    private const string Unknown = "unknown";

    /// <summary>What moves one result. Null if the design ranks no keys, or the result does not vary.</summary>
    public static StudyTable? Of(OutputSummary output, string title) =>
        !output.Sobol.IsEmpty ? Sobol(output, title)
        : !output.Morris.IsEmpty ? Morris(output, title)
        : !output.FirstOrder.IsEmpty ? FirstOrder(output, title)
        : !output.Correlations.IsEmpty ? Correlations(output, title)
        : !output.Tornado.IsEmpty ? Tornado(output, title)
        : !output.Effects.IsEmpty ? Effects(output, title)
        : null;

    public static StudyTable? Worths(StudyDecision decision, History? history)
    {
        var words = new StudyDecisionWords(decision, history);
        var all = words.WorthOfAll;
        var longest = words.Money(all.Value) == "0" ? double.NaN : all.Value;
        string[] Row(KeyWorth key) => [key.Key, Bar(key.Worth.Value / longest), .. Cells(key.Worth, words.Money)];
        const string Note = "the mean saving from knowing it before choosing the date, with 95% intervals";
        var rows = words.Keys.Append(new("everything", all)).Select(Row);
        return double.IsNaN(all.Value) ? null : new("What is worth finding out", Note, "llrl", [.. rows]);
    }

    private static StudyTable Sobol(OutputSummary output, string title)
    {
        string[] KeyRow(SobolIndex index) =>
            [index.Key, Bar(index.Total.Value), .. Cells(index.Total, Share), .. Cells(index.First, Share)];
        string[] PairRow(SobolPair pair) =>
            [$"{pair.Key} × {pair.Other}", Bar(pair.Second.Value), "", "", .. Cells(pair.Second, Share)];
        var keys = output.Sobol.OrderByDescending(index => index.Total.Value).Select(KeyRow);
        var pairs = output.SobolPairs.OrderByDescending(pair => pair.Second.Value).Take(MostPairs).Select(PairRow);
        string[] head = ["", "", "total", "", "alone", ""];
        return new(title, "shares of its variance, with 95% intervals", "llrlrl", [head, .. keys, .. pairs]);
    }

    private static StudyTable Morris(OutputSummary output, string title)
    {
        var largest = output.Morris.Max(effect => effect.MuStar.Value);
        static string Size(double value) => double.IsNaN(value) ? "" : Figure.Of(value, 3);
        string[] Row(MorrisEffect key) =>
            [key.Key, Bar(key.MuStar.Value / largest), .. Cells(key.MuStar, Size), Size(key.Mu), Size(key.Sigma)];
        var rows = output.Morris.OrderByDescending(effect => effect.MuStar.Value).Select(Row);
        const string Note = "Morris's effects of a move across a key's whole range, with 95% intervals";
        return new(title, Note, "llrlrr", [["", "", "μ*", "", "μ", "σ"], .. rows]);
    }

    private static StudyTable FirstOrder(OutputSummary output, string title)
    {
        string[] Ranked(string key) =>
            output.Correlations.FirstOrDefault(own => own.Key == key) is { Rho: { Value: not double.NaN } rho }
                ? Cells(rho, Share)
                : [];
        string[] Row(FirstOrderIndex index) =>
            [index.Key, Bar(index.First.Value), .. Cells(index.First, Share), .. Ranked(index.Key)];
        var rows = output.FirstOrder.OrderByDescending(index => index.First.Value).Select(Row);
        string[] head = ["", "", "share", "", output.Correlations.IsEmpty ? "" : "rank correlation"];
        const string Note = "the share of its variance that each key explains, with 95% intervals";
        return new(title, Note, "llrlrl", [head, .. rows]);
    }

    private static StudyTable Correlations(OutputSummary output, string title)
    {
        static string[] Row(RankCorrelation key) => [key.Key, Bar(Math.Abs(key.Rho.Value)), .. Cells(key.Rho, Share)];
        var rows = output.Correlations.OrderByDescending(key => Math.Abs(key.Rho.Value)).Select(Row);
        return new(title, "rank correlations, with 95% intervals", "llrl", [.. rows]);
    }

    private static StudyTable Tornado(OutputSummary output, string title)
    {
        var centre = output.Centre;
        var reach = Math.Max(output.Max - centre, centre - output.Min);
        string Wing(double distance) => distance > 0 ? new('█', (int)Math.Round(distance / reach * BarWidth / 2)) : "";
        string[] Ends(TornadoRow row) => double.IsNaN(row.Low)
            ? [Unknown]
            : [Figure.Of(row.Low), $"at {Level(row.LowAt)}", Figure.Of(row.High), $"at {Level(row.HighAt)}"];
        string[] Row(TornadoRow row) =>
            [row.Key, $"{Wing(centre - row.Low),BarWidth / 2}│{Wing(row.High - centre)}", .. Ends(row)];
        var note = $"the least and the most as each key moves alone, either side of {Figure.Of(centre)}";
        return new(title, note, "llrlrl", [.. output.Tornado.OrderByDescending(output.SpanOf).Select(Row)]);
    }

    private static StudyTable Effects(OutputSummary output, string title)
    {
        var largest = output.Effects.Select(key => key.Effect)
            .Concat(output.Interactions.Select(pair => pair.Effect))
            .Max(Math.Abs);

        // What is left of an effect that cancels is rounding.
        string Size(double effect) =>
            double.IsNaN(effect) ? Unknown : Figure.Of(Math.Abs(effect) < 1e-9 * largest ? 0 : effect);
        string[] Row(string name, double effect, string between) =>
            [name, Bar(Math.Abs(effect) / largest), Size(effect), between];
        var keys = output.Effects.OrderByDescending(key => Math.Abs(key.Effect))
            .Select(key => Row(key.Key, key.Effect, Between(key)));
        var pairs = output.Interactions.OrderByDescending(pair => Math.Abs(pair.Effect)).Take(MostPairs)
            .Select(pair => Row($"{pair.Key} × {pair.Other}", pair.Effect, ""));
        return new(title, "the change in its mean between a key's values", "llrl", [.. keys, .. pairs]);
    }

    private static string Between(GridEffect effect)
    {
        var ends = effect.Means.Length == 2
            ? effect.Means
            : [.. effect.Means.Where(mean => double.IsFinite(mean.Mean)).OrderBy(mean => mean.Mean)];
        return ends is [var first, .., var last] ? $"from {Level(first.Level)} to {Level(last.Level)}" : "";
    }

    private static string Level(string label) => StudyTables.Level(label);

    private static string Share(double value) => $"{Math.Round(value, 3) + 0.0:0.000}";

    private static string[] Cells(Estimate estimate, Func<double, string> show) =>
    [
        double.IsNaN(estimate.Value) ? Unknown : show(estimate.Value),
        double.IsFinite(estimate.Low) ? $"({show(estimate.Low)} to {show(estimate.High)})" : "",
    ];

    private static string Bar(double share)
    {
        var length = double.IsFinite(share) ? (int)Math.Round(Math.Clamp(share, 0, 1) * BarWidth) : 0;
        return new string('█', length).PadRight(BarWidth, '·');
    }
}
