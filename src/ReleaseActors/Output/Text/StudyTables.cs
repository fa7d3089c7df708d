using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Data;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Output.Text;

/// <summary>A table with a title, a note on what it holds, and an <c>l</c> or an <c>r</c> for each column.</summary>
internal sealed record StudyTable(string Title, string Note, string Alignment, List<string[]> Rows);

/// <summary>The tables that the terminal and the report share. The first row of each is its head.</summary>
internal sealed class StudyTables(StudySummary summary, History? history)
{
    /// <summary>The rest of a longer list of points is in the export.</summary>
    public const int MostChanges = 60;

    private const int MostChoices = 6;

    private bool IsListed => summary.Design is "grid" or "one-at-a-time" or "paired";

    /// <summary>A key's value: a number to so many digits, or else its text.</summary>
    public static string Level(string label, int digits = 6) =>
        double.TryParse(label, out var number) ? Figure.Of(number, digits) : Terminal.Plain(label);

    public StudyTable? Inputs()
    {
        string[] head = IsListed
            ? ["key", "varies by", "from", "to", ""]
            : ["key", "drawn from", "2.5%", "median", "97.5%", ""];
        var note = IsListed ? "each key's range" : "each key's own range, in its own units";
        return summary.Inputs.IsEmpty
            ? null
            : new("Inputs", note, IsListed ? "llrrl" : "llrrrl", [head, .. summary.Inputs.Select(InputRow)]);
    }

    public StudyTable Outputs()
    {
        // Morris's levels, a short list or a handful of draws say nothing of the tails.
        (string Name, double Share)[] quantiles =
            summary.ShowsChances || (IsListed && summary.Points.Ok > MostChanges)
                ? [("2.5%", 0.025), ("median", 0.5), ("97.5%", 0.975)]
                : [];
        string[] head = ["result", "mean", "sd", "min", .. quantiles.Select(quantile => quantile.Name), "max"];
        string[] Row(OutputSummary output)
        {
            var middle = quantiles.Select(quantile => output.QuantileAt(quantile.Share));
            double[] figures = [output.Mean, output.Sd, output.Min, .. middle, output.Max];
            return output.Varies
                ? [output.Name, .. figures.Select(value => Figure.Of(value))]
                : [output.Name, Figure.Of(output.Mean), "constant"];
        }

        var note = summary.Design == "morris" ? "over the design's levels, which leave out the tails"
            : summary.Decision is null ? "over the points that have an answer"
            : "had each point been known, and released at its own best date";
        var rows = summary.Outputs.Where(output => output.Count > 0).Select(Row);
        return new("Results", note, "l" + new string('r', head.Length - 1), [head, .. rows]);
    }

    public StudyTable? Failures()
    {
        string[] head = ["status", "key", "where it is", "fail there", "elsewhere", "of all failures"];
        string[] Row(FailureCause cause) =>
        [
            cause.Status.Name(),
            cause.Key,
            string.Join(" or ", cause.Ranges.Select(range => Span(cause.Key, range)))
                + Terminal.Plain(string.Join(" or ", cause.Names)),
            Figure.Percent(cause.RateInside),
            Figure.Percent(cause.RateOutside),
            Figure.Percent(cause.ShareOfFailures),
        ];
        const string Note = "the values at which each key fails most, the strongest first";
        return summary.Failures.IsEmpty
            ? null
            : new("Why points fail", Note, "lllrrr", [head, .. summary.Failures.Select(Row)]);
    }

    /// <param name="showTime">A release time as text.</param>
    public StudyTable? Changes(Func<double, string> showTime)
    {
        var (time, cost) = (summary.Of(Results.ReleaseTime).Baseline, summary.Of(Results.ExpectedCost).Baseline);
        var note = double.IsNaN(time)
            ? "the plan as it stands has no answer"
            : $"S and Q are changes from the plan's own time, {showTime(time)}, and cost, {Figure.Of(cost)}";
        var alone = summary.Design == "one-at-a-time";
        string[] head = [.. alone ? ["key", "value"] : summary.Keys, "release time", "S", "expected cost", "Q"];
        string[] Ends(Change change) => change.Status == PointStatus.Ok
            ? [showTime(change.ReleaseTime), Signed(change.S), Figure.Of(change.ExpectedCost), Signed(change.Q)]
            : [change.Status.Name()];
        string[] Row(Change change) =>
            [.. alone ? [change.Values[0].Key] : (string[])[], .. change.Values.Select(Shown), .. Ends(change)];
        var rows = summary.Changes.Take(MostChanges).Select(Row);
        return summary.Changes.IsEmpty
            ? null
            : new("Each point", note, new string('l', head.Length - 4) + "rrrr", [head, .. rows]);
    }

    private static string Signed(double share) => double.IsFinite(share) ? $"{100 * share:+0.0#;-0.0#;0}%" : "";

    private static string Shown(Varied value) =>
        Level(value.Label) + (value.Fraction is 0 or double.NaN ? "" : $" ({100 * value.Fraction:+0.#;-0.#}%)");

    private static string Shown(Chance choice) =>
        Level(choice.Label) + (double.IsNaN(choice.Share) ? "" : $" ({Figure.Percent(choice.Share)})");

    private string[] InputRow(InputRange input)
    {
        double[] figures = IsListed ? [input.Low, input.High] : [input.Low, input.Median, input.High];
        var unshown = input.Choices.Length - MostChoices;
        var choices = string.Join(", ", input.Choices.Take(MostChoices).Select(Shown));
        return
        [
            input.Key,
            input.Form,
            .. figures.Select(value => double.IsNaN(value) ? "" : ValueOf(input.Key, value)),
            unshown > 0 ? $"{choices} and {unshown} more" : choices,
        ];
    }

    private string Span(string key, ValueRange range) =>
        range.From == range.To ? ValueOf(key, range.From) : $"{ValueOf(key, range.From)} to {ValueOf(key, range.To)}";

    private string ValueOf(string key, double value) =>
        summary.Inputs.Any(input => input.Key == key && input.IsDated)
            ? new TimeWords(history).Brief(value)
            : Figure.Of(value);
}
