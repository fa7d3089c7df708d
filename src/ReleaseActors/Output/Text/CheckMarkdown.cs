using ReleaseActors.Terminals;

namespace ReleaseActors.Output.Text;

/// <summary>The result of <c>check</c>, as a comment on GitHub or GitLab.</summary>
internal static class CheckMarkdown
{
    /// <summary>With the tables at their largest, these keep a comment under GitHub's 65,536 characters.</summary>
    private const int MostWarnings = 10, LongestWarning = 600, MostColumns = 8;

    public static void Write(TextWriter output, CheckWords words)
    {
        output.WriteLine($"### {Text(words.Headline())}");
        Paragraphs(words.Ready());
        Table(CheckWords.CriteriaAlignment, words.Criteria());
        Paragraphs([.. words.Remarks(), string.Join(' ', words.LastReview())]);
        if (words.Answer.Groups is not null)
        {
            output.WriteLine($"\n**{Text(words.GroupsTitle)}**");
            Table(words.GroupsAlignment, words.Groups());
            Paragraphs(words.GroupNotes());
        }

        foreach (var (code, message) in words.Answer.Warnings.Take(MostWarnings))
        {
            var shown = message.Length > LongestWarning ? message[..LongestWarning] + "…" : message;
            output.WriteLine($"\n> **{code}:** {Text(shown)}");
        }

        void Paragraphs(IEnumerable<string> lines) =>
            lines.Where(line => line.Length > 0).ToList().ForEach(line => output.WriteLine($"\n{Start(Text(line))}"));

        void Table(string alignment, IEnumerable<string[]> rows)
        {
            var lines = rows.Select(row => Row(row.Select(Text))).ToList();
            lines.Insert(1, Row(alignment.Select(side => side == 'r' ? "--:" : "---")));
            output.WriteLine($"\n{string.Join('\n', lines)}");
        }

        static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells.Take(MostColumns))} |";
    }

    /// <summary>A line that starts with a name must not start a list, or one of GitLab's quick actions.</summary>
    private static string Start(string line) => char.IsLetter(line[0]) ? line.TrimEnd() : $"&#8203;{line.TrimEnd()}";

    /// <summary>
    /// Text that makes no markup or link. A mention or a reference is found after the escapes are undone, so a space of
    /// no width follows its sign.
    /// </summary>
    private static string Text(string text) => string.Concat(Terminal.Plain(text).Select(c => c switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '\n' => " ",
        '@' or '#' => $"{c}&#8203;",
        '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '~' or '!' or '$' => $"\\{c}",
        _ => $"{c}",
    })).Replace("://", ":&#8203;//", StringComparison.Ordinal)
        .Replace("www.", "www&#8203;.", StringComparison.OrdinalIgnoreCase);
}
