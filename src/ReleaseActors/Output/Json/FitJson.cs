using System.Text.Json;
using ReleaseActors.Input;
using ReleaseActors.Output.Text;
using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Gaps;

namespace ReleaseActors.Output.Json;

/// <summary>The JSON of <c>fit</c>.</summary>
internal static class FitJson
{
    /// <summary>The running trend is thinned to about this many points.</summary>
    private const int MostTrendPoints = 1000;

    public static void Write(Utf8JsonWriter json, FitAnswer answer, Reading reading)
    {
        json.Data(answer.Data, reading);
        if (reading.Days?.AsOf is { } day)
        {
            json.WriteString("as_of", $"{day:O}");
        }

        json.Number("confidence", answer.Level.Chance);
        if (answer is { Target: { } target, Demonstration: { } test })
        {
            json.Object("demonstration", () =>
            {
                json.WriteBoolean("met", test.Shows(target));
                json.Number("confidence", test.Confidence);
                foreach (var (name, figure) in test.Figures(target))
                {
                    json.Number(name, figure);
                }
            });
        }

        json.Object("trend", () => WriteTrend(json, answer.Data));
        json.Objects("fits", answer.Fits, fit => WriteFit(json, fit, answer));
        if (answer.Gaps is { } gaps)
        {
            json.Objects("gap_fits", gaps.Fits, one => WriteGapFit(json, one.Fit, one.Intervals, answer.Target));
        }

        if (answer.Covariates is { } covariates)
        {
            CovariateJson.WriteFit(json, covariates);
        }

        if (answer.Forecast is { } forecast)
        {
            json.Object("forecast", () => json.ForecastMembers(forecast, new(reading.History)));
            json.Number("forecast_confidence", answer.ForecastLevel.Chance);
        }

        if (answer.Efforts is [var best, ..])
        {
            json.Object("effort", () =>
            {
                json.EffortMembers(best.Curve, best, answer.OnEffort.FirstOrDefault()?.Process);
                json.Objects("curves", answer.Efforts, fit => json.EffortMembers(fit.Curve, fit, null));
                json.Objects("fits", answer.OnEffort, fit => WriteFit(json, fit, answer));
            });
        }

        if (!answer.WithChange.IsEmpty)
        {
            json.Objects(
                "change_point_fits", answer.WithChange, fit => WriteWithChange(json, fit, new(reading.History)));
        }
    }

    private static void WriteFit(Utf8JsonWriter json, GrowthFit fit, FitAnswer answer)
    {
        var diagnosis = answer.DiagnosisOf(fit);
        json.FitMembers(fit);
        json.ObjectOrNull("intervals", diagnosis, known =>
        {
            foreach (var (parameter, interval) in fit.Parameters.Zip(known.Intervals))
            {
                json.Interval(parameter.Name, interval);
            }
        });
        json.ObjectOrNull("goodness_of_fit", diagnosis?.Test, test =>
        {
            json.Number("cramer_von_mises", test.Statistic);
            json.Number("p_value", test.PValue);
        });
        json.ObjectOrNull("one_step_ahead", diagnosis?.Ahead, ahead =>
        {
            json.WriteNumber("steps", ahead.Steps);
            json.Number("log_likelihood", ahead.LogLikelihood);
            json.Number("mean_error", ahead.MeanError);
        });
        json.Number("faults_remaining", diagnosis?.Remaining);
        WriteRate(json, diagnosis?.Rate, diagnosis?.MeanTimeInterval);
        if (answer.Target is { } target)
        {
            json.Number("time_to_target", diagnosis?.TimeToReach(target, answer.Data.End));
        }
    }

    private static void WriteGapFit(Utf8JsonWriter json, GapFit fit, GapIntervals? intervals, double? target)
    {
        json.FitMembers(fit.Model.Name, fit.Status, fit.Parameters, (fit.LogLikelihood, fit.Aic, fit.Bic));
        json.Number("faults_remaining", fit.FaultsLeft);
        json.Interval("faults_remaining_interval", intervals?.FaultsLeft);
        WriteRate(json, fit.RateNow, intervals?.MeanTime);
        if (target is { } meanTime)
        {
            var (failures, time) = fit.ToReach(meanTime);
            json.Number("failures_to_target", failures);
            json.Number("time_to_target", time);
        }
    }

    private static void WriteRate(Utf8JsonWriter json, double? rate, Interval? meanTime)
    {
        json.Number("failure_rate", rate);
        json.Number("mean_time_between_failures", 1 / rate);
        json.Interval("mean_time_between_failures_interval", meanTime);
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

        // The trend has one more point than the data where observation goes on after the last failure.
        var points = Trend.Running(data).Zip(data.Cumulative().Select(row => row.Failures).Append(data.Failures));
        json.Objects("running", points.Where((_, i) => (rows - 1 - i) % stride == 0), point =>
        {
            var ((time, laplace), failures) = point;
            json.Number("time", time);
            json.Number("laplace", laplace);
            json.Number("average_gap", time / failures);
        });
    }
}
