using System.Text.Json;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Text;
using ReleaseActors.Input.Trackers;

namespace ReleaseActors.Input.Tables;

/// <summary>Tells which list of a dump holds the bugs, and not their comments or attachments.</summary>
internal static class JsonDump
{
    private static readonly Field[] OfBugs = [Field.Title, Field.Status, Field.Severity, Field.Type];

    /// <summary>How much a list looks like the bugs, by its name and its first record. A date counts most.</summary>
    public static int Score(string name, JsonElement first)
    {
        var own = first.TryGetProperty("fields", out var fields) && fields.ValueKind == JsonValueKind.Object
            ? fields
            : first;
        var keys = own.EnumerateObject().Select(member => member.Name).ToList();
        var isDated = keys.Exists(key => JsonListPlace.NamesTime(key) || DateNames.SaysFound(key));
        var isNamed = Words.Of(name) is [.., var last]
            && ("issues tickets".Has(last) || IssueTypes.IsBugOfAKind(last.TrimEnd('s')));
        return (isDated ? 10 : 0) + (isNamed ? 3 : 0) + OfBugs.Intersect(keys.Select(FieldNames.Of)).Count();
    }
}
