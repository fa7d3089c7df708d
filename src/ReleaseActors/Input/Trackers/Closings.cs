using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Text;
using ReleaseModels;

namespace ReleaseActors.Input.Trackers;

/// <summary>How much an export says of which bugs are closed.</summary>
internal enum ClosingsKnown
{
    Nothing,

    /// <summary>Which are closed now, but not when they were.</summary>
    Status,

    Dates,
}

/// <summary>
/// When each bug was closed: on the first of its dates of closing, unless its status says that it is open.
/// </summary>
internal sealed class Closings
{
    private readonly Table table;
    private readonly List<Column> dates;
    private readonly Column? status;
    private readonly List<(DateCell Date, bool IsClosed)> rows = [];
    private readonly Dictionary<string, (bool IsClosed, bool IsOpen)> meanings = [];

    public Closings(Table table, ColumnLayout layout, ReadOptions options)
    {
        var own = layout.All.Where(column => layout.IsBugList && !column.IsNested && column != layout.Date).ToList();
        this.table = table;
        dates = options.Text("closed_column") is { } name
            ? Column.Called(name, layout.All, "closed_column", options)[..1]
            : own.FindAll(column =>
                HoldsDates(column) && (DateNames.SaysClosed(column.Name) || IsResolutionDate(column)));
        status = own
            .Where(column =>
                column is { Field: Field.Status, Content: Content.Text } && !Words.HasStem(column.Name, "reason"))
            .MinBy(column => (IsResolution(column), column.Key.Length));
        Known = dates.Count > 0 && layout.IsBugList ? ClosingsKnown.Dates
            : status is null ? ClosingsKnown.Nothing
            : ClosingsKnown.Status;
    }

    public ClosingsKnown Known { get; }

    /// <summary>The first cell that should be a date and is not.</summary>
    public BadInputException? Fault { get; private set; }

    /// <summary>The bugs whose status says closed, and which have no date for it.</summary>
    public int Undated =>
        Known == ClosingsKnown.Dates ? rows.Count(row => row is { IsClosed: true, Date.IsDate: false }) : 0;

    /// <summary>The statuses that were not taken for closed.</summary>
    public IEnumerable<string> OpenStatuses => meanings.Where(one => !one.Value.IsClosed).Select(one => one.Key);

    public void Add(Row row)
    {
        var (isClosed, isOpen) = status is null ? default : MeaningOf(row[status.Index]);
        var first = default(DateCell);
        foreach (var column in dates)
        {
            var text = row[column.Index];
            var cell = DateCell.ParseAny(text);
            if (!cell.IsDate && text.AsSpan().ContainsAnyInRange('1', '9')
                && !text.StartsWith("0001", StringComparison.Ordinal))
            {
                Fault ??= new(
                    table.Place(row.Line),
                    $"{column} has {Phrase.Quote(text)}, which is not a date",
                    "Write it as 2024-06-15, or name another column with --closed-column.");
            }

            first = new(
                Earlier(first.YearFirst, cell.YearFirst),
                Earlier(first.DayFirst, cell.DayFirst),
                Earlier(first.MonthFirst, cell.MonthFirst));
        }

        rows.Add((isOpen ? default : first, isClosed));

        static int Earlier(int one, int other) => one == 0 || other == 0 ? one + other : Math.Min(one, other);
    }

    /// <summary>
    /// Each row's day of closing, or 0. By status alone, that is the day on which it was found. The dates are read in
    /// the order of those days, unless another leaves fewer that are impossible.
    /// </summary>
    public int[] Days(int[] found, DateOrder usual)
    {
        var order = Enum.GetValues<DateOrder>().MinBy(one => (Impossible(one), one != usual));
        return [.. rows.Select((row, i) => Known == ClosingsKnown.Status && row.IsClosed ? found[i] : row.Date[order])];

        int Impossible(DateOrder one) =>
            rows.Where((row, i) => row.Date.IsDate && row.Date[one] < found[i] - 1).Count();
    }

    private static bool IsResolution(Column column) => Words.HasStem(column.Name, "resol losung risol решени 解決 解决");

    private static bool IsResolutionDate(Column column) => column.Key == "resolutiondate";

    /// <summary>A column whose first cells are empty, or numbers, must say in its name that it holds dates.</summary>
    private static bool HoldsDates(Column column) => column.Content == Content.Dates
        || (column.Content != Content.Text && column.Field != Field.Milestone
            && (column.Role == Role.Changed || Words.Of(column.Name).Any("date at on am le datum last".Has)));

    private (bool IsClosed, bool IsOpen) MeaningOf(string value)
    {
        if (!meanings.TryGetValue(value, out var meaning))
        {
            meaning = (Statuses.IsClosed(value), Statuses.IsOpen(value));
            if (meanings.Count < Category.MostValues)
            {
                meanings[value] = meaning;
            }
        }

        return meaning;
    }
}
