using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Trackers;
using ReleaseModels;
using ReleaseModels.Criteria;
using ReleaseModels.Keys;

namespace ReleaseActors.Input.Plans;

/// <summary>A criterion that <c>init</c> proposes. Only the team knows its limit.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Where">The bugs that it picks; null for all.</param>
/// <param name="Limit">The key of its limit.</param>
/// <param name="Most">The limit.</param>
/// <param name="Within">The span after the release, if it has one.</param>
internal sealed record CriteriaDraft(string Name, Condition? Where, string Limit, double Most, double? Within = null)
{
    private const string Word = "# placeholder";

    /// <summary>Whether the user gave the limit.</summary>
    public bool IsAgreed { get; init; }

    /// <summary>The remark on its line. It repeats the limit, so that changing that is enough.</summary>
    public string Remark => IsAgreed ? "" : $"{MarkOf(Most)}: set your limit, or delete this remark to accept it";

    public IEnumerable<(string Key, Value Value)> Keys =>
    [
        .. Where is null ? [] : new[] { (CriterionKeys.Where, (Value)new Value.Text($"{Where}")) },
        .. Within is { } span ? new[] { ("within", (Value)new Value.Number(span)) } : [],
        (Limit, new Value.Number(Most)),
    ];

    /// <summary>No severe bug open, where the export shows that; and few new ones after the release.</summary>
    public static List<CriteriaDraft> For(Reading reading, Condition? severe, bool hasShipDate)
    {
        var known = reading.Bugs?.Known ?? ClosingsKnown.Nothing;
        var within = reading.History.Timeline is null ? Placeholder.Warranty(reading.History.Data.End).Amount : 90;
        CriteriaDraft open = new("open", severe, "open_at_most", 0),
            later = new("escapes", severe, "new_at_most", 3, within);
        return known == ClosingsKnown.Dates || (known == ClosingsKnown.Status && !hasShipDate)
            ? [open, later]
            : [later];
    }

    /// <summary>The column of severities, or failing that of labels, that has severe values.</summary>
    public static Category? SeveritiesIn(Reading reading) => reading.Categories
        .Where(category => category.Column.Field == Field.Severity
            || (category.Column.Field == Field.Labels && category.Values.Any(Statuses.IsSevere)))
        .Where(category => category.Values.Any(value => value.Length > 0))
        .MinBy(category => (!category.Values.Any(Statuses.IsSevere),
            !category.Column.Key.Contains("sever", StringComparison.Ordinal)));

    public static Condition? SevereIn(Category? severities) =>
        severities?.Values.Where(Statuses.IsSevere).ToList() is [_, ..] values ? severities.Only(values) : null;

    /// <summary>Warns of the criteria whose marked limits nobody has changed.</summary>
    public static IEnumerable<Warning> Warn(IEnumerable<PlanLine> written, Settings settings)
    {
        var left = written
            .Where(line => Settings.IsUnder(line.Setting.Key, CriterionKeys.Table) && line.IsInForce(settings))
            .Where(line => line.Setting is { Value: Value.Number { Amount: var most }, Key: var key }
                && key.EndsWith("_at_most", StringComparison.Ordinal)
                && line.Text.Contains(MarkOf(most), StringComparison.Ordinal))
            .Select(line => line.Setting.Key)
            .ToList();
        var cure = $"Put your own limits in {settings.Source}, or delete the remarks to accept these.";
        return left.Count == 0
            ? []
            : [new(CheckAnswer.Placeholders, $"Still placeholders: {string.Join(", ", left)}. {cure}")];
    }

    private static string MarkOf(double most) => $"{Word} ({Figure.Exact(most)})";
}
