using System.Text.Json;
using ReleaseModels;

namespace ReleaseActors.Input.Tables;

/// <summary>
/// Streams the records of JSON: the items of an array, of several arrays one after another (pages), of the list inside
/// an API's answer, or JSON Lines.
/// </summary>
internal sealed class JsonRecords(Func<Stream> fromStart, bool canRewind, string name)
{
    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = InputLimits.Nesting,
    };

    private Stream utf8 = Stream.Null;
    private byte[] buffer = new byte[1 << 18];
    private JsonReaderState state = new(Lenient);
    private int start;
    private int end;
    private bool ended;

    /// <summary>Where a reply lists its records; null where the top level holds them itself.</summary>
    private JsonListPlace? list;

    /// <summary>Whether this is JSON Lines with an array on each line.</summary>
    private bool arraysAreRecords;

    /// <summary>The depth of a long list that is being passed over.</summary>
    private int? skipped;

    public JsonReply Reply { get; } = new();

    /// <summary>The next record, for the caller to dispose; null at the end.</summary>
    public JsonDocument? Next()
    {
        try
        {
            if (end == 0 && !ended)
            {
                Restart();
                (list, arraysAreRecords) = (JsonListPlace.Find(FromStart()), StartsWithSeveralFlatArrays());
                if (list is { IsGuess: true } && canRewind)
                {
                    list = new([BestList() ?? list.Keys[0]], 0);
                    Restart();
                }
            }

            JsonDocument? record;
            while (!TryNext(out record) && !ended)
            {
                Fill();
            }

            return record;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            var where = failure is JsonException { LineNumber: { } line } ? $"{name}, line {line + 1}" : name;
            var cause = string.Concat(failure.Message.Split(" LineNumber")[0].Take(200)).TrimEnd('.');
            const string Cure = "Check that it is complete, and saved as UTF-8; or give its code page (--encoding).";
            throw new BadInputException(where, $"this is not valid JSON ({cause})", Cure);
        }
    }

    private void Restart()
    {
        (utf8, start, end, state) = (fromStart(), 0, 0, new(Lenient));
        Fill();
        start = buffer.AsSpan(0, end).StartsWith("\uFEFF"u8) ? 3 : 0;
    }

    /// <summary>Goes through a whole dump, and names the list whose first record is most like a bug.</summary>
    private string? BestList()
    {
        var (scores, key) = (new OrderedDictionary<string, int>(), "");
        for (var isLast = false; !isLast; Fill())
        {
            var reader = new Utf8JsonReader(buffer.AsSpan(start, end - start), ended, state);
            var from = start;
            for (isLast = ended; reader.Read() && TryScore(ref reader);)
            {
                (start, state) = (from + (int)reader.BytesConsumed, reader.CurrentState);
            }
        }

        var best = scores.Where(one => one.Value == scores.Values.Max()).Select(one => one.Key).ToList();
        Reply.LikeLists = best.Count > 1 ? best : [];
        return best.FirstOrDefault();

        // False if more must be read first.
        bool TryScore(ref Utf8JsonReader reader)
        {
            var (token, depth) = (reader.TokenType, reader.CurrentDepth);
            key = depth != 1 || token == JsonTokenType.StartArray ? key
                : token == JsonTokenType.PropertyName ? reader.GetString()!
                : "";
            if (token != JsonTokenType.StartObject || depth != 2 || key == "" || scores.ContainsKey(key))
            {
                return true;
            }

            using var first = JsonDocument.TryParseValue(ref reader, out var record) ? record : null;
            return first is not null && scores.TryAdd(key, JsonDump.Score(key, first.RootElement));
        }
    }

    private bool TryNext(out JsonDocument? record)
    {
        record = null;
        var reader = new Utf8JsonReader(buffer.AsSpan(start, end - start), ended, state);
        var from = start;
        while (record is null && reader.Read())
        {
            if (skipped is not null)
            {
                skipped = reader.TokenType == JsonTokenType.EndArray && reader.CurrentDepth == skipped ? null : skipped;
            }
            else if (reader.TokenType == JsonTokenType.PropertyName)
            {
                if (!LeadsToList(reader) && !TrySkipMember(ref reader))
                {
                    return false;
                }
            }
            else if (StartsRecord(reader) is not { } starts
                || (starts && !JsonDocument.TryParseValue(ref reader, out record)))
            {
                return false;
            }

            (start, state) = (from + (int)reader.BytesConsumed, reader.CurrentState);
        }

        return record is not null;
    }

    private bool LeadsToList(Utf8JsonReader property) =>
        list?.Keys.ElementAtOrDefault(property.CurrentDepth - list.Depth - 1) is { } key
            && property.ValueTextEquals(key);

    /// <summary>Passes over a member beside the list, which may say how long the whole list is.</summary>
    private bool TrySkipMember(ref Utf8JsonReader reader)
    {
        var member = reader;
        if (!reader.TrySkip())
        {
            // A list may be longer than any buffer, so it is passed over a token at a time.
            skipped = reader.Read() && reader.TokenType == JsonTokenType.StartArray ? reader.CurrentDepth : null;
            return skipped is not null;
        }

        Reply.Note(member);
        return true;
    }

    /// <summary>
    /// Whether the token starts a record, rather than something that holds records. Null if more must be read to tell.
    /// </summary>
    private bool? StartsRecord(Utf8JsonReader reader)
    {
        var listDepth = list is null ? 0 : list.Depth + list.Keys.Length;
        return reader.TokenType switch
        {
            JsonTokenType.EndArray or JsonTokenType.EndObject => false,
            _ when reader.CurrentDepth < listDepth => false,
            JsonTokenType.StartArray when reader.CurrentDepth == listDepth => arraysAreRecords,
            JsonTokenType.StartArray => reader.Read()
                ? reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.EndArray)
                : null,
            _ => true,
        };
    }

    private Utf8JsonReader FromStart() => new(buffer.AsSpan(start, end - start), ended, new JsonReaderState(Lenient));

    private bool StartsWithSeveralFlatArrays()
    {
        var reader = FromStart();
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartArray)
        {
            return false;
        }

        var ahead = reader;
        var isFlat = ahead.Read() && ahead.TokenType is JsonTokenType.Number or JsonTokenType.String;
        return isFlat && reader.TrySkip() && reader.Read();
    }

    private void Fill()
    {
        buffer.AsSpan(start, end - start).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, end < InputLimits.RowLength ? 2 * end : throw new BadInputException(
                name,
                $"a record is larger than the limit of {InputLimits.RowLength / InputLimits.Megabyte} MB",
                "Give an array of records, or JSON Lines, with only the fields that are needed."));
        }

        end += utf8.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        ended = end < buffer.Length;
    }
}
