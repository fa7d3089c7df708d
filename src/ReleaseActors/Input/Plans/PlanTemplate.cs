using System.Text;
using ReleaseModels.Keys;

namespace ReleaseActors.Input.Plans;

/// <summary>The commented plan that <c>init</c> writes: the settings it has, and the commonest others as lines to switch on.</summary>
internal static class PlanTemplate
{
    private const int RemarkColumn = 34;
    private const int CommentWidth = 110;

    /// <summary>A key, a value to show if it is not set, and what it means, with <c>{0}</c> for the unit of time.</summary>
    private static readonly (string Key, string Example, string Remark)[] Suggestions =
    [
        ("growth.model", "\"goel-okumoto\"", "the default, \"best\", picks the curve that fits best; `release-actors fit` ranks them"),
        ("cost.field_fix.warranty", "90", "count the faults found for this many {0}s after release; by default, for ever"),
        ("cost.setup", "5000", "paid once, whenever you release"),
        ("cost.delay.deadline", "120", "when the release is due"),
        ("cost.delay.rate", "500", "the cost of each {0} past that deadline"),
        ("reliability.mission", "1", "reliability is the chance of no failure in this many {0}s after release"),
        ("risk.margin", "0.2", "report the chance that the cost is 20% over its mean"),
        ("goal.min_reliability", "0.9", "release no sooner than this is reached; needs [reliability]"),
        ("goal.step", "1", "release only after whole {0}s"),
        ("goal.latest", "200", "release no later than this"),
    ];

    private static readonly string[] Sections = ["data", "growth", "cost", "reliability", "risk", "goal"];

    public static string Write(Settings settings, IReadOnlyCollection<Placeholder> placeholders, Reading reading)
    {
        var unit = UnitOf(reading);
        var text = new StringBuilder();
        Comment(text, "When should we stop testing and release? Run `release-actors plan` on this file.");
        Comment(text, $"Costs are in any one currency. Times are in {(reading.History.Unit is null ? "the data's own unit" : unit + "s")} since testing began"
            + (reading.History.Timeline is { } timeline ? $" on {timeline.FirstDay:O}; a deadline, earliest or latest may also be a date." : "."));
        foreach (var section in Sections.Union(settings.All.Select(setting => setting.Key.Split('.')[0])))
        {
            // A [reliability] or [risk] section changes the plan by being there.
            text.Append(settings.Has(section) || section is "growth" or "goal" ? "\n" : "\n# ").Append($"[{KeyOf(section)}]\n");
            Comment(text, section == "data" ? reading.Description : "");
            foreach (var setting in settings.Under(section))
            {
                var cost = Placeholder.All.FirstOrDefault(cost => cost.Key == setting.Key);
                var remark = cost is null ? "" : placeholders.Contains(cost) ? $"{Placeholder.Mark}: {cost.Meaning}" : $"# {cost.Meaning}";
                Line(text, $"{KeyOf(setting.Key[(section.Length + 1)..])} = {ValueOf(setting.Value)}", string.Format(remark, unit));
            }

            foreach (var (key, example, remark) in Suggestions.Where(suggestion => Settings.IsUnder(suggestion.Key, section) && !settings.Has(suggestion.Key)))
            {
                Line(text, $"# {key[(section.Length + 1)..]} = {example}", "# "
                    + string.Format(remark.Replace("{0}s", reading.History.Unit is null ? "units of time" : "{0}s"), unit));
            }
        }

        return text.ToString();
    }

    public static string UnitOf(Reading reading) => reading.History.Unit ?? "unit of time";

    private static void Line(StringBuilder text, string code, string remark) =>
        text.Append(remark.Length == 0 ? code : $"{code.PadRight(RemarkColumn)} {remark}").Append('\n');

    private static void Comment(StringBuilder text, string prose)
    {
        var line = "#";
        foreach (var word in string.Concat(prose.Select(c => char.IsControl(c) ? ' ' : c)).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            text.Append(line.Length + word.Length > CommentWidth ? line + "\n" : "");
            line = (line.Length + word.Length > CommentWidth ? "# " : line + " ") + word;
        }

        text.Append(line == "#" ? "" : line + "\n");
    }

    private static string KeyOf(string key) =>
        string.Join('.', key.Split('.').Select(part => part.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? part : Quoted(part)));

    private static string ValueOf(Value value) => value switch
    {
        Value.Text text => Quoted(text.Content),
        Value.List list => $"[{string.Join(", ", list.Items.Select(ValueOf))}]",
        Value.Number { Amount: var amount } when !double.IsFinite(amount) => double.IsNaN(amount) ? "nan" : amount > 0 ? "inf" : "-inf",
        _ => value.ToString(),
    };

    private static string Quoted(string text) => $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}"))}\"";
}
