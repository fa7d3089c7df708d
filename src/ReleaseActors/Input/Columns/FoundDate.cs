using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Tables;

namespace ReleaseActors.Input.Columns;

/// <summary>
/// Finds the column that says when each bug was found, where no header is known. That date is in every row, comes
/// before the bug's other dates, and rises with the ids.
/// </summary>
internal sealed class FoundDate
{
    /// <summary>The fewest rows in which an order is no accident.</summary>
    private const int FewestRows = 5;

    /// <summary>
    /// The share of rows that must agree. A few bugs are entered late, or moved from another project.
    /// </summary>
    private const double Most = 0.9;

    private readonly List<Row> rows;
    private readonly Column? id;
    private readonly List<Column> dates;
    private readonly Dictionary<int, int[]> days;

    public FoundDate(ImmutableArray<Column> columns, IEnumerable<Row> sample)
    {
        const int MostDates = 40;
        rows = [.. sample];
        id = columns.Where(column => column.HasDistinctIds).MinBy(column => column.Field != Field.Id);
        dates = [.. columns.Where(HoldsDates).Take(MostDates)];
        days = dates.ToDictionary(column => column.Index, DaysOf);

        var possible = dates.FindAll(column => !IsLater(column));
        var named = possible.FindAll(column => DateNames.SaysFound(column.Name) && IsFilled(column));
        var own = named.Exists(column => !column.IsNested) ? named.FindAll(column => !column.IsNested) : named;
        var rising = possible.FindAll(column => IsFilled(column) && RisesWithIds(column) && !FollowsALaterDate(column));
        var first = possible.FindAll(column => IsFilled(column) && PrecedesEveryOther(column));
        Candidates = Earliest(own.Count > 0 ? own : rising.Count > 0 ? rising : possible);
        var isShown = own.Count > 0 || rising.Count > 0 || (id is null && first.Count == 1);
        Chosen = isShown ? Candidates.FirstOrDefault() : null;
        IsCertain = own.Count > 0 || (rising.Contains(Chosen!) && first.Contains(Chosen!));
    }

    /// <summary>The columns that could be it. None is a date of closing, by its name or by its values.</summary>
    public List<Column> Candidates { get; }

    /// <summary>
    /// The columns whose names say something else, such as a start, but which come before all others.
    /// </summary>
    public IEnumerable<Column> Fallbacks => dates.Where(column => !DateNames.SaysDone(column.Name) && IsFilled(column)
        && (PrecedesEveryOther(column) || (dates.Count == 1 && RisesWithIds(column))));

    /// <summary>The one that the header's words or the values point to.</summary>
    public Column? Chosen { get; }

    /// <summary>Whether its header says so, or both signs in the values do.</summary>
    public bool IsCertain { get; }

    private static bool IsLater(Column column) => column.Role == Role.Changed || DateNames.SaysLater(column.Name);

    private static bool HoldsDates(Column column) => column.Content == Content.Dates
        || (column.Content == Content.Numbers && DateNames.SaysFound(column.Name) && column.Field == Field.Unknown
            && column.Sample.All(cell => DateCell.ParseAny(cell).IsDate));

    private static bool MostOf(List<bool> tests) =>
        tests.Count >= FewestRows && tests.Count(true.Equals) >= Most * tests.Count;

    /// <summary>Each row's day, or 0, under the order that reads most cells and gathers them most closely.</summary>
    private int[] DaysOf(Column column)
    {
        var cells = rows.ConvertAll(row => DateCell.ParseAny(row[column.Index]));
        static int Span(int[] read) => read.Max() - read.Where(day => day > 0).DefaultIfEmpty().Min();
        return Enum.GetValues<DateOrder>()
            .Select(order => cells.Select(cell => cell[order]).ToArray())
            .MinBy(read => (read.Count(0.Equals), Span(read)))!;
    }

    private bool IsFilled(Column column) =>
        days[column.Index].Count(day => day > 0) >= Most * dates.Max(other => days[other.Index].Count(day => day > 0));

    private bool Precedes(Column one, Column other)
    {
        var pairs = days[one.Index].Zip(days[other.Index]).Where(pair => pair is ( > 0, > 0)).ToList();
        var inOrder = pairs.Count(pair => pair.First <= pair.Second);
        return inOrder >= Most * pairs.Count && pairs.Exists(pair => pair.First < pair.Second);
    }

    private bool PrecedesEveryOther(Column column) =>
        dates.Count > 1 && rows.Count >= FewestRows
            && dates.TrueForAll(other => other == column || Precedes(column, other));

    private bool FollowsALaterDate(Column column) =>
        dates.Exists(other => other.Role == Role.Changed && Precedes(other, column));

    private List<Column> Earliest(List<Column> columns) =>
        columns.FindAll(column => !columns.Exists(other => IsFilled(other) && Precedes(other, column)));

    private bool RisesWithIds(Column column)
    {
        if (id is null)
        {
            return false;
        }

        var numbered = rows.Select((row, i) => (Id: Column.IdNumber(row[id.Index]), Day: days[column.Index][i]));
        var inOrder = numbered
            .Where(row => row is (not null, > 0))
            .OrderBy(row => row.Id)
            .Select(row => row.Day)
            .ToList();
        return inOrder.Distinct().Count() > 2 && MostOf([.. inOrder.Zip(inOrder.Skip(1), (day, next) => day <= next)]);
    }
}
