using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Columns;

/// <summary>What most of a column's first cells are.</summary>
internal enum Content
{
    Nothing,
    Numbers,
    Dates,
    Text,
}

/// <summary>A column, by what its header says and what its first cells hold.</summary>
internal sealed record Column(
    int Index, string Name, HeaderMeaning Meaning, Content Content, ImmutableArray<string> Sample)
{
    /// <summary>The fewest rows in which a pattern is no accident.</summary>
    private const int Pattern = 5;

    public Role Role => Meaning.Role;

    public string Key { get; } = Words.Key(Name);

    public Field Field { get; } = Meaning.Role == Role.Id ? Field.Id : FieldNames.Of(Name);

    /// <summary>Whether it is a member of another in JSON, such as milestone.created_at.</summary>
    public bool IsNested => Name.IndexOf('.') is > 1 and var dot && dot + 1 < Name.Length && !Name.Contains(' ');

    /// <summary>What an option would call it.</summary>
    public string Handle => ShellWord.CanName(Name) ? Name : $"{Index + 1}";

    /// <summary>The first numbers, for a rough look at them.</summary>
    public IEnumerable<double> Numbers => Sample
        .Select(NumberCell.Parse)
        .Where(cell => cell.IsNumber)
        .Select(cell => double.IsNaN(cell.Point) ? cell.Comma : cell.Point);

    /// <summary>Whether it only numbers the rows, from 0 or 1.</summary>
    public bool IsSerial => Numbers.Select((number, row) => number - row).Distinct().ToList() is [0 or 1];

    public bool NeverFalls => Numbers.NeverFall();

    /// <summary>Whether three steps in four are upwards, or level.</summary>
    public bool MostlyRises => 4 * Numbers.ToList().Steps().Count(step => step < 0) <= Sample.Length;

    /// <summary>Whether its numbers only rise or only fall, over enough rows for that to be no accident.</summary>
    public bool IsSorted => Sample.Length >= Pattern && (NeverFalls || Numbers.Reverse().NeverFall());

    /// <summary>Whether nearly every cell is a number or a key such as APP-12, and no two are the same.</summary>
    public bool HasDistinctIds => Content is Content.Numbers or Content.Text
        && Sample.Where(cell => IdNumber(cell) is not null).Distinct().Count() >= 0.8 * Sample.Length;

    /// <summary>Whether its numbers name something, such as a ticket or a build, and measure nothing.</summary>
    public bool IsIdentifier => Field is not (Field.Unknown or Field.Title)
        || Sample.Any(cell => cell is ['0', >= '0' and <= '9', ..])
        || (Numbers.ToList() is { Count: >= Pattern } numbers && numbers.Min() >= 100
            && numbers.Max() < 1.5 * numbers.Min());

    public bool CouldBeEnds => Content == Content.Numbers && Numbers.RiseStrictly();

    public bool CouldBeTimes => CouldBeEnds && !IsSerial && Field is Field.Unknown;

    public bool CouldBeCounts => !IsSerial && !IsIdentifier && Numbers.All(double.IsInteger);

    /// <summary>Whether it rises as the failures so far would: in most rows, and by more than one a row.</summary>
    public bool CouldBeTotals => CouldBeCounts && Sample.Length >= Pattern && NeverFalls
        && 2 * Numbers.Distinct().Count() > Sample.Length
        && Numbers.LastOrDefault() - Numbers.FirstOrDefault() > Sample.Length;

    /// <summary>The number in an id such as 12, #12 or APP-12; null for any other cell.</summary>
    public static long? IdNumber(string cell)
    {
        var digitsAt = cell.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        var isKey = !cell.AsSpan(0, digitsAt).ContainsAny(" .,:");
        return isKey && long.TryParse(cell.AsSpan(digitsAt), out var number) ? number : null;
    }

    /// <summary>The columns of this name, or the one at this place from 1.</summary>
    public static List<Column> Called(string name, ImmutableArray<Column> all)
    {
        var (exact, key) = (Words.Clean(name), Words.Key(name));
        List<Column> Where(Func<Column, bool> test) => [.. all.Where(test)];
        var found = Where(column => exact.Length > 0 && column.Name.Equals(exact, StringComparison.OrdinalIgnoreCase));
        found = [.. found.OrderBy(column => column.Name != exact)];
        found = found.Count > 0 ? found : Where(column => key.Length > 0 && column.Key == key);
        return found.Count > 0 ? found : Where(column => $"{column.Index + 1}" == name);
    }

    /// <summary>The same, for the value of an option, which is refused if there is none.</summary>
    public static List<Column> Called(string name, ImmutableArray<Column> all, string option, ReadOptions options) =>
        Called(name, all) is [_, ..] found
            ? found
            : throw options.Refuse(option, $"there is no column {Phrase.Quote(name)}", Choices(all));

    public static string Choices(ImmutableArray<Column> all) =>
        $"Give one of: {Phrase.List(all.Select(column => column.Name.Length > 0 ? column.Name : column.Handle))}.";

    public static ImmutableArray<Column> AllOf(Table table, HeaderRow header)
    {
        var rows = table.Head.Skip(header.Start).Where(row => !row.IsComment).ToList();
        var widest = rows.Select(row => row.Extent).DefaultIfEmpty().Max();
        var names = header.Names.IsEmpty ? Enumerable.Repeat("", widest) : header.Names;
        ImmutableArray<string> CellsOf(int index) => [.. rows.Select(row => row[index]).Where(cell => cell.Length > 0)];
        var columns = names.Select((name, index) => Of(index, name, CellsOf(index))).ToList();
        var total = columns.Find(column => column is { Role: Role.Cumulative, Key: "total" });
        if (total is not null && AddsAcross(total, columns, rows))
        {
            columns[total.Index] = total with { Meaning = new(Role.Count, -1) };
        }

        return [.. columns];
    }

    public bool IsCalled(string name) => Called(name, [this]).Count > 0;

    public Column As(Role role) => this with { Meaning = Meaning with { Role = role } };

    public override string ToString() => Name.Length > 0 ? $"column {Phrase.Quote(Name)}" : $"column {Index + 1}";

    /// <summary>
    /// Whether a "total" is the sum of the counts by severity or by team beside it, and not a running total.
    /// </summary>
    private static bool AddsAcross(Column total, List<Column> columns, List<Row> rows)
    {
        var parts = columns.FindAll(
            column => column is { Role: Role.Unknown or Role.Count, Content: Content.Numbers, IsSerial: false });
        static double NumberOf(string cell) => cell.Length == 0 ? 0 : NumberCell.Parse(cell).Point;
        bool AddsUp(Row row) => parts.Sum(part => NumberOf(row[part.Index])) == NumberOf(row[total.Index]);
        return parts.Count > 1 && !parts.TrueForAll(part => part.NeverFalls) && 2 * rows.Count(AddsUp) > rows.Count;
    }

    private static Column Of(int index, string name, ImmutableArray<string> cells)
    {
        var meaning = HeaderNames.Recognise(name);
        bool Most(Func<string, bool> test) => 2 * cells.Count(test) >= cells.Length;
        bool IsLabelled(string cell) => NumberCell.Parse(cell).IsNumber && !DateCell.Parse(cell).IsDate;
        bool IsNumber(string cell) => NumberCell.Parse(cell).IsPlain || (meaning.IsData && IsLabelled(cell));
        var content = cells.IsEmpty ? Content.Nothing
            : Most(IsNumber) ? Content.Numbers
            : Most(cell => DateCell.Parse(cell).IsDate) ? Content.Dates
            : Content.Text;

        // In a chart's table, "Opened" and "Closed" say how many were, not when.
        var namesDates = meaning.Role is Role.Created or Role.Changed;
        if (namesDates && content == Content.Numbers && !cells.Any(cell => DateCell.ParseAny(cell).IsDate))
        {
            meaning = meaning.Role == Role.Created ? new(Role.Count, 3) : default;
        }

        // And in a list of bugs, "New" and "Found" say when, not how many.
        meaning = meaning.Role == Role.Count && content == Content.Dates ? default : meaning;
        return new(index, name, meaning, content, cells);
    }
}
