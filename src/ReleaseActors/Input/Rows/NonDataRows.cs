using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Rows;

/// <summary>
/// Tells the rows that only decorate a table from its data. Any other row is data, and is refused if it cannot be read.
/// </summary>
internal sealed class NonDataRows(ColumnLayout layout, bool isJson)
{
    private const string Totals = "total totals sum subtotal grand overall average mean summe gesamt gesamtergebnis "
        + "somme totale totaal suma итого всего 合計 総計 計 合计 总计 합계";

    private const int LongestTotal = 40;

    /// <summary>With fewer columns, a row with one cell may as well be a bug that lacks its date.</summary>
    private const int FewestLogColumns = 3;

    private readonly Column leading = layout.Leading;

    /// <summary>The column in which each new bug has something of its own.</summary>
    private readonly Column? own = layout.Id ?? layout.All.FirstOrDefault(column => column.Field == Field.Title);

    /// <summary>Whether it is a spreadsheet's error, such as #REF! or #N/A.</summary>
    public static bool IsError(string cell) => cell is ['#', >= 'A' and <= 'Z', .., '!' or '?' or 'A'];

    /// <summary>
    /// A bug of its own under a date or a version that is merged with the row above takes that value.
    /// </summary>
    public Row Unmerged(Row row) =>
        row.Merged is not null && layout.IsBugList && own is not null && row[own.Index].Length > 0
            ? row.FilledDown()
            : row;

    /// <summary>What the row is, if it is not data.</summary>
    public string? KindOf(Row row, bool isFirst)
    {
        var (first, cell) = (row.First, row[leading.Index]);
        var isValue = layout.Date is null ? NumberCell.Parse(cell).IsNumber : DateCell.ParseAny(cell).IsDate;
        if (isValue && (layout.IsBugList || char.IsAsciiDigit(first[0])))
        {
            return null;
        }

        var isMarked = first is ['#' or '%', ..] or ['/', '/', ..] && !IsError(first) && Column.IdNumber(first) is null;
        return row.IsComment || (isMarked && !isValue && !(isFirst && first is "#" or "%")) ? "comment"
            : IsTotal(row) ? "total row"
            : !isJson && IsHeading(row) ? "heading"
            : isValue ? null
            : cell.Length > 0 && Words.Key(cell) == leading.Key && leading.Key.Length > 0 ? "repeated header"
            : IsRule(row) ? "ruled line"
            : cell.Length == 0 && HasOnlyErrors(row) ? "empty row"
            : isFirst && IsUnits(row, cell) ? "row of units"
            : layout.IsBugList && !isJson ? KindInLog(row, cell, isFirst)
            : null;
    }

    /// <summary>Whether the row could be a remark such as "Exported on Monday", should no data follow it.</summary>
    public bool IsRemark(Row row)
    {
        var cell = row[leading.Index];
        if (NumberCell.Parse(cell).IsPlain || (layout.Date is not null && DateCell.Parse(cell).IsDate))
        {
            return false;
        }

        var isProse = char.IsLetter(row.First.TrimStart('*', '(', ' ').FirstOrDefault())
            && row.First.Count(' '.Equals) >= (layout.All.Length == 1 ? 3 : 1);
        return (isProse && row.Filled == 1) || HasOnlyErrors(row);
    }

    /// <summary>Whether a row that is skipped has a date or a number among what would be its cells.</summary>
    public static bool HidesData(Row row, ColumnLayout layout)
    {
        var parts = row.Cells.SelectMany(cell => cell.Split([',', ';', '\t', '|'], StringSplitOptions.TrimEntries))
            .ToList();
        var hasValue = layout.Date is null
            ? parts.Count(part => NumberCell.Parse(part).IsPlain) >= layout.Used.Count()
            : parts.Exists(part => DateCell.Parse(part).IsDate);
        return hasValue && !row.IsComment
            && parts.Count(part => part.Length > 0) >= Math.Clamp(layout.All.Length, 2, 3);
    }

    public static bool IsRule(Row row) =>
        row.Cells.All(text => text.Length == 0 || (text.Length >= 3 && text.All("-=_*`+|: ".Contains)));

    private static bool HasOnlyErrors(Row row) => row.Cells.All(text => text.Length == 0 || IsError(text));

    private static bool IsUnits(Row row, string cell)
    {
        static bool IsBracketed(string text) => text is ['(' or '[', .., ')' or ']'] && text.Any(char.IsLetter);
        var isUnit = cell is "" or "-" or "--" or "—" or "#" or "%"
            || HeaderNames.IsUnit(cell)
            || HeaderNames.Recognise(cell).IsData
            || cell.Contains("yy", StringComparison.OrdinalIgnoreCase);
        return isUnit && row.Cells.All(text => !text.Any(char.IsAsciiDigit) || IsBracketed(text));
    }

    private bool IsTotal(Row row) => row.First.Length < LongestTotal
        && Words.Of(row.First) is [var word, ..]
        && Totals.Has(word)
        && (!layout.IsBugList || row.Filled <= 2);

    /// <summary>One cell of words across a table, such as "Module A". "Week 3" is a row that lacks its count.</summary>
    private bool IsHeading(Row row)
    {
        var text = row.First;
        var hasRoom = layout.IsBugList ? layout.All.Length >= FewestLogColumns : layout.Used.Count() > 1;
        if (!hasRoom || text.Count(char.IsLetter) < 2 || IsError(text) || row.Filled > 1)
        {
            return false;
        }

        var label = NumberCell.Parse(text).Label;
        var isPeriod = HeaderNames.Recognise(label).Role == Role.Time
            || (label.Length > 0
                && leading.Sample.Count(cell => NumberCell.Parse(cell).Label == label) * 2 > leading.Sample.Length);
        return layout.IsBugList ? Column.IdNumber(text) is null : !isPeriod && !DateCell.Parse(text).IsDate;
    }

    /// <summary>The rows with no date that a log kept by hand has.</summary>
    private string? KindInLog(Row row, string date, bool isFirst)
    {
        var id = layout.Id is null ? "" : row[layout.Id.Index];
        var isLog = layout.All.Length >= FewestLogColumns;
        var isPrompt = date is ['<' or '[' or '(' or '{', ..] || date.Contains(' ') || date.Contains('/');
        if (isFirst && isPrompt && Column.IdNumber(id) is null
            && (!date.Any(char.IsAsciiDigit) || date[0] is '<' or '['))
        {
            return "row of hints";
        }

        var isSparse = row.Filled <= Math.Max(2, layout.All.Length / 2);
        var continues = row.Merged?.Invoke(leading.Index) is not null || (layout.Id is not null && isLog && isSparse);
        return date.Length > 0 ? null
            : id.Length == 0 && continues ? "continuation row"
            : id.Length > 0 && isLog && row.Filled == 1 ? "unused row"
            : null;
    }
}
