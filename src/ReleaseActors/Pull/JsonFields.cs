using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ReleaseActors.Pull;

/// <summary>Reads a reply's members, any of which may be missing or null.</summary>
internal static partial class JsonFields
{
    public static JsonElement Member(this JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out var member) ? member : default;

    /// <summary>A member as text. An object stands for its name, and a list for its items.</summary>
    public static string Text(this JsonElement value, string name) => TextOf(value.Member(name));

    public static long? Count(this JsonElement value, string name) =>
        long.TryParse(value.Text(name), out var count) ? count : null;

    /// <summary>A member's time, with its offset as written. Null if it has none.</summary>
    public static DateTimeOffset? Time(this JsonElement value, string name) => value.Text(name) switch
    {
        "" => null,
        var text when DateTimeOffset.TryParse(
            text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) =>
            time.Year > 1900 ? time : null,
        _ => throw new InvalidDataException($"a bug's {name} is not a time"),
    };

    public static IEnumerable<JsonElement> Items(this JsonElement list) => list.ValueKind == JsonValueKind.Array
        ? list.EnumerateArray()
        : throw new InvalidDataException("it has no list where the bugs should be");

    public static PulledBug Bug(this JsonElement fields, string id, string created, DateTimeOffset? resolved) =>
        id.Length > 0 && fields.Time(created) is { } time
            ? new(id, time, resolved)
            : throw new InvalidDataException($"a bug has no id, or no {created}");

    /// <summary>The bug with its labels, and the severity and component that some of them name.</summary>
    public static PulledBug Labelled(this PulledBug bug, JsonElement labels)
    {
        var names = labels.ValueKind == JsonValueKind.Array ? labels.EnumerateArray().Select(TextOf).ToList() : [];
        string Named(string group) => string.Join(
            ", ", names.Select(name => Scoped().Match(name).Groups[group].Value).Where(value => value.Length > 0));
        return bug with
        {
            Labels = TextOf(labels),
            Severity = Named("severity") is [_, ..] severity ? severity : Named("priority"),
            Component = Named("component"),
        };
    }

    private static string TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Number => value.GetRawText(),
        JsonValueKind.Array => string.Join(", ", value.EnumerateArray().Select(TextOf).Where(text => text.Length > 0)),
        JsonValueKind.Object => value.Text("name") is [_, ..] name ? name : value.Text("title"),
        _ => "",
    };

    [GeneratedRegex(
        """
        ^( sev(erity)? [:/\ -]+ (?<severity>.+) | prio(rity)? [:/\ -]+ (?<priority>.+) | (?<priority>p\d)
         | (?<severity>s(ev)?\d|blocker|critical|major|minor) | (component|area) [:/\ -]+ (?<component>.+) )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Scoped();
}
