using System.Text.Json;
using ReleaseActors.Output.Json;
using ReleaseActors.Output.Text;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels.Solving;

namespace ReleaseActors.Dashboard;

/// <summary>What the page shows of a campaign, above the study that is running.</summary>
internal sealed class CampaignFrame(Campaign campaign)
{
    private const int MostStudies = 200;

    private readonly List<PlanDifference> differences = PlanDifference.In(campaign);

    /// <summary>Adds a second line of data to a study's server-sent event.</summary>
    public byte[] AddTo(byte[] frame, StudySnapshot now, bool isLast)
    {
        var shown = campaign;
        if (campaign.IsLive && !isLast && now.Status.State == StudyState.Running
            && campaign.Studies.FirstOrDefault(study => study.Name == now.Name) is { Failure: null } running)
        {
            shown = campaign.With(running with { Status = now.Status });
        }

        using var bytes = new MemoryStream();
        bytes.Write(frame.AsSpan(..^1));
        bytes.Write("data: "u8);
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            Write(json, shown with { IsLive = shown.IsLive && !isLast }, now.Name);
            json.WriteEndObject();
        }

        bytes.Write("\n\n"u8);
        return bytes.ToArray();
    }

    private void Write(Utf8JsonWriter json, Campaign shown, string current)
    {
        var text = new CampaignText(shown);
        var share = shown.Total == 0 ? 0 : (double)shown.Points.Done / shown.Total;
        var place = shown.Studies.TakeWhile(study => study.Name != current).Count();
        var first = Math.Clamp(place - (MostStudies / 2), 0, Math.Max(0, text.Rows.Length - MostStudies));
        json.Text("name", shown.Name);
        json.WriteString("state", shown.State);
        json.WriteString("percent", $"{Math.Floor(1000 * share) / 10}%");
        json.Number("share", share);
        json.WriteString("extent", text.Extent);
        json.WriteString("note", CampaignRow.Note);
        json.Objects("studies", text.Rows.Skip(first).Take(MostStudies), row =>
        {
            json.WriteBoolean("current", row.Study.Name == current);
            json.WriteBoolean("trouble", row.Study.Failure is not null || row.Answer.Status == StudyAnswer.Doubtful);
            var time = row.Study.Failure ?? (row.Mark is "" ? row.Time : $"{row.Time} · {row.Mark}");
            string[] cells = [row.Name, row.Progress, time, row.Cost, DriversOf(row), PlanOf(row)];
            json.Objects("cells", cells, cell => json.Text("text", cell));
        });
    }

    private static string DriversOf(CampaignRow row) =>
        string.Join(", ", new[] { Results.ReleaseTime, Results.ExpectedCost }.Select(row.DriverOf)
            .OfType<string>().Distinct());

    private string PlanOf(CampaignRow row) => string.Join("; ",
        from difference in differences
        from own in difference.Values
        where own.Study == row.Study.Name && own.Value is not null
        select $"{difference.Key} = {PlanDifference.Shown(own.Value)}");
}
