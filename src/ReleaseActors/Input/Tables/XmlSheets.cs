using ReleaseActors.Input.Cells;

namespace ReleaseActors.Input.Tables;

/// <summary>
/// The sheets of an OpenDocument spreadsheet, and of Excel 2003's XML. No library that is kept up reads either.
/// </summary>
internal static class XmlSheets
{
    public static IEnumerable<Sheet> Of(Func<SafeXml> open)
    {
        using var xml = open();
        var hidden = new HashSet<string>();
        var style = "";
        foreach (var element in xml.Elements())
        {
            var attributes = element is "table" or "Worksheet" or "style" or "table-properties" ? xml.Attributes() : [];
            var name = attributes.GetValueOrDefault("name") ?? attributes.GetValueOrDefault("Name", "");
            style = element == "style" ? name : style;
            if (attributes.GetValueOrDefault("display") == "false")
            {
                hidden.Add(style);
            }

            if (element is "table" or "Worksheet")
            {
                yield return new(name, !hidden.Contains(attributes.GetValueOrDefault("style-name", "?")), Rows(xml));
            }
        }
    }

    /// <summary>A run of empty rows or cells is one element with a count, which may be a million.</summary>
    private static IEnumerable<Row> Rows(SafeXml xml)
    {
        var (line, merged) = (1, new MergedCells());
        foreach (var _ in xml.Elements().Where(element => element is "table-row" or "Row"))
        {
            var attributes = xml.Attributes();
            var (first, times) = (Count(attributes, "Index", line), Count(attributes, "number-rows-repeated", 1));
            var cells = CellsOf(xml, first, merged);
            var skipped = first > line ? [Row.Of(line, [])] : Array.Empty<Row>();
            var repeats = Enumerable.Range(first, cells.Length == 0 ? 1 : times);
            foreach (var row in skipped.Concat(repeats.Select(at => Row.Of(at, cells) with { Merged = merged.On(at) })))
            {
                yield return row;
            }

            line = Math.Min(first + times, int.MaxValue / 2);
        }
    }

    private static string[] CellsOf(SafeXml xml, int line, MergedCells merged)
    {
        var (cells, column) = (new List<string>(), 0);
        foreach (var _ in xml.Elements().Where(element => element is "table-cell" or "covered-table-cell" or "Cell"))
        {
            var attributes = xml.Attributes();
            var (text, times) = (TextOf(xml, attributes), Count(attributes, "number-columns-repeated", 1));
            var down = Count(attributes, "number-rows-spanned", Count(attributes, "MergeDown", 0) + 1);
            column = Count(attributes, "Index", column + 1) - 1;
            if (down > 1)
            {
                merged.Add(column, line + down - 1, text);
            }

            // One cell past the limit is enough for the table to refuse the row.
            while (text.Length > 0 && cells.Count < Math.Min(column + times, InputLimits.Columns + 1))
            {
                cells.Add(cells.Count < column ? "" : text);
            }

            column = Math.Min(column + times + Count(attributes, "MergeAcross", 0), InputLimits.Rows);
        }

        return [.. cells];
    }

    private static string TextOf(SafeXml xml, Dictionary<string, string> cell)
    {
        var isNumber = false;
        var shown = xml.Text(inner =>
        {
            isNumber |= inner == "Data" && xml.Attributes().GetValueOrDefault("Type") == "Number";
            return inner is "annotation" or "Comment" ? null : inner is "p" or "s" or "tab" or "line-break" ? " " : "";
        });
        return shown.StartsWith('#') ? shown
            : cell.TryGetValue("date-value", out var date) ? date
            : cell.TryGetValue("value", out var number) ? NumberCell.Unambiguous(number)
            : isNumber ? NumberCell.Unambiguous(shown)
            : shown;
    }

    private static int Count(Dictionary<string, string> attributes, string name, int otherwise) =>
        long.TryParse(attributes.GetValueOrDefault(name), out var count) && count > 0
            ? (int)Math.Min(count, 2 * InputLimits.Rows)
            : otherwise;
}
