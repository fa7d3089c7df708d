using System.Text.Json;
using ReleaseActors.Input;
using ReleaseModels.Advice;
using ReleaseModels.Data;
using ReleaseModels.Fitting;

namespace ReleaseActors.Output;

/// <summary>The JSON of <c>fit</c>.</summary>
internal static class FitJson
{
    /// <summary>The running trend is thinned to about this many points.</summary>
    private const int MostTrendPoints = 1000;

    public static void Write(Utf8JsonWriter json, FitAnswer answer, Reading reading)
    {
        json.Data(answer.Data, reading);
        json.Object("trend", () => WriteTrend(json, answer.Data));
        json.Objects("fits", answer.Fits, json.FitMembers);
        if (answer.Efforts is [var best, ..])
        {
            json.Object("effort", () =>
            {
                json.EffortMembers(best.Curve, best, answer.OnEffort.FirstOrDefault()?.Process);
                json.Objects("curves", answer.Efforts, fit => json.EffortMembers(fit.Curve, fit, null));
                json.Objects("fits", answer.OnEffort, json.FitMembers);
            });
        }

        if (!answer.WithChange.IsEmpty)
        {
            json.Objects("change_point_fits", answer.WithChange, fit => WriteWithChange(json, fit, new(reading.History)));
        }
    }

    private static void WriteWithChange(Utf8JsonWriter json, GrowthFit fit, TimeWords words)
    {
        json.FitMembers(fit);
        if (fit.Process?.Change is { } change)
        {
            json.Object("change", () => json.ChangeMembers(change, words));
        }
    }

    private static void WriteTrend(Utf8JsonWriter json, FailureData data)
    {
        var rows = Trend.Running(data).Count();
        var stride = rows / MostTrendPoints + 1;
        json.Number("laplace", Trend.Laplace(data));
        json.Objects("running", Trend.Running(data).Where((_, i) => (rows - 1 - i) % stride == 0), point =>
        {
            json.Number("time", point.Time);
            json.Number("laplace", point.Laplace);
        });
    }
}
