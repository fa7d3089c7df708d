using System.Runtime.InteropServices;
using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Tables;

namespace ReleaseActors.Input.Trackers;

/// <summary>
/// The values of a column such as the version or the type, each with the number of rows that have it.
/// </summary>
/// <param name="columns">The column, and any others of its name: Jira has one for each label.</param>
internal sealed class Category(IReadOnlyList<Column> columns)
{
    public const int MostValues = 1000;

    private const int LongestValue = 200;

    private readonly Dictionary<string, long> counts = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> spellings = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool hasLists =
        columns[0].Field is not (Field.Type or Field.Status or Field.Title or Field.Person);

    public Column Column => columns[0];

    public long Rows { get; private set; }

    /// <summary>Whether every value was counted: there were not too many.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>The values, commonest first. The empty one stands for the rows that have none.</summary>
    public IEnumerable<string> Values => counts.OrderByDescending(value => value.Value).Select(value => value.Key);

    public int Count => counts.Count;

    public long RowsWith(string value) => counts.GetValueOrDefault(value);

    public void Add(Row row)
    {
        Rows++;
        var isEmpty = true;
        for (var i = 0; i < columns.Count; i++)
        {
            var cell = row[columns[i].Index];
            isEmpty &= cell.Length == 0;
            if (hasLists && ListCell.IsList(cell))
            {
                Array.ForEach(ListCell.Items(cell), Tally);
            }
            else if (cell.Length > 0)
            {
                Tally(cell);
            }
        }

        if (isEmpty)
        {
            Tally("");
        }
    }

    /// <summary>A row's values, each once, and spelt as it first was.</summary>
    public IEnumerable<string> ValuesIn(Row row) => columns
        .Select(column => row[column.Index])
        .SelectMany(cell => hasLists && ListCell.IsList(cell) ? ListCell.Items(cell) : [cell])
        .Where(value => value.Length > 0 && IsComplete)
        .Select(value => value[..Math.Min(value.Length, LongestValue)])
        .Select(value => spellings.Add(value) || !spellings.TryGetValue(value, out var first) ? value : first)
        .Distinct();

    /// <summary>Values with their counts, as in: "Bug" (27), "Story" (12).</summary>
    public string Listed(IEnumerable<string> values, int most = 12)
    {
        var all = values.ToList();
        var shown = all
            .Take(most)
            .Select(value => $"{(value == "" ? "none" : Phrase.Quote(value))} ({RowsWith(value):N0})");
        return string.Join(", ", shown) + (all.Count > most ? $" and {all.Count - most:N0} more" : "");
    }

    public Condition Only(params IEnumerable<string> values) => Condition.On(Column.Handle, values);

    public Condition Without(IEnumerable<string> values) => Condition.On(Column.Handle, values, excludes: true);

    private void Tally(string value)
    {
        var isCounted = counts.Count < MostValues || counts.ContainsKey(value);
        IsComplete &= isCounted;
        if (isCounted && value.Length <= LongestValue)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, value, out _)++;
        }
    }
}
