using System.Text.Json;
using ReleaseActors.Output.Text;
using ReleaseActors.Store;
using ReleaseModels.Keys;
using ReleaseModels.Solving;

namespace ReleaseActors.Output.Json;

/// <summary>The JSON of a campaign. Each study's object has all that its own <c>study status</c> gives.</summary>
internal static class CampaignJson
{
    public static void WriteMembers(Utf8JsonWriter json, Campaign campaign)
    {
        var text = new CampaignText(campaign);
        json.WriteString("status", campaign.State);
        json.Object("points", () =>
        {
            json.WriteNumber("total", campaign.Total);
            json.WriteNumber("done", campaign.Points.Done);
            json.WriteNumber("ok", campaign.Points.Ok);
            json.WriteNumber("infeasible", campaign.Points.Infeasible);
            json.WriteNumber("error", campaign.Points.Error);
        });
        json.Objects("studies", text.Rows, row => Study(json, row));
        json.Object(
            "differences", () => PlanDifference.In(campaign).ForEach(difference => Difference(json, difference)));
        json.Warnings(text.Warnings);
    }

    private static void Study(Utf8JsonWriter json, CampaignRow row)
    {
        var (study, answer) = (row.Study, row.Answer);
        json.WriteString("name", study.Name);
        json.WriteString("status", study.State);
        json.WriteString("failure", study.Failure);
        json.Object("answer", () =>
        {
            var timeline = answer.HasFigures ? study.Definition!.History?.Timeline : null;
            json.WriteString("status", answer.Status);
            json.WriteString("basis", answer.HasFigures ? answer.Basis : null);
            json.WriteString("spread", answer.HasFigures ? answer.Spread : null);
            json.Estimate("release_time", answer.Time);
            json.WriteString("release_date", timeline?.DateOf(answer.Time.Value)?.ToString("O"));
            json.Estimate("expected_cost", answer.Cost);
        });
        json.Object("drivers", () => Array.ForEach(
            [Results.ReleaseTime, Results.ExpectedCost],
                result => json.WriteString(result.Name, row.DriverOf(result))));
        json.ObjectOrNull(
            "summary", study.Status, status => StudyJson.WriteMembers(json, status, study.Definition!.History));
    }

    private static void Difference(Utf8JsonWriter json, PlanDifference difference) => json.Object(difference.Key, () =>
    {
        foreach (var (study, value) in difference.Values)
        {
            json.WritePropertyName(study);
            Write(json, value);
        }
    });

    private static void Write(Utf8JsonWriter json, Value? value)
    {
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case Value.Number number when double.IsFinite(number.Amount):
                json.WriteNumberValue(number.Amount);
                break;
            case Value.Flag flag:
                json.WriteBooleanValue(flag.On);
                break;
            case Value.List list:
                json.WriteStartArray();
                list.Items.ToList().ForEach(item => Write(json, item));
                json.WriteEndArray();
                break;
            default:
                json.WriteStringValue(value is Value.Text text ? text.Content : value.ToString());
                break;
        }
    }
}
