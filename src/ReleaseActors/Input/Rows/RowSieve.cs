using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Trackers;

namespace ReleaseActors.Input.Rows;

/// <summary>
/// Decides which rows of data count: no pull request, none that a filter leaves out, and each report once.
/// </summary>
internal sealed class RowSieve
{
    private readonly Table table;
    private readonly ColumnLayout layout;
    private readonly List<RowFilter> filters;
    private readonly PullRequests? pullRequests;
    private readonly SeenReports? reports;
    private readonly Census? census;
    private long requests;
    private long repeats;

    public RowSieve(Table table, ColumnLayout layout, ReadOptions options)
    {
        (this.table, this.layout) = (table, layout);
        filters = [.. options.Where.Select(condition => new RowFilter(condition, layout.All, options.WhereSetting))];
        pullRequests = layout.IsBugList && !options.KeepsPullRequests ? new(layout) : null;
        reports = layout.IsBugList && !options.KeepsRepeats ? new(layout, table.Parts.Count > 0) : null;
        census = layout.IsBugList ? new(layout) : null;

        // JSON leaves out a key that has no value, so only a table must have each filter's column.
        table.RequireInEveryPart(layout.Used, _ => true);
        table.RequireInEveryPart(filters.Select(filter => filter.Column), part => !part.IsJson);
    }

    /// <summary>The rows of data so far, kept or not.</summary>
    public long Rows { get; private set; }

    public ImmutableArray<Category> Categories => census?.Categories ?? [];

    public bool Keeps(Row row)
    {
        Rows++;

        // Every filter sees every row, so that each can list the values that there are.
        RowFilter? against = null;
        foreach (var filter in filters)
        {
            against = filter.Keeps(row) ? against : against ?? filter;
        }

        if (pullRequests?.Has(row) == true)
        {
            requests++;
        }
        else if (against is not null)
        {
            against.Removed++;
        }
        else if (reports?.Repeats(row) == true)
        {
            repeats++;
        }
        else
        {
            census?.Add(row);
            return true;
        }

        return false;
    }

    public void RefuseSlips() => filters.ForEach(filter => filter.RefuseSlips());

    public void Finish(ReadingNotes notes)
    {
        if (requests > 0)
        {
            notes.LeaveOut("pull request", "(--keep pull-requests counts them)", requests);
        }

        filters.ForEach(filter => filter.Finish(notes));
        if (repeats > 0)
        {
            notes.LeaveOut("repeat", "of an earlier report (--keep repeats counts them)", repeats);
        }

        // Pages and files overlap as a matter of course. Within one table it is a surprise.
        if (repeats > 0 && table.Parts.Count == 0 && !table.IsJson)
        {
            var text =
                $"{layout.Id} repeats an earlier bug in {Phrase.Count(repeats, "row")}. Each bug is counted once.";
            notes.Warn("repeated-bugs", text, new Suggestion("To count every row", "keep", "repeats"));
        }

        if (census is not null)
        {
            new CensusWarnings(census.Categories, filters, notes).Warn();
            CutExports.Warn(table, layout, Rows, repeats, notes);
        }
    }
}
