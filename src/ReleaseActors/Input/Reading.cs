using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Trackers;
using ReleaseModels;
using ReleaseModels.Data;

namespace ReleaseActors.Input;

/// <summary>The days of a dated history.</summary>
/// <param name="AsOf">The day that an answer stands on, worked or not.</param>
/// <param name="Export">The last day of a row that <c>--where</c> keeps, whatever <c>--to</c> says.</param>
/// <param name="Spacing">The unit that it has without <c>--per</c>.</param>
internal sealed record ReadDays(DateOnly AsOf, DateOnly Export, Period Spacing)
{
    /// <summary>Whether <c>pull</c> wrote the file, so that the day on which it ends is known.</summary>
    public bool IsPulled { get; init; }
}

/// <summary>What a data file held, and how it was read.</summary>
/// <param name="History">The failures.</param>
/// <param name="Description">
/// What was counted, in one line: the rows read and kept, the columns, the span, and what each filter removed.
/// </param>
/// <param name="Warnings">Reasons to doubt that this is the history the user meant.</param>
internal sealed record Reading(History History, string Description, ImmutableArray<Warning> Warnings)
{
    public long RowsRead { get; init; }

    public long RowsKept { get; init; }

    /// <summary>The warnings, each with the options that would settle it.</summary>
    public ImmutableArray<Doubt> Doubts { get; init; } = [];

    /// <summary>Options that are worth a question from <c>init</c>, but no warning.</summary>
    public ImmutableArray<Doubt> Offers { get; init; } = [];

    /// <summary>Null where the data has no dates.</summary>
    public ReadDays? Days { get; init; }

    /// <summary>The columns by which a list of bugs could be narrowed.</summary>
    public ImmutableArray<Category> Categories { get; init; } = [];

    /// <summary>Null unless they were asked for, and each row is one bug.</summary>
    public BugList? Bugs { get; init; }
}
