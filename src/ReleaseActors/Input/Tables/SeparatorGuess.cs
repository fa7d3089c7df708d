using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Rows;
using ReleaseModels;

namespace ReleaseActors.Input.Tables;

/// <summary>Finds the separator under which the first rows of a text look most like a table of failures.</summary>
internal static class SeparatorGuess
{
    /// <summary>
    /// In order of preference: a comma beside semicolons is a decimal mark, and spaces split columns only when nothing
    /// else does.
    /// </summary>
    private static readonly char[] Separators = ['\t', ';', ',', '|', DelimitedText.None, ' '];

    private const int FewestBare = 5;

    public static char Of(string head, ReadOptions options)
    {
        var firstLine = head.TrimStart('"').Split(['\r', '\n'], 2)[0].TrimEnd('"');
        if (firstLine.ToLowerInvariant() is ['s', 'e', 'p', '=', var declared] && Separators.Contains(declared))
        {
            return declared;
        }

        var present = Separators.Where(separator => separator == DelimitedText.None || head.Contains(separator));
        var trials = present.Select(separator => Try(head, separator, options)).ToList();

        // Spaces can turn up more known words, as in "Date Submitted", and put them over the wrong columns.
        var hasGrid = trials.Exists(trial => trial.IsGrid && trial.Separator != ' ');
        var best = trials.Where(trial => !hasGrid || trial.Separator != ' ').MaxBy(trial => trial.Rank)!;
        return best.IsOneColumn ? DelimitedText.None : best.Separator;
    }

    private static Trial Try(string head, char separator, ReadOptions options)
    {
        var rows = Sample(head, separator);
        var header = HeaderRow.Find(rows, options);
        var data = rows.Skip(header.Start).ToList();
        var isSpace = separator == ' ';
        var isCommaDecimal = separator == ',' && options.DecimalMark == ',' && header.Names.IsEmpty;
        var isSplit = !isCommaDecimal && 2 * data.Count(row => row.Width > 1) >= Math.Max(1, data.Count);
        var isPadded = rows.Exists(row => row.Extent < row.Width);

        // Spaces split any prose, so they have more to prove.
        var fits = header.Fits && (!isSpace || isSplit);
        var known = fits || !isSpace ? header.Known : 0;
        var splitsData = isSplit && (!isSpace || data.Take(1).All(HeaderRow.IsData));
        var isOneColumn = header.Names.Length == 1 ? (fits || !isSplit) && !isPadded : isCommaDecimal;

        // Columns of bare numbers outweigh a known word in the prose above them.
        var isBare = separator is ' ' or '\t' && isSplit && data.Count >= FewestBare && data.TrueForAll(IsNumbers);
        var isGrid = header.Names.Length >= (fits ? 2 : 3)
            && 2 * data.Count(row => row.Width == header.Names.Length) > data.Count;

        // Only the right separator keeps cells of several lines whole, and every row as wide as the header.
        var hasLongCells = rows.Zip(rows.Skip(1)).Any(pair => pair.Second.Line > pair.First.Line + 1);
        var keepsProse = isGrid && !isSpace && hasLongCells && data.Count > 1 && header.Names.Length > 2
            && data[..^1].TrueForAll(row => row.Width == header.Names.Length) && header.Start == 1;
        return new(separator, (keepsProse, fits, isBare, known, splitsData, isGrid && header.Names.Length > 2),
            isOneColumn, isGrid);
    }

    private static bool IsNumbers(Row row) =>
        NonDataRows.IsRule(row) || row.Cells.All(cell => NumberCell.Parse(cell).IsPlain);

    /// <summary>The first rows, as far as they can be read with this separator.</summary>
    public static List<Row> Sample(string head, char separator)
    {
        const int Enough = 100;
        var rows = new List<Row>();
        try
        {
            var filled = DelimitedText.Rows(new StringReader(head), separator, "").Where(row => row.First.Length > 0);
            rows.AddRange(filled.Take(Enough).Select(row => row.Kept()));
        }
        catch (BadInputException)
        {
            // The head may end inside a quoted cell. A real fault is reported when the file itself is read.
        }

        return rows;
    }

    private sealed record Trial(
        char Separator,
        (bool KeepsProse, bool Fits, bool IsBare, int Known, bool SplitsData, bool IsGrid) Rank,
        bool IsOneColumn,
        bool IsGrid);
}
