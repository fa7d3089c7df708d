using System.IO.Enumeration;
using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Text;
using ReleaseActors.Input.Trackers;
using ReleaseModels.Keys;

namespace ReleaseActors.Input.Rows;

/// <summary>
/// One <c>--where</c>. It looks in every column of the name, and at each item of a list such as "ui, bug".
/// </summary>
internal sealed class RowFilter
{
    /// <summary>Enough cells to remember the answer for, in a column of types or statuses.</summary>
    private const int MostRemembered = 1000;

    private const int MostListed = 40;

    private readonly Condition condition;
    private readonly Setting setting;
    private readonly List<Column> columns;
    private readonly Category values;
    private readonly string[] patterns;
    private readonly HashSet<string> met = [];
    private readonly Dictionary<string, bool> answers = [];

    public RowFilter(Condition condition, ImmutableArray<Column> all, Setting setting)
    {
        (this.condition, this.setting) = (condition, setting);
        columns = Column.Called(condition.Column, all) is [_, ..] found
            ? found
            : throw setting.Refuse($"there is no column {Phrase.Quote(condition.Column)}", Column.Choices(all));
        values = new Category(columns);
        patterns = condition.IsLiteral ? [Plain(condition.Values)] : [.. condition.Values.Split(',').Select(Plain)];
    }

    public Column Column => columns[0];

    /// <summary>The values that it keeps; none if it leaves values out.</summary>
    public IEnumerable<string> Wanted => condition.Excludes ? [] : patterns;

    /// <summary>The rows that it was the first to leave out.</summary>
    public long Removed { get; set; }

    /// <summary>The words for the values that no row has; null if there is none.</summary>
    public string? Unmet =>
        UnmetValues is [_, ..] unmet ? $"No row has {Phrase.List(unmet)} in {Column}. {Listing}" : null;

    private List<string> UnmetValues => [.. patterns.Where(pattern => pattern.Length > 0).Except(met)];

    private string Listing => $"Its values are {values.Listed(values.Values, MostListed)}.";

    public bool Keeps(Row row)
    {
        values.Add(row);
        var (matches, isEmpty) = (false, true);
        foreach (var column in columns)
        {
            if (row[column.Index] is { Length: > 0 } cell)
            {
                (matches, isEmpty) = (Remembered(cell) || matches, false);
            }
        }

        return (isEmpty ? Remembered("") : matches) != condition.Excludes;
    }

    /// <summary>
    /// Refuses a condition that keeps no row, and warns of a value that none has: it is probably misspelt.
    /// </summary>
    public void Finish(ReadingNotes notes)
    {
        notes.LeaveOut("row", $"by {Phrase.Quote(condition.ToString())}", Removed);
        if (values.Rows == 0 || condition.IsLiteral)
        {
            return;
        }

        if (condition.Excludes ? Removed == values.Rows : met.Count == 0)
        {
            var which = condition.Excludes ? "every" : "no";
            throw setting.Refuse($"{which} row has {Phrase.Quote(condition.Values)} in {Column}", Listing);
        }

        if (Unmet is { } unmet)
        {
            notes.Warn("unmatched-value", unmet);
        }
    }

    /// <summary>Refuses a value that no row has, and that is nearly one which some have.</summary>
    public void RefuseSlips()
    {
        foreach (var value in UnmetValues)
        {
            if (values.Values.FirstOrDefault(real => NearMiss.Is(value, real)) is { } meant)
            {
                var written = condition.Values.Split(',').First(one => Plain(one) == value).Trim();
                throw setting.Refuse(
                    $"no row has {Phrase.Quote(written)} in {Column}",
                    $"Did you mean {Phrase.Quote(meant)}? If not, write it with a * at its end.");
            }
        }
    }

    /// <summary>The matcher takes a backslash for an escape, and a path in Azure DevOps is full of them.</summary>
    private static string Plain(string value) => Words.Fold(Words.Clean(value)).Replace('\\', '/');

    private bool Remembered(string cell)
    {
        if (!answers.TryGetValue(cell, out var matches))
        {
            matches = Matches(Plain(cell));
            if (answers.Count < MostRemembered && cell.Length < MostRemembered)
            {
                answers[cell] = matches;
            }
        }

        return matches;
    }

    private bool Matches(string cell)
    {
        string[] items = ListCell.IsList(cell) ? [cell, .. ListCell.Items(cell)] : [cell];
        bool Fits(string pattern, string item) =>
            pattern == item || (!condition.IsLiteral && FileSystemName.MatchesSimpleExpression(pattern, item));
        var found = cell == Plain(condition.Values)
            ? patterns
            : Array.FindAll(patterns, pattern => items.Any(item => Fits(pattern, item)));
        met.UnionWith(found);
        return found.Length > 0;
    }
}
