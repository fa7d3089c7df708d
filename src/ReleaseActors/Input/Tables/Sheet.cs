namespace ReleaseActors.Input.Tables;

/// <summary>One sheet of a workbook. Its rows can be read once, and only until the next sheet is asked for.</summary>
internal sealed record Sheet(string Name, bool IsVisible, IEnumerable<Row> Rows);

/// <summary>The cells that are merged with those below them, as a sheet is read from the top.</summary>
internal sealed class MergedCells
{
    private readonly Dictionary<int, (int LastLine, string Text)> tall = [];

    public void Add(int column, int lastLine, string text) => tall[column] = (lastLine, text);

    /// <summary>What <see cref="Row.Merged"/> is on a line.</summary>
    public Func<int, string?>? On(int line)
    {
        var spanning = tall.Where(merge => merge.Value.LastLine >= line).ToList();
        return spanning.Count == 0 ? null : index => spanning.Find(merge => merge.Key == index).Value.Text;
    }
}
