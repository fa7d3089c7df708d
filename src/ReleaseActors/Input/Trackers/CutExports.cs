using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Tables;

namespace ReleaseActors.Input.Trackers;

/// <summary>Looks for signs that an export has only some of the bugs.</summary>
internal static class CutExports
{
    /// <summary>GitLab stops after the row that passes this size.</summary>
    private const long MailedBytes = 15L * InputLimits.Megabyte;

    /// <summary>
    /// <paramref name="rows"/> counts the export's rows, kept or not; <paramref name="repeats"/> is among them.
    /// </summary>
    public static void Warn(Table table, ColumnLayout layout, long rows, long repeats, ReadingNotes notes)
    {
        const string Cure = "Fetch the other pages, and give all the files together.";
        var files = table.Parts.Count > 0
            ? table.Parts.Select(part => (part.Table, part.Rows)).ToList()
            : [(table, rows)];
        var replies = files.Select(file => file.Table.Reply).OfType<JsonReply>().ToList();
        var total = replies.Select(reply => reply.Total).DefaultIfEmpty().Max();
        var hasLastPage = replies.Exists(reply => reply.HasLastPage);
        if (total > rows - repeats)
        {
            notes.Warn(
                "partial-export", $"The reply has {rows - repeats:N0} of the {total} records that it states. {Cure}");
        }
        else if (total == 0 && !hasLastPage && replies.TrueForAll(reply => reply.HasNextPage) && replies.Count > 0)
        {
            notes.Warn("partial-export", $"The reply says that another page follows. {Cure}");
        }
        else if (replies.TrueForAll(reply => reply.Total == 0 || reply.IsTotalOfPage) && !hasLastPage
            && layout.LooksLikeBugs && files.TrueForAll(file => IsAtALimit(file.Table, file.Rows, layout)))
        {
            var which = files.Count > 1 ? "Each file" : "The export";
            notes.Warn("export-limit", $"{which} has exactly {files[^1].Rows:N0} rows, where some trackers stop, so it "
                + "may be cut short. Check that no bug is missing; several files can be given together.");
        }

        foreach (var lists in replies.Select(reply => reply.LikeLists).Where(lists => lists.Count > 0).Take(1))
        {
            notes.Warn("other-list", $"Of the lists {Phrase.List(lists)}, which all look like bugs, only the first is "
                + "read. Save each as a file, and give the files together.");
        }

        var texts = files.Select(file => file.Table).Where(file => file.Separator is not null);
        foreach (var file in texts.Where(file => IsMailedSize(file.Bytes)))
        {
            notes.Warn("export-limit", $"{file.Name} is 15 MB, where GitLab stops, so it may be cut short. "
                + "Export the open and the closed issues apart, and give both files.");
        }
    }

    /// <summary>
    /// The default limits of Redmine, Jira and Bugzilla, and the pages of GitHub, Azure DevOps and GitLab.
    /// </summary>
    private static bool IsAtALimit(Table file, long rows, ColumnLayout layout) => rows is 500 or 1000 or 10_000
        || (file.IsJson && (rows is 30 or 100 or 200 || (rows == 20 && layout.All.Any(column => column.Key == "iid"))));

    private static bool IsMailedSize(long bytes) => bytes is >= 15_000_000 and <= MailedBytes + (MailedBytes / 50);
}
