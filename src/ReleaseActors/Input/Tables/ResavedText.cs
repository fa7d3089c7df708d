using System.Text.RegularExpressions;

namespace ReleaseActors.Input.Tables;

/// <summary>
/// The text that a CSV file had before a spreadsheet, which splits on another separator, opened it and saved it again.
/// That puts whole lines in quotes, and pads them to one width.
/// </summary>
internal sealed class ResavedText(TextReader text, char outer, string name) : TextReader
{
    private readonly IEnumerator<Row> rows = DelimitedText.Rows(text, outer, name).GetEnumerator();
    private ReadOnlyMemory<char> line;

    /// <summary>The spreadsheet's separator, if the head of a file shows that this was done to it.</summary>
    public static char? SeparatorOf(string head)
    {
        const int FewestSeparators = 2;
        var lines = head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        foreach (var (inner, outer) in ((char, char)[])[(',', ';'), (';', ','), (',', '\t')])
        {
            var header = lines.FirstOrDefault("").TrimEnd(outer);
            var separators = header.Count(inner.Equals);
            var oneCell = new Regex($"^\"([^\"]|\"\")*\"{outer}*$", RegexOptions.NonBacktracking);
            bool IsWrapped(string row) =>
                row[0] == '"' && row.Count(inner.Equals) >= separators && oneCell.IsMatch(row);
            var isPadded = lines.Length > 1 && lines[0] != header && outer != '\t' && !header.Contains('"');
            if (separators >= FewestSeparators && !header.Contains(outer) && (isPadded || lines.Any(IsWrapped)))
            {
                return outer;
            }
        }

        return null;
    }

    /// <summary>The first lines as they were. They may end inside a quoted cell.</summary>
    public static string HeadOf(string head, char outer) =>
        string.Concat(SeparatorGuess.Sample(head, outer).Select(row => LineOf(row, outer)));

    public override int Read(char[] buffer, int index, int count)
    {
        if (line.IsEmpty && rows.MoveNext())
        {
            line = LineOf(rows.Current, outer).AsMemory();
        }

        var part = line[..Math.Min(count, line.Length)];
        part.CopyTo(buffer.AsMemory(index));
        line = line[part.Length..];
        return part.Length;
    }

    private static string LineOf(Row row, char outer) =>
        string.Join(outer, Enumerable.Range(0, row.Extent).Select(row.Cell)) + '\n';
}
