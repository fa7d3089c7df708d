using ReleaseModels.Criteria;
using ReleaseModels.Keys;

namespace ReleaseActors.Input;

/// <summary>A criterion's <c>where</c>: the bugs that meet all its conditions get its name as a tag.</summary>
internal sealed record BugPick(string Tag, ImmutableArray<Condition> Conditions, Setting Setting)
{
    /// <summary>What people call such bugs: "Blocker or Critical".</summary>
    public string Words => string.Join(", ", Conditions.Select(
        where => (where.Excludes ? "not " : "") + string.Join(" or ", ValuesOf(where))));

    private static IEnumerable<string> ValuesOf(Condition where) => where.Values
        .Split(',', StringSplitOptions.TrimEntries)
        .Select(value => value.Length > 0 ? value : $"without {where.Column}");
}

/// <summary>What a command wants to know of each bug, beyond the day on which it was found.</summary>
/// <param name="Picks">The tags to give.</param>
/// <param name="By">The column whose values are each bug's groups.</param>
internal sealed record BugQuery(ImmutableArray<BugPick> Picks, string? By = null)
{
    /// <summary>The tag of the bugs whose severity says that they would stop a release.</summary>
    public const string Severe = "severe";

    /// <summary>Asks only which bugs are open and which severe, and refuses nothing.</summary>
    public static BugQuery OfSevere { get; } = new([]);

    public bool IsForCriteria => !ReferenceEquals(this, OfSevere);

    public static BugQuery OfCriteria(Settings settings, string? by)
    {
        var wheres = CriterionKeys.NamesIn(settings)
            .Select(name =>
                (Name: name, Setting: settings.Find($"{CriterionKeys.Table}.{name}.{CriterionKeys.Where}")));
        var picks = wheres.Where(one => one.Setting is not null).Select(one => PickOf(one.Name, one.Setting!));
        return new([.. picks], by);

        BugPick PickOf(string name, Setting setting) => settings.Items(setting.Key) is [_, ..] items
            ? new(name, [.. items.Select(item => Condition.Of(item, setting))], setting)
            : throw setting.Refuse("the list is empty", "Remove it, to count every bug.");
    }
}
