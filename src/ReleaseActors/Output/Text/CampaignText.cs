using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Solving;

namespace ReleaseActors.Output.Text;

/// <summary>A campaign's progress, and its studies side by side, for people.</summary>
internal sealed class CampaignText(Campaign campaign)
{
    private const int MostNamed = 8;

    public ImmutableArray<CampaignRow> Rows { get; } = [.. campaign.Studies.Select(study => new CampaignRow(study))];

    /// <summary>Such as "2 of 3 studies complete, 1 failed; 9,000 of 12,000 points".</summary>
    public string Extent
    {
        get
        {
            var failed = campaign.FailedStudies > 0 ? $", {campaign.FailedStudies} failed" : "";
            var studies = campaign.Studies.Length == 1 ? "study" : "studies";
            return $"{campaign.CompleteStudies} of {campaign.Studies.Length} {studies} complete{failed}; "
                + $"{Figure.Of(campaign.Points.Done)} of {Figure.Of(campaign.Total)} points";
        }
    }

    public string Headline => $"The campaign {(campaign.State == "failed" ? "has" : "is")} {campaign.State}: {Extent}.";

    /// <summary>Each study's failure and warnings. A warning that several share is given once.</summary>
    public List<Warning> Warnings =>
    [
        .. from row in Rows
           where row.Study.Failure is not null
           select new Warning("study-failed", $"{row.Name}: {row.Study.Failure}"),
        .. from row in Rows
           from warning in row.Warnings
           group row.Name by warning into names
           select names.Key with { Message = $"{Listed(names)}: {names.Key.Message}" },
    ];

    public StudyTable Answers()
    {
        static string[] Cells(CampaignRow row) => [row.Name, row.Design, row.Progress, row.Time, row.Cost, row.Mark];
        string[] head = ["study", "design", "status", "release", "expected cost", ""];
        return new("Side by side", CampaignRow.Note, "llllll", [head, .. Rows.Select(Cells)]);
    }

    public void Write(Terminal terminal)
    {
        terminal.Out.WriteLine(terminal.Bold(Headline));
        if (campaign.State is "interrupted" or "failed")
        {
            terminal.Out.WriteLine("Run the same `study run` command again, or `study resume`, to go on.");
        }

        foreach (var table in new[] { Answers(), Drivers(), Differences() }.Where(table => table.Rows.Count > 1))
        {
            terminal.Out.WriteLine($"\n{terminal.Bold(table.Title)} ({table.Note})");
            TextTable.Write(terminal.Out, table.Alignment, table.Rows);
        }
    }

    private static string Listed(IEnumerable<string> names) => string.Join(", ", names.Take(MostNamed))
        + (names.Count() - MostNamed is > 0 and var more ? $" and {more} more" : "");

    private StudyTable Drivers()
    {
        string[] Cells(CampaignRow row) => [row.Name, Of(row, Results.ReleaseTime), Of(row, Results.ExpectedCost)];
        static string Of(CampaignRow row, Result result) => Terminal.Plain(row.DriverOf(result) ?? "");
        var known = Rows.Select(Cells).Where(cells => cells is not [_, "", ""]);
        const string Note = "the strongest key; `study status` of a study's own folder ranks them all";
        return new("What drives each", Note, "lll", [["study", "the release time", "the expected cost"], .. known]);
    }

    private StudyTable Differences()
    {
        var rows =
            from difference in PlanDifference.In(campaign)
            from same in difference.Values.Where(each => each.Value is not null)
                .GroupBy(each => each.Value, each => Terminal.Plain(each.Study))
                .Index()
            let key = same.Index == 0 ? Terminal.Plain(difference.Key) : ""
            select new[] { key, PlanDifference.Shown(same.Item.Key), Listed(same.Item) };
        const string Note = "a study that is not named does not set the key; all other keys are the same in every plan";
        return new("What differs", Note, "lll", [["key", "value", "in"], .. rows]);
    }
}
