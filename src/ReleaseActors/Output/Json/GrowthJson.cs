using System.Text.Json;
using ReleaseActors.Input;
using ReleaseActors.Output.Text;
using ReleaseModels.Advice;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Growth;

namespace ReleaseActors.Output.Json;

/// <summary>The JSON members for data, curves and fits, which <c>fit</c> and <c>plan</c> share.</summary>
internal static class GrowthJson
{
    public static void Data(this Utf8JsonWriter json, FailureData data, Reading reading) => json.Object("data", () =>
    {
        json.WriteString("kind", data is FailureTimes ? "times" : "counts");
        json.WriteNumber("failures", data.Failures);
        json.Number("end", data.End);
        json.Date("end_date", new(reading.History), data.End);
        json.WriteString("unit", reading.History.Unit);
        json.WriteNumber("screened_out", reading.History.Data.Failures - data.Failures);
        json.WriteString("read", reading.Description);
        json.WriteNumber("rows_read", reading.RowsRead);
        json.WriteNumber("rows_kept", reading.RowsKept);
    });

    /// <summary>A date, only where the data had dates.</summary>
    public static void Date(this Utf8JsonWriter json, string name, TimeWords words, double? time)
    {
        if (words.HasDates)
        {
            json.WriteString(name, time is { } known ? words.Date(known) : null);
        }
    }

    public static void Named(this Utf8JsonWriter json, string name, IEnumerable<KeyValuePair<string, double>> values) =>
        json.Object(name, () => values.ToList().ForEach(pair => json.Number(pair.Key, pair.Value)));

    public static void CurveMembers(this Utf8JsonWriter json, GrowthCurve curve)
    {
        json.WriteString("model", curve.Model);
        json.Named("parameters", curve.Parameters);
    }

    /// <summary>What every fit starts with, whatever its kind of model.</summary>
    public static void FitMembers(
        this Utf8JsonWriter json,
        string model,
        FitStatus status,
        IEnumerable<KeyValuePair<string, double>> parameters,
        (double LogLikelihood, double Aic, double Bic) scores)
    {
        json.WriteString("model", model);
        json.WriteString("status", status.Word());
        json.Named("parameters", parameters);
        json.Number("log_likelihood", scores.LogLikelihood);
        json.Number("aic", scores.Aic);
        json.Number("bic", scores.Bic);
    }

    public static void FitMembers(this Utf8JsonWriter json, GrowthFit fit)
    {
        var parameters = fit.Parameters.Select(one => KeyValuePair.Create(one.Name, one.Value));
        json.FitMembers(fit.Model, fit.Status, parameters, (fit.LogLikelihood, fit.Aic, fit.Bic));
        if (fit.Limit is { } limit)
        {
            json.Object("limit", () => json.CurveMembers(limit));
        }
    }

    public static void ChangeMembers(this Utf8JsonWriter json, ChangePoint change, TimeWords words)
    {
        json.Number("at", change.At);
        json.Date("date", words, change.At);
        json.Number("factor", change.Factor);
    }

    /// <summary>An effort curve. If its fit is unbounded, its numbers are null.</summary>
    public static void EffortMembers(
        this Utf8JsonWriter json, EffortCurve curve, EffortFit? fit, FailureProcess? process)
    {
        var known = fit?.Status != FitStatus.Unbounded;
        json.WriteString("curve", curve.Curve);
        var unknown = curve.Parameters.Keys.Select(name => KeyValuePair.Create(name, double.NaN));
        json.Named("parameters", known ? curve.Parameters : unknown);
        json.Number("peak", known ? curve.Peak : null);
        json.Number("faults_never_found", known && process is not null ? ClockEffects.NeverFound(process) : null);
        if (fit is not null)
        {
            json.WriteString("status", fit.Status.Word());
            json.Number("squared_error", fit.SquaredError);
        }
    }
}
