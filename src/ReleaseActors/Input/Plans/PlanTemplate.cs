using System.Text;
using ReleaseModels.Costs;
using ReleaseModels.Criteria;
using ReleaseModels.Keys;
using ReleaseModels.Solving;

namespace ReleaseActors.Input.Plans;

/// <summary>
/// The commented plan that <c>init</c> writes: the settings it has, and the commonest others as lines to switch on.
/// </summary>
/// <param name="settings">What it sets.</param>
/// <param name="placeholders">Those of them that are made up.</param>
/// <param name="criteria">The exit criteria that are not among them.</param>
/// <param name="choseModel">Whether the model is <c>init</c>'s choice, and not the user's.</param>
/// <param name="reading">The data.</param>
internal sealed class PlanTemplate(
    Settings settings,
    IReadOnlyCollection<Placeholder> placeholders,
    IReadOnlyList<CriteriaDraft> criteria,
    bool choseModel,
    Reading reading)
{
    private const int RemarkColumn = 34;
    private const int CommentWidth = 110;

    /// <summary>Keys to switch on, each with an example value and its meaning.</summary>
    private static readonly Placeholder[] Suggestions =
    [
        new("check.confidence", 0.8, "the chance that each criterion needs"),
        new("cost.field_fix.warranty", 90, "count the faults found for this many {1} after release; else, for ever"),
        new("cost.setup", 5000, "paid once, whenever you release"),
        new("cost.delay.deadline", 120, "when the release is due"),
        new("cost.delay.rate", 500, "the cost of each {0} past that deadline"),
        new("reliability.mission", 1, "reliability is the chance of no failure in this many {1} after release"),
        new("risk.margin", 0.2, "report the chance that the cost is 20% over its mean"),
        new("goal.min_reliability", 0.9, "release no sooner than this is reached; needs [reliability]"),
        new("goal.step", 1, "release only after whole {1}"),
        new("goal.latest", 200, "release no later than this"),
    ];

    private static readonly string[] Sections =
        ["data", CheckKeys.Table, CriterionKeys.Table, "growth", "cost", "reliability", "risk", "goal"];

    private readonly StringBuilder text = new();
    private readonly string? unit = reading.History.Unit;

    public string Write()
    {
        var began = reading.History.Timeline is { } timeline
            ? $"began on {timeline.FirstDay:O}; a deadline, earliest or latest may also be a date"
            : "began";
        var units = unit is null ? "the data's own unit" : $"{unit}s";
        Comment("When should we stop testing and release? Run `release-actors check` on this file for a go or no-go, "
            + "or `release-actors plan` for the cheapest date.");
        Comment($"Costs are in any one currency. Times are in {units} since testing {began}.");
        foreach (var section in Sections.Union(settings.All.Select(setting => setting.Key.Split('.')[0])))
        {
            WriteSection(section);
        }

        if (!reading.History.Covariates.IsEmpty && !settings.Has(CovariateKeys.Planned))
        {
            WritePlannedEffort();
        }

        return text.ToString();
    }

    private static string KeyOf(string key) => string.Join('.', key.Split('.').Select(part =>
        part.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? part : Quoted(part)));

    private static string ValueOf(Value value) => value switch
    {
        Value.Text word => Quoted(word.Content),
        Value.List list => $"[{string.Join(", ", list.Items.Select(ValueOf))}]",
        Value.Number { Amount: double.NaN } => "nan",
        Value.Number { Amount: var amount } when double.IsInfinity(amount) => amount > 0 ? "inf" : "-inf",
        _ => value.ToString(),
    };

    private static string Quoted(string word)
    {
        var escaped = word.Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}");
        return $"\"{string.Concat(escaped)}\"";
    }

    private void WriteSection(string section)
    {
        // A [reliability] or [risk] section changes the plan by being there.
        var isOn = settings.Has(section) || section is "growth" or "goal" or CheckKeys.Table or CriterionKeys.Table;
        text.Append(isOn ? "\n" : "\n# ").Append($"[{KeyOf(section)}]\n");
        Comment(section == "data" ? reading.Description : "");
        foreach (var setting in settings.Under(section))
        {
            Line($"{KeyOf(setting.Key[(section.Length + 1)..])} = {ValueOf(setting.Value)}", Remark(setting.Key));
        }

        if (section == "data")
        {
            WriteCalendar();
        }

        if (section == CheckKeys.Table && !settings.Has(ExitCriteria.ShipKey.Name))
        {
            var example = reading.Days?.AsOf.AddDays(28).ToString("O")
                ?? $"{Math.Ceiling(1.2 * reading.History.Data.End)}";
            Line($"# ship = {example}", "# the default is the end of the data");
        }

        foreach (var criterion in criteria.Where(_ => section == CriterionKeys.Table))
        {
            var keys = criterion.Keys.Select(key => $"{key.Key} = {ValueOf(key.Value)}");
            Line($"{criterion.Name} = {{ {string.Join(", ", keys)} }}", criterion.Remark);
        }

        if (section == CriterionKeys.Table)
        {
            Line("# mtbf = { mtbf_at_least = 100 }", "# a demonstrated mean time between failures");
        }

        if (section == "growth" && !settings.Has(GrowthKeys.Model))
        {
            Line("# model = \"goel-okumoto\"", "# the default, \"best\", is the curve that `fit` ranks first");
        }

        foreach (var idea in Suggestions.Where(idea => Settings.IsUnder(idea.Key, section) && !IsSettled(idea.Key)))
        {
            Line($"# {idea.Key[(section.Length + 1)..]} = {idea.Amount}", $"# {idea.MeaningIn(unit)}");
        }
    }

    private void WriteCalendar()
    {
        if (reading.History.Timeline is not null && !settings.Has("data.unit"))
        {
            Line($"unit = {Quoted(unit!)}", "# what this plan's numbers are in; plan warns if the data's unit changes");
        }

        foreach (var (when, options) in reading.Offers.SelectMany(offer => offer.Suggestions))
        {
            Line($"# {options[0].Name} = {Quoted(options[0].Value)}", $"# {when.ToLowerInvariant()}");
        }
    }

    private void WritePlannedEffort()
    {
        text.Append($"\n[{CovariateKeys.Planned}]\n");
        Comment("What will be done in each coming interval: an amount, or a list whose last amount goes on.");
        foreach (var covariate in reading.History.Covariates)
        {
            Line($"# {KeyOf(covariate.Name)} = {covariate.Mean:G3}", "# the default: its mean so far");
        }
    }

    private bool IsSettled(string key) =>
        key == FieldFixCost.WarrantyKey.Name ? Placeholder.HasHorizon(settings) : settings.Has(key);

    private string Remark(string key)
    {
        if (key == GrowthKeys.Model && choseModel)
        {
            return $"{InitChoices.ModelMark}: learned from real projects; \"best\" would fit a curve";
        }

        Placeholder[] explained = [.. Placeholder.Costs, Placeholder.Warranty(0)];
        return placeholders.FirstOrDefault(made => made.Key == key) is { } made ? $"{made.Mark}: {made.MeaningIn(unit)}"
            : Array.Find(explained, known => known.Key == key) is { } known ? $"# {known.MeaningIn(unit)}"
            : "";
    }

    private void Line(string code, string remark) =>
        text.Append(remark.Length == 0 ? code : $"{code.PadRight(RemarkColumn)} {remark}").Append('\n');

    private void Comment(string prose)
    {
        var line = "#";
        var printable = string.Concat(prose.Select(c => char.IsControl(c) ? ' ' : c));
        foreach (var word in printable.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var isFull = line.Length + word.Length > CommentWidth;
            text.Append(isFull ? line + "\n" : "");
            line = (isFull ? "# " : line + " ") + word;
        }

        text.Append(line == "#" ? "" : line + "\n");
    }
}
