using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Tables;

namespace ReleaseActors.Input.Trackers;

/// <summary>Counts the values in the columns of a list of bugs that have a few repeated words.</summary>
internal sealed class Census
{
    /// <summary>An export may have hundreds of columns, and each that is counted slows the pass.</summary>
    private const int MostColumns = 16;

    private const int MostUnknownValues = 30;
    private const int LongestWords = 60;

    public Census(ColumnLayout layout)
    {
        var candidates = layout.All.Where(column => column.Index != layout.Leading.Index && IsCategory(column));
        var likeliestFirst = candidates.DistinctBy(column => column.Handle).OrderBy(column => !IsTelling(column));
        Category Of(Column column) => new(Column.Called(column.Handle, layout.All));
        Categories = [.. likeliestFirst.Take(MostColumns).Select(Of)];
    }

    public ImmutableArray<Category> Categories { get; }

    public void Add(Row row)
    {
        foreach (var category in Categories)
        {
            category.Add(row);
        }
    }

    private static bool IsTelling(Column column) => column.Field != Field.Unknown || FieldNames.SaysType(column.Name)
        || column.Sample.Any(value => IssueTypes.IsPlainlyBug(value) || Resolutions.IsRejection(value));

    private static bool IsCategory(Column column)
    {
        if (column.Field is Field.Id or Field.Title or Field.Person
            || (column.IsNested && column.Field != Field.Labels))
        {
            return false;
        }

        if (column.Field is Field.Version or Field.Milestone)
        {
            return !column.Key.Contains("date", StringComparison.Ordinal) && column.Role != Role.Changed;
        }

        var values = column.Sample.Distinct().ToList();
        var repeats = values.Count <= Math.Min(MostUnknownValues, column.Sample.Length / 2);
        return column.Field != Field.Unknown
            ? column.Content is Content.Text or Content.Nothing && column.Role != Role.Changed
            : column.Content == Content.Text && repeats && values.TrueForAll(value => value.Length <= LongestWords);
    }
}
