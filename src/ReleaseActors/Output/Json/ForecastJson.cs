using System.Text.Json;
using ReleaseActors.Output.Text;
using ReleaseModels.Confidence;
using ReleaseModels.Forecasting;

namespace ReleaseActors.Output.Json;

/// <summary>The JSON members for forecasts and intervals, which several commands share.</summary>
internal static class ForecastJson
{
    public static void ForecastMembers(this Utf8JsonWriter json, Forecast forecast, TimeWords words)
    {
        json.Number("until", forecast.Until);
        json.Date("until_date", words, forecast.Until);
        json.Number("failures", forecast.Failures);
        json.Number("typical", forecast.Typical);
        json.Numbers("interval", [forecast.Low, forecast.High]);
    }

    public static void Ready(this Utf8JsonWriter json, Readiness? ready, TimeWords words) =>
        json.ObjectOrNull("ready", ready, known =>
        {
            json.Objects("chances", known.Chances, review =>
            {
                WriteTime(review.Time);
                json.Number("chance", review.Chance);
            });
            foreach (var percent in (int[])[50, 80, 95])
            {
                var time = known.TimeWith(percent / 100.0);
                json.ObjectOrNull($"p{percent}", time is null ? null : known, _ => WriteTime(time!.Value));
            }

            void WriteTime(double time)
            {
                json.Number("time", time);
                json.WriteString("date", words.Date(time));
            }
        });

    /// <summary>Two numbers, with null for an end that has no bound; or null.</summary>
    public static void Interval(this Utf8JsonWriter json, string name, Interval? interval)
    {
        if (interval is null)
        {
            json.WriteNull(name);
        }
        else
        {
            json.Numbers(name, [interval.Low, interval.High]);
        }
    }
}
