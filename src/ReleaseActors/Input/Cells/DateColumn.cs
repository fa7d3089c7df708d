using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Tables;

namespace ReleaseActors.Input.Cells;

/// <summary>
/// Gathers a column's dates under every order of day, month and year, until the whole column can say which is meant.
/// </summary>
internal sealed class DateColumn(Column column, Table table, ReadOptions options)
{
    private static readonly DateOrder[] Orders = [DateOrder.YearFirst, DateOrder.DayFirst, DateOrder.MonthFirst];

    private readonly List<DateCell> cells = [];

    /// <summary>For each order, the first cell that rules it out.</summary>
    private readonly CellExample?[] against = new CellExample?[Orders.Length];
    private readonly int[] lastLeftOut = new int[Orders.Length];
    private CellExample? dayOrMonth;
    private CellExample? dayOrYear;

    /// <summary>Whether the cells name months, not days.</summary>
    public bool HasMonths { get; private set; }

    /// <summary>
    /// The last day of the rows that were left out; 0 if none was. It is known once the order is settled.
    /// </summary>
    public int LastLeftOut { get; private set; }

    /// <summary>The order of the dates' parts, once it is settled.</summary>
    public DateOrder Order { get; private set; }

    /// <summary>Notes a row's date. One that <c>--where</c> leaves out still helps to settle the order.</summary>
    public void Add(Row row, bool isKept)
    {
        var text = row[column.Index];
        var cell = DateCell.ParseAny(text);
        if (!cell.IsDate && !isKept)
        {
            return;
        }

        if (!cell.IsDate)
        {
            throw Unreadable(row.Line, text);
        }

        foreach (var order in Orders)
        {
            against[(int)order] ??= cell[order] == 0 ? new CellExample(row.Line, text) : null;
            lastLeftOut[(int)order] = Math.Max(lastLeftOut[(int)order], isKept ? 0 : cell[order]);
        }

        if (isKept)
        {
            dayOrMonth ??= cell.DayFirst != cell.MonthFirst ? new CellExample(row.Line, text) : null;
            dayOrYear ??= cell.DayFirst != cell.YearFirst ? new CellExample(row.Line, text) : null;
            HasMonths |= cell.IsMonth;
            cells.Add(cell);
        }
    }

    /// <summary>The day number of each row that was kept.</summary>
    public int[] Settle()
    {
        var order = options.Order ?? Infer();
        if (against[(int)order] is { } odd)
        {
            var others = Orders.Where(other => against[(int)other] is null);
            throw Refuse(
                odd.Line,
                $"has {odd}, which is no date in the order {NameOf(order)}",
                "Correct it.",
                others.Select(
                    other => new Suggestion($"If the order is {NameOf(other)}", "date_format", NameOf(other))));
        }

        (Order, LastLeftOut) = (order, lastLeftOut[(int)order]);
        return [.. cells.Select(cell => cell[order])];
    }

    private static string NameOf(DateOrder order) => order switch
    {
        DateOrder.YearFirst => "ymd",
        DateOrder.DayFirst => "dmy",
        _ => "mdy",
    };

    private DateOrder Infer()
    {
        var (notYear, notDay, notMonth) = (against[0], against[1], against[2]);
        if (notDay is not null && notMonth is not null)
        {
            var (first, second) = notDay.Line < notMonth.Line ? (notDay, notMonth) : (notMonth, notDay);
            var why =
                $"has {second}, whose day and month are not in the order of {first} on {table.OtherPlace(first.Line)}";
            return notYear is null || first == second
                ? DateOrder.YearFirst
                : throw Refuse(second.Line, why, "Write every date the same way.");
        }

        if (notDay is null && notMonth is null && dayOrMonth is not null)
        {
            throw TwoWays(dayOrMonth, DateOrder.DayFirst, DateOrder.MonthFirst);
        }

        // 26/02/24 can nearly always be read year first too, but that scatters the days over decades. It is a rival
        // only where it gathers them.
        var order = notDay is null ? DateOrder.DayFirst : DateOrder.MonthFirst;
        var gathers = notYear is null && dayOrYear is not null && 2 * Span(DateOrder.YearFirst) < Span(order);
        return gathers ? throw TwoWays(dayOrYear!, order, DateOrder.YearFirst) : order;
    }

    private int Span(DateOrder order) => cells.Max(cell => cell[order]) - cells.Min(cell => cell[order]);

    private UnsettledDataException TwoWays(CellExample cell, DateOrder one, DateOrder other)
    {
        DateOnly Day(DateOrder order) => DateOnly.FromDayNumber(DateCell.Parse(cell.Text)[order]);
        Suggestion As(DateOrder order) => new($"If this is {Day(order):d MMMM yyyy}", "date_format", NameOf(order));
        return Refuse(cell.Line, $"has {cell}, and every date in it can be read two ways", "", As(one), As(other));
    }

    private UnsettledDataException Unreadable(int line, string text)
    {
        var why = text.Length == 0 ? "is empty" : $"has {Phrase.Quote(text)}, which is not a date";
        if (text.Contains('\uFFFD'))
        {
            var western = new Suggestion("If it is Western European", "encoding", "windows-1252");
            return Refuse(line, why, "Give the file's code page (--encoding).", western);
        }

        var without = new Suggestion("To leave out such rows", Condition.On(column.Handle, [text], excludes: true));
        return Refuse(line, why, "Write it with its year, as 2024-06-15, or remove the row.", without);
    }

    private UnsettledDataException Refuse(
        int line, string why, string cure, params IEnumerable<Suggestion> otherwise) =>
        new(table.Place(line), $"{column} {why}", cure, otherwise);
}
