using System.Text.Json;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Tables;

/// <summary>Where an API's reply keeps its records.</summary>
/// <param name="Keys">The keys that lead to the list, such as data, repository, issues, nodes.</param>
/// <param name="Depth">1 where an array holds several replies, and otherwise 0.</param>
internal sealed record JsonListPlace(ImmutableArray<string> Keys, int Depth)
{
    private const string ListNames = "issues bugs items value values data results records rows workitems";

    /// <summary>Whether it is only the first list in the start of a dump, so that a better one may follow.</summary>
    public bool IsGuess { get; private init; }

    /// <summary>The place, from the start of the text; null where the top level holds the records itself.</summary>
    public static JsonListPlace? Find(Utf8JsonReader reader)
    {
        var isArray = reader.Read() && reader.TokenType == JsonTokenType.StartArray;
        if ((isArray && !reader.Read()) || reader.TokenType != JsonTokenType.StartObject)
        {
            return null;
        }

        var (known, other, isRecord) = Survey(reader);
        if (known is not null && !isArray)
        {
            return new([known], 0);
        }

        return isRecord ? null
            : Nested(reader) is { } keys ? new([.. keys], isArray ? 1 : 0)
            : other is null || isArray ? null
            : new([other], 0) { IsGuess = true };
    }

    /// <summary>
    /// Tells a reply such as <c>{"total": 2, "issues": [...]}</c> from the first record of JSON Lines, which may have
    /// lists of its own.
    /// </summary>
    private static (string? Known, string? Other, bool IsRecord) Survey(Utf8JsonReader reader)
    {
        var (known, other, isRecord) = ((string?)null, (string?)null, false);
        for (var more = true; more && reader.Read() && reader.TokenType == JsonTokenType.PropertyName;)
        {
            var key = reader.GetString()!;
            var ahead = reader;
            if (ahead.Read() && ahead.TokenType == JsonTokenType.StartArray && ahead.Read())
            {
                known ??= ListNames.Has(Words.Key(key)) ? key : null;
                other ??= ahead.TokenType == JsonTokenType.StartObject ? key : null;
            }
            else
            {
                // "data" is a date in Portuguese, but not where it holds an object.
                var isWrapper = key == "data" && ahead.TokenType == JsonTokenType.StartObject;
                isRecord |= key == "fields" || (NamesTime(key) && !isWrapper);
            }

            more = reader.TrySkip();
        }

        return (known, other, isRecord);
    }

    /// <summary>The keys to the first list, at any depth of this object, whose records have a date or a time.</summary>
    private static string[]? Nested(Utf8JsonReader reader)
    {
        for (var more = true; more && reader.Read() && reader.TokenType == JsonTokenType.PropertyName;)
        {
            var key = reader.GetString()!;
            var ahead = reader;
            var token = ahead.Read() ? ahead.TokenType : JsonTokenType.None;
            if (token == JsonTokenType.StartObject && Nested(ahead) is { } inner)
            {
                return [key, .. inner];
            }

            var isList = token == JsonTokenType.StartArray && $"{ListNames} nodes edges hits".Has(Words.Key(key));
            if (isList && ahead.Read() && ahead.TokenType == JsonTokenType.StartObject && HasTime(ahead))
            {
                return [key];
            }

            more = reader.TrySkip();
        }

        return null;
    }

    private static bool HasTime(Utf8JsonReader record)
    {
        for (var depth = record.CurrentDepth; record.Read() && record.CurrentDepth > depth;)
        {
            var key = record.TokenType == JsonTokenType.PropertyName ? record.GetString()! : "";
            if (NamesTime(key) || DateNames.SaysFound(key) || DateNames.SaysLater(key))
            {
                return true;
            }
        }

        return false;
    }

    public static bool NamesTime(string key) =>
        HeaderNames.Recognise(key).Role is Role.Created or Role.Date or Role.Time or Role.Gap;
}
