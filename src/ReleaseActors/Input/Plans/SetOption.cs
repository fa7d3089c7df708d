using System.Globalization;
using ReleaseModels;
using ReleaseModels.Keys;

namespace ReleaseActors.Input.Plans;

/// <summary>One <c>--set KEY=VALUE</c>.</summary>
internal static class SetOption
{
    private const string Origin = "--set";

    /// <summary>
    /// The plan as if the assignment were written in it. It replaces the key, or the whole table, of that name, and
    /// takes its place.
    /// </summary>
    public static Settings Apply(Settings settings, string assignment)
    {
        var (key, added) = Parse(assignment);
        bool IsReplaced(Setting old) => old.Key == key
            || Settings.IsUnder(old.Key, key)
            || (old.Value is Value.EmptyTable && Settings.IsUnder(key, old.Key));
        var place = settings.All.TakeWhile(old => !IsReplaced(old)).Count();
        return settings with { All = settings.All.RemoveAll(IsReplaced).InsertRange(place, added) };
    }

    private static (string Key, IEnumerable<Setting> Settings) Parse(string assignment)
    {
        var sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        var key = string.Join('.', sides[0].Split('.').Select(part => part.Trim(' ', '"', '\'')));
        if (sides is not [_, { Length: > 0 } text] || key.Split('.').Contains(""))
        {
            const string Cure = "Write it as --set cost.field_fix.each=1500, with no spaces.";
            throw new BadInputException($"{Origin} {assignment}", "this is not KEY=VALUE", Cure);
        }

        if (TomlSettings.ParseValue(key, text, Origin) is { } parsed)
        {
            return (key, parsed);
        }

        var isName = (key.StartsWith("data.", StringComparison.Ordinal) && key != "data.end")
            || key.EndsWith(".where", StringComparison.Ordinal);
        if (!isName && (TomlHints.ForValue(text) ?? (text[0] is '[' or '{' ? TomlHints.BrokenList : null)) is { } hint)
        {
            throw new BadInputException($"{Origin}: {key}", hint.Why, hint.Cure);
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        Value value = isName ? new Value.Text(text.Trim('"'))
            : isNumber ? new Value.Number(number)
            : new Value.Text(text);
        return (key, [new Setting(key, value, Origin)]);
    }
}
