using System.Text.Json;
using ReleaseActors.Input;
using ReleaseActors.Output.Text;
using ReleaseModels.Criteria;

namespace ReleaseActors.Output.Json;

/// <summary>The JSON of <c>check</c>.</summary>
internal static class CheckJson
{
    public static void Write(Utf8JsonWriter json, CheckWords words, Reading reading)
    {
        var (answer, times) = (words.Answer, words.Times);
        json.WriteString("message", words.Headline());
        json.WriteString("barred_by", answer.Bar?.Code);
        WriteDay("as_of", times.AsOf?.ToString("O"), answer.Result.AsOf);
        WriteDay("ship", words.ShipDate?.ToString("O"), answer.Result.Ship);
        WriteResult(answer.Result);
        json.Ready(answer.Ready, times);
        json.WriteString("held_by", answer.HeldBy?.Name);
        json.Objects("history", answer.Reviews, review =>
        {
            WriteDay("as_of", times.Date(review.Result.AsOf), review.Result.AsOf);
            WriteResult(answer.CanLookBack ? review.Result : null);
            json.Number("expected", review.Expected.Typical);
            json.Numbers("interval", [review.Expected.Low, review.Expected.High]);
            json.WriteNumber("came", review.Came);
        });
        json.WriteString("history_note", "Past reviews take each bug's priority and fields as they are today.");
        if (answer.Groups is { } groups)
        {
            json.Object("groups", () =>
                groups.ToList().ForEach(one => json.Object(one.Key, () => WriteResult(one.Value))));
        }

        json.Data(answer.History.Failures, reading);
        json.Warnings(answer.Warnings);

        void WriteDay(string name, string? date, double time)
        {
            if (date is null)
            {
                json.Number(name, time);
            }
            else
            {
                json.WriteString(name, date);
            }
        }

        void WriteResult(CheckResult? result)
        {
            json.WriteString("verdict", result is null ? null : words.Verdict(result));
            json.ObjectOrNull("criteria", result, known =>
                known.Criteria.ToList().ForEach(one => WriteCriterion(json, one)));
        }
    }

    private static void WriteCriterion(Utf8JsonWriter json, CriterionResult result) =>
        json.Object(result.Criterion.Name, () =>
    {
        json.WriteBoolean("met", result.IsMet);
        json.Number("confidence", result.Criterion.Confidence);
        foreach (var (name, value) in result.Figures)
        {
            json.Number(name, value);
        }

        if (result.Forecast is { } forecast)
        {
            json.Number("chance", result.Chance);
            json.Number("mean", forecast.Failures);
            json.Number("typical", forecast.Typical);
            json.Numbers("interval", [forecast.Low, forecast.High]);
        }
    });
}
