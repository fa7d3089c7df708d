using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Columns;

/// <summary>
/// The columns to read, each in its role. One with <see cref="Date"/> has no <see cref="Time"/> or <see cref="Gap"/>.
/// </summary>
internal sealed record ColumnLayout(ImmutableArray<Column> All)
{
    private const string Owners = "bug defect issue ticket fault incident report item work sl s sr serial";

    public Column? Date { get; init; }

    public Column? Time { get; init; }

    public Column? Gap { get; init; }

    public Column? Count { get; init; }

    public Column? Cumulative { get; init; }

    public Column? Effort { get; init; }

    public Column? Indicator { get; init; }

    /// <summary>One of them may be the column of effort too.</summary>
    public ImmutableArray<Column> Covariates { get; init; } = [];

    /// <summary>Columns that could as well have been used, each with the one that was.</summary>
    public ImmutableArray<(Column Used, Column Other)> Rivals { get; init; } = [];

    public bool HasCounts => (Count ?? Cumulative) is not null;

    /// <summary>The columns of numbers in use.</summary>
    public IEnumerable<Column> Numeric => new[] { Time, Gap, Count, Cumulative, Effort, Indicator }
        .OfType<Column>()
        .Concat(Covariates.Where(column => column.Index != Effort?.Index));

    /// <summary>Every column in use.</summary>
    public IEnumerable<Column> Used => Date is null ? Numeric : Numeric.Append(Date);

    /// <summary>The column that every row of data fills.</summary>
    public Column Leading => Date ?? Numeric.First();

    /// <summary>Columns of numbers that are not in use, and may have been meant.</summary>
    public IEnumerable<Column> Spare => All
        .Where(column => column is { Role: Role.Unknown, Content: Content.Numbers })
        .Where(column => Used.All(used => used.Index != column.Index));

    /// <summary>Whether the other columns are those of a list of bugs.</summary>
    public bool ListsBugs => All.Any(column => column.Role is Role.Id or Role.Title or Role.Type or Role.Labels);

    /// <summary>The same, also by headers in other languages, and by keys such as APP-12 beside words.</summary>
    public bool LooksLikeBugs => ListsBugs
        || All.Any(column => column.Field is Field.Id or Field.Title or Field.Type or Field.Status)
        || (All.Any(column => column.HasDistinctIds) && All.Count(column => column.Content == Content.Text) > 1)
        || (All.All(column => column.Name.Length == 0)
            && All.Any(column => column.HasDistinctIds && column.IsIdentifier)
            && All.Any(column => column is { Content: Content.Text, HasDistinctIds: false }));

    /// <summary>Whether each row is one bug, with its date.</summary>
    public bool IsBugList => Date is not null && !HasCounts;

    /// <summary>The column that tells one report from another. "Test case ID" or "Parent id" does not.</summary>
    public Column? Id { get; } = All
        .Where(column => column.Role == Role.Id || IsOwnId(column))
        .Where(column => column.Content != Content.Dates && column.Sample.Length > 0)
        .FirstOrDefault(column => 3 * column.Sample.Where(HasDigit).Distinct().Count() >= column.Sample.Length);

    /// <summary>The key of <c>[data]</c> that names a column for this one's part.</summary>
    public string OptionOf(Column used) => used == Date ? "date_column"
        : used.Role == Role.Covariate ? "covariates"
        : used == Effort ? "effort_column"
        : used == Time || used == Gap ? "time_column"
        : "count_column";

    private static bool HasDigit(string cell) => cell.AsSpan().ContainsAnyInRange('0', '9');

    private static bool IsOwnId(Column column) => column.Key is "url" or "htmlurl" or "weburl"
        || (column.Field == Field.Id && Words.Of(column.Name)[..^Math.Min(1, column.Key.Length)].All(Owners.Has));
}
