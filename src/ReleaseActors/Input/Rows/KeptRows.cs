using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Trackers;
using ReleaseModels;

namespace ReleaseActors.Input.Rows;

/// <summary>The one pass over a table's rows, which leaves the columns in use as numbers and days.</summary>
internal sealed class KeptRows
{
    private readonly List<int> lines = [];
    private readonly Dictionary<int, NumberColumn> numbers;
    private readonly Dictionary<int, List<double>> settled = [];
    private readonly RowSieve sieve;
    private readonly List<(Column Used, Column Other)> rivals;

    private KeptRows(Table table, ColumnLayout layout, ReadOptions options, ReadingNotes notes, BugQuery? query)
    {
        (Table, Layout, Options, Notes) = (table, layout, options, notes);
        numbers = layout.Numeric.ToDictionary(
            column => column.Index, column => new NumberColumn(column, table, options));
        Dates = layout.Date is null ? null : new DateColumn(layout.Date, table, options);
        (sieve, Activity) = (new(table, layout, options), new(layout));
        var isEachABug = layout is { HasCounts: false, Indicator: null };
        Bugs = query is not null && isEachABug && (query.IsForCriteria || layout.IsBugList)
            ? new(table, layout, options, query)
            : null;
        rivals = [.. layout.Rivals];
    }

    public Table Table { get; }

    public ColumnLayout Layout { get; }

    public ReadOptions Options { get; }

    public ReadingNotes Notes { get; }

    public DateColumn? Dates { get; }

    public LastActivity Activity { get; }

    public BugRows? Bugs { get; }

    /// <summary>How many rows of data were kept.</summary>
    public int Count => lines.Count;

    /// <summary>How many rows of data there were, kept or not.</summary>
    public long RowsRead => sieve.Rows;

    public ImmutableArray<Category> Categories => sieve.Categories;

    public static KeptRows Read(
        Table table, HeaderRow header, ColumnLayout layout, ReadOptions options, ReadingNotes notes, BugQuery? query)
    {
        var kept = new KeptRows(table, layout, options, notes, query);
        notes.Skip(table.RowWord, "above the table", header.Start - (header.Names.IsEmpty ? 0 : 1));
        kept.AddAll(table.From(header.Start));
        if (kept.RowsRead == 0)
        {
            // A test with no failure is a result too, once its length is known.
            var cure = "Add a row for each failure or interval."
                + (layout.Date is null ? " For a test with no failure, give its length with --end or data.end." : "");
            return layout.Date is null && options.End > 0
                ? kept
                : throw new BadInputException(table.Name, "there is a header but no data", cure);
        }

        if (query is { IsForCriteria: true })
        {
            kept.sieve.RefuseSlips();
        }

        kept.sieve.Finish(notes);
        var why = $"none of its rows is left.{notes.Omissions}"[..^1];
        return kept.Count > 0
            ? kept
            : throw new UnsettledDataException(
                table.Name, why, "Check the export, and any filter.")
            { LeavesNoRow = true };
    }

    /// <summary>The numbers of a column in use, one for each row kept.</summary>
    public List<double> NumbersOf(Column column)
    {
        // Settling them may warn, so it is done once.
        if (!settled.TryGetValue(column.Index, out var values))
        {
            var proven = numbers.Values.Select(other => other.Proven).OfType<char>().Distinct().ToList();
            settled[column.Index] = values = numbers[column.Index].Settle(proven is [var mark] ? mark : null, Notes);
        }

        return values;
    }

    /// <summary>The same, for a column that must hold whole numbers.</summary>
    public List<double> CountsOf(Column column)
    {
        var counts = NumbersOf(column);
        var odd = counts.FindIndex(count => !double.IsInteger(count) || count > int.MaxValue);
        return odd < 0 ? counts : throw Refuse(
            odd,
            $"{column} has {Figure.Exact(counts[odd])}, which is not a count of failures",
            $"Give a whole number, up to {int.MaxValue:N0}.");
    }

    /// <summary>The file that the row kept at this index came from.</summary>
    public Table FileOf(int row) => Table.PartAt(lines[row])?.Table ?? Table;

    /// <summary>An error in the row kept at this index.</summary>
    public UnsettledDataException Refuse(
        int row, string why, string cure, params IEnumerable<Suggestion> suggestions) =>
        new(Table.Place(lines[row]), why, cure, suggestions);

    private void AddAll(IEnumerable<Row> source)
    {
        var nonData = new NonDataRows(Layout, Table.IsJson);
        var (foot, remarks) = ((Row?)null, 0);
        foreach (var row in source.Select(nonData.Unmerged))
        {
            if (nonData.KindOf(row, isFirst: RowsRead == 0) is { } kind)
            {
                Notes.Skip(kind);
                WarnIfLikeData(row, kind);
            }
            else if (RowsRead > 0 && (nonData.IsRemark(row) || (foot is null && IsBareTotal(row))))
            {
                (foot, remarks) = (foot ?? row.Kept(), remarks + 1);
            }
            else
            {
                RequireLeftOut(foot, remarks);
                (foot, remarks) = (null, 0);
                Add(row);
            }
        }

        Notes.Skip(Table.RowWord, "below the table", remarks);
        WarnIfLikeData(foot, "remark");
        if (foot is not null && NonDataRows.IsError(foot.First))
        {
            Notes.Warn("error-cells", $"{Table.Place(foot.Line)} has {foot.First}, and is taken for the end of the "
                + "data. If a failure is missing there, mend the formula.");
        }
    }

    private void WarnIfLikeData(Row? row, string kind)
    {
        if (row is not null && kind is not ("total row" or "repeated header") && NonDataRows.HidesData(row, Layout)
            && !Notes.HasWarned("dropped-rows"))
        {
            Notes.Warn("dropped-rows", $"{Table.Place(row.Line)} is skipped as a {kind}, but looks like data: "
                + $"{Phrase.Quote(row.First)}. Check its quotes and separators, and the other rows that are skipped.");
        }
    }

    /// <summary>What looked like the foot of the table has data after it, so it is a faulty row.</summary>
    private void RequireLeftOut(Row? foot, int rows)
    {
        if (foot is null)
        {
            return;
        }

        if (Add(foot))
        {
            const string Cure = "Remove the row, or start it with # and a space.";
            throw new BadInputException(
                Table.Place(foot.Line), $"{Phrase.Quote(foot.First)} stands among the data", Cure);
        }

        Notes.Skip(Table.RowWord, "with no data", rows - 1);
    }

    /// <summary>A total with no label: no time or date, and the sum of the counts above.</summary>
    private bool IsBareTotal(Row row) => Layout.Count is { } count
        && Count > 1
        && !Table.IsJson
        && row[Layout.Leading.Index].Length == 0
        && numbers[count.Index].AddsUpTo(row[count.Index]);

    /// <summary>Takes a row of data, and says whether it was kept.</summary>
    private bool Add(Row row)
    {
        NoteEmptyRows(row);
        var isKept = sieve.Keeps(row);
        Dates?.Add(row, isKept);
        Activity.Add(row);
        Bugs?.Add(row, isKept);
        if (!isKept)
        {
            return false;
        }

        lines.Add(row.Line);
        if (row.Width > Layout.All.Length && Table.Separator is not null && IsShifted(row))
        {
            const string Cure = "Name every column, and put quotes around a cell that has a separator in it.";
            throw Refuse(Count - 1, "the row has more cells than the header has names", Cure);
        }

        foreach (var column in numbers.Values)
        {
            column.Add(row);
        }

        CompareRivals(row);
        return true;
    }

    /// <summary>
    /// Whether a row's extra cells could have moved or cut those that are read. A note in an unnamed last column does
    /// neither.
    /// </summary>
    private bool IsShifted(Row row)
    {
        var (extra, leading) = (row.Extent - Layout.All.Length, Layout.Leading.Index);
        return Layout.IsBugList
            ? extra > 0 && leading > 0 && DateCell.Parse(row[leading + extra]).IsDate
            : NumberCell.Parse(row[Layout.All.Length]).IsPlain && (Table.Separator is ',' or ' ' || !Layout.HasCounts);
    }

    /// <summary>
    /// In a lone column of gaps or counts, an empty row may be a missing number, which would move every later time.
    /// </summary>
    private void NoteEmptyRows(Row row)
    {
        if (RowsRead == 0 || row.EmptyAbove == 0)
        {
            return;
        }

        Notes.Skip("empty row", count: row.EmptyAbove);
        if (Layout is { All.Length: 1, Time: null, Date: null } && !Notes.HasWarned("empty-row"))
        {
            Notes.Warn("empty-row", $"{Table.Place(row.Line - 1)} is empty, and is skipped. "
                + "If a number is missing there, fill it in: an empty row is not a zero.");
        }
    }

    private void CompareRivals(Row row)
    {
        for (var i = rivals.Count - 1; i >= 0; i--)
        {
            var (used, other) = rivals[i];
            if (row[used.Index] != row[other.Index])
            {
                var handle = other.Key == used.Key ? $"{other.Index + 1}" : other.Handle;
                Notes.Warn(
                    "other-column",
                    $"{Table.Place(row.Line)}: {used} is read, and {other} differs from it.",
                    new Suggestion("To read that one", Layout.OptionOf(used), handle));
                rivals.RemoveAt(i);
            }
        }
    }
}
