using ReleaseModels.Data;
using ReleaseModels.Keys;

namespace ReleaseModels.Criteria;

/// <summary>The keys of one table inside <c>[criteria]</c>.</summary>
internal sealed class CriterionKeys(string name, Binder binder, Timeline? timeline, double today)
{
    public const string Table = "criteria", Where = "where";

    private const string Confidence = "confidence";

    private const string Example = "such as blockers = { where = \"Priority=Blocker\", open_at_most = 0 }";

    /// <summary>More would not fit a meeting, and each slows the simulation.</summary>
    private const int MostCriteria = 50;

    public string Name => name;

    /// <summary>The names of a plan's criteria, in order.</summary>
    public static List<string> NamesIn(Settings settings)
    {
        var names = settings.Under(Table).Select(NameOf).Distinct().ToList();
        return names.Count switch
        {
            0 => throw settings.Refuse(
                Table, "the plan has no exit criteria", $"Add a [criteria] section, with a line {Example}."),
            > MostCriteria =>
                throw settings.Refuse(Table, $"there are more than {MostCriteria}", "Keep those that decide."),
            _ => names,
        };

        static string NameOf(Setting setting) => setting.Key[(Table.Length + 1)..] is var rest && rest.Contains('.')
            ? rest[..rest.LastIndexOf('.')]
            : throw setting.Refuse("a criterion is a named table of keys", $"Write one {Example}.");
    }

    /// <summary>The criterion. One with a <c>where</c> picks the bugs that have its name as a tag.</summary>
    public Criterion Bind(double usualConfidence)
    {
        var given = binder.Settings.Under(KeyOf("")[..^1])
            .Select(setting => (Setting: setting, Leaf: setting.Key[KeyOf("").Length..]))
            .Where(key => !key.Leaf.Contains('.'))
            .ToList();
        string[] known = [Where, Confidence, .. CriterionKind.All.SelectMany(kind => kind.Keys)];
        if (given.Find(key => !known.Contains(key.Leaf)) is ({ } unknown, var leaf))
        {
            throw unknown.Refuse("there is no such key", $"Did you mean {Spelling.Nearest(leaf, known)}?");
        }

        if (CriterionKind.All.Where(one => binder.Has(KeyOf(one.Keys[0]))).ToList() is not [var kind])
        {
            var limits = string.Join(", ", CriterionKind.All.Select(one => one.Keys[0]));
            throw binder.Settings.Refuse($"{Table}.{name}", "a criterion has just one limit", $"Give one of {limits}.");
        }

        if (given.Find(key => key.Leaf is not (Where or Confidence) && !kind.Keys.Contains(key.Leaf)) is ({ } odd, _))
        {
            throw odd.Refuse($"it does not go with {kind.Keys[0]}", "Remove it, or make another criterion of it.");
        }

        var confidence = Number(new(Confidence, Criterion.Levels, usualConfidence));
        return kind.Bind(this) with { Confidence = confidence, Tag = binder.Has(KeyOf(Where)) ? name : null };
    }

    public double Number(Key key) => binder.Required(key with { Name = KeyOf(key.Name) }).Fixed;

    public int Count(Key key) => Number(key) is var count && double.IsInteger(count)
        ? (int)count
        : throw binder.Settings.Refuse(KeyOf(key.Name), $"{count} is not a count", $"Give {key.Domain.Description}.");

    /// <summary>A span in calendar days where the data has dates, and otherwise in the data's unit.</summary>
    public double Days(Key key) => Number(key) * (timeline?.CalendarDay ?? 1);

    /// <summary>A time before today.</summary>
    public double Past(Key key) => Number(key) is var time && time < today ? time : throw binder.Settings.Refuse(
        KeyOf(key.Name), "it is not before the end of the data", "Give an earlier time, or a later data.end.");

    private string KeyOf(string leaf) => $"{Table}.{name}.{leaf}";
}
