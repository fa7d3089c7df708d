using ReleaseActors.Input;
using ReleaseActors.Terminals;

namespace ReleaseActors.Output.Text;

/// <summary>The result of <c>check</c>, for a terminal.</summary>
internal static class CheckText
{
    public static void Write(Terminal terminal, CheckWords words, Reading reading)
    {
        var output = terminal.Out;
        output.WriteLine(terminal.Bold(Terminal.Plain(words.Headline())));
        Lines(words.Ready());
        output.WriteLine();
        Table(CheckWords.CriteriaAlignment, words.Criteria());
        Lines(words.Remarks());
        Lines(words.LastReview().Select((line, place) => place == 0 ? $"\n{line}" : line));
        if (words.Answer.Groups is not null)
        {
            Lines([$"\n{words.GroupsTitle}"]);
            Table(words.GroupsAlignment, words.Groups());
            Lines(words.GroupNotes());
        }

        Lines([$"\n{reading.Description}"]);

        void Lines(IEnumerable<string> lines) =>
            lines.ToList().ForEach(line => output.WriteLine(Terminal.Plain(line).TrimEnd()));

        void Table(string alignment, IEnumerable<string[]> rows) =>
            TextTable.Write(output, alignment, rows.Select(row => Array.ConvertAll(row, Terminal.Plain)));
    }
}
