using ReleaseActors.Input.Text;
using ReleaseModels;

namespace ReleaseActors.Input.Tables;

/// <summary>
/// A tracker's XML as rows: Jira's RSS, Bugzilla's, Redmine's and the like. The children of the first records make
/// the header.
/// </summary>
internal static class XmlRecords
{
    private const string RecordNames = "item bug issue ticket defect workitem artifact entry record row";
    private const int SampledRecords = 100;
    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    public static IEnumerable<Row> Rows(SafeXml xml, string name, JsonReply reply)
    {
        using var source = xml;
        using var records = Records(xml, reply).GetEnumerator();
        var sample = new List<Dictionary<string, string>>();
        while (sample.Count < SampledRecords && records.MoveNext())
        {
            sample.Add(records.Current);
        }

        if (sample.Count == 0)
        {
            throw new BadInputException(name, "this XML has no list of bugs", TableFile.Formats);
        }

        // Jira leaves this one out of every bug that is open, and the newest come first.
        string[] late = sample[0].ContainsKey("created") && sample[0].ContainsKey("resolution") ? ["resolved"] : [];
        string[] header = [.. sample.SelectMany(record => record.Keys).Union(late).Take(InputLimits.Columns + 1)];
        yield return Row.Of(0, header);
        for (var line = 1; line <= sample.Count || records.MoveNext(); line++)
        {
            var record = line <= sample.Count ? sample[line - 1] : records.Current;
            yield return new Row(line, header.Length, index => record.GetValueOrDefault(header[index], ""));
        }
    }

    private static IEnumerable<Dictionary<string, string>> Records(SafeXml xml, JsonReply reply)
    {
        foreach (var element in xml.Elements())
        {
            var attributes = xml.Attributes();
            var total = attributes.GetValueOrDefault("total") ?? attributes.GetValueOrDefault("total_count");
            if (long.TryParse(total, out var count))
            {
                reply.NoteTotal(count);
            }
            else if (RecordNames.Has(element.ToLowerInvariant()))
            {
                yield return WithChildren(xml, attributes);
            }
        }
    }

    /// <summary>Children of one name, and the items inside a child, make a list.</summary>
    private static Dictionary<string, string> WithChildren(SafeXml xml, Dictionary<string, string> record)
    {
        const int LongestList = 4000;
        foreach (var child in xml.Elements().Where(_ => record.Count <= InputLimits.Columns))
        {
            var named = xml.Attributes().GetValueOrDefault("name", "");
            var text = string.Join(", ", xml.Text(_ => "\u001F").Split('\u001F', Tidy));
            var (key, value) = child is "field" && named.Length > 0
                ? (named, text)
                : (child, text is "" ? named : text);
            var before = record.GetValueOrDefault(key, "");
            record[key] = before.Length == 0 ? value : before.Length < LongestList ? $"{before}, {value}" : before;
        }

        return record;
    }
}
