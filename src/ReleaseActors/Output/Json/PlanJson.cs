using System.Text.Json;
using ReleaseActors.Input;
using ReleaseActors.Output.Text;
using ReleaseModels.Advice;
using ReleaseModels.Planning;
using ReleaseModels.Risk;

namespace ReleaseActors.Output.Json;

/// <summary>The JSON of <c>plan</c>.</summary>
internal static class PlanJson
{
    public static void Write(Utf8JsonWriter json, PlanAnswer answer, Reading? reading, TimeWords words)
    {
        var status = answer.Decision switch { null => "no-fit", Decision.Release => "ok", _ => "infeasible" };
        json.WriteString("status", status);
        if (words.AsOf is { } day)
        {
            json.WriteString("as_of", $"{day:O}");
        }

        json.Number("confidence", answer.Level.Chance);
        WriteVerdict(json, answer, words);
        json.ObjectOrNull("open", answer.Open, open =>
        {
            json.WriteNumber("bugs", open.All);
            json.WriteNumber("severe", open.Severe);
        });
        ResultsJson.Write(json, answer.Plan, answer.Outlook, words, group => WriteMethod(json, group, answer.Outlook));
        json.WriteString("binding_limit", (answer.Decision as Decision.Release)?.Binding?.Name());
        if (answer.Decision is Decision.Infeasible infeasible)
        {
            json.WriteString("broken_limit", infeasible.Broken.Name());
            json.Number("nearest_attainable", infeasible.NearestAttainable);
        }

        json.WriteString("message", PlanHeadline.Of(answer, words));
        WriteDoubt(json, answer, words);
        WriteMeanTimes(json, answer);
        WriteGrowth(json, answer, words);
        if (answer.Basis.Covariates is { } basis)
        {
            CovariateJson.WritePlan(json, answer.Covariates!, basis.Planned);
        }

        WriteComparisons(json, answer, words);
        if (answer.Basis.Data is { } data)
        {
            json.Data(data, reading!);
        }
    }

    private static void WriteVerdict(Utf8JsonWriter json, PlanAnswer answer, TimeWords words)
    {
        if (answer.Review is not { } review)
        {
            return;
        }

        json.WriteString("verdict", review.Verdict switch
        {
            Verdict.ReleaseNow => "release-now",
            Verdict.TestOn => "test-on",
            Verdict.TooEarly => "too-early",
            _ => "no-date",
        });
        json.Ready(answer.Ready, words);
        json.ObjectOrNull("release_window", answer.Window, window =>
        {
            json.Interval("times", window);
            json.Date("earliest_date", words, window.Low);
            json.Date("latest_date", words, window.High);
        });
        json.ObjectOrNull("look_again", review.Next, next =>
        {
            json.Number("time", next.Time);
            json.Date("date", words, next.Time);
            json.Number("most_failures", next.MostFailures);
        });
        json.Interval("cost_interval", answer.Expectations?.Cost);
        var field = answer.Expectations?.InField;
        json.Number("field_faults_typical", field?.Typical);
        json.Interval("field_faults_interval", field is null ? null : new(field.Low, field.High));
    }

    private static void WriteChoice(Utf8JsonWriter json, Outlook? outlook, TimeWords words)
    {
        json.Number("release_time", outlook?.Time);
        json.Date("release_date", words, outlook?.Time);
        json.Number("expected_cost", outlook?.ExpectedCost);
    }

    private static void WriteMethod(Utf8JsonWriter json, string group, Outlook? outlook)
    {
        if (group != "risk" || outlook?.Risk is not { } risk)
        {
            return;
        }

        json.WriteString("method", risk.Runs is null ? "exact" : "simulation");
        if (risk.Runs is { } runs)
        {
            json.WriteNumber("runs", runs);
            json.Object("standard_error", () => WriteChances(json, risk, risk.StandardError));
        }
    }

    private static void WriteChances(Utf8JsonWriter json, RiskFigures risk, Func<double, double> shown)
    {
        json.Number("over_expected", shown(risk.OverExpected));
        json.Number("over_margin", risk.OverMargin is { } margin ? shown(margin) : null);
        json.Number("over_budget", risk.OverBudget is { } budget ? shown(budget) : null);
    }

    private static void WriteDoubt(Utf8JsonWriter json, PlanAnswer answer, TimeWords words)
    {
        json.ObjectOrNull("range", answer.Range, range =>
        {
            json.Interval("release_time", range.Time);
            json.Date("earliest_date", words, range.Time?.Low);
            json.Date("latest_date", words, range.Time?.High);
            json.Interval("expected_cost", range.Cost);
            json.Interval("release_time_on_this_curve", range.TimeOnOwnCurve);
            json.Interval("cost_if_followed", range.CostIfFollowed);
            json.WriteBoolean("open_ended", DoubtWords.IsOpen(range, answer));
            json.Number("no_answer", range.NoAnswer);
            json.WriteNumber("draws", range.Draws);
            json.Number("scatter", range.Scatter);
        });
        json.Objects("forecasts", answer.Forecasts, forecast => json.ForecastMembers(forecast, words));
    }

    private static void WriteMeanTimes(Utf8JsonWriter json, PlanAnswer answer) =>
        json.ObjectOrNull("mean_time_between_failures", MeanTimeBounds.Of(answer), bounds =>
        {
            json.Number("now", bounds.Now?.Value);
            json.Interval("now_interval", bounds.Now?.Range);
            json.Number("at_release", bounds.AtRelease?.Value);
            json.Interval("at_release_interval", bounds.AtRelease?.Range);
        });

    private static void WriteGrowth(Utf8JsonWriter json, PlanAnswer answer, TimeWords words)
    {
        var (process, fit) = (answer.Basis.Process, answer.Basis.Fit);
        json.ObjectOrNull("growth", process, known =>
        {
            // At a boundary this is the simpler curve that is really used; the one that was asked for is under "fit".
            json.WriteString("model", known.Curve.Model);
            var learned = answer.Basis.Law?.Calibration.Constants ?? answer.Covariates?.Chosen?.Parameters;
            json.Named("parameters", learned ?? known.Curve.Parameters);
            json.ObjectOrNull("change", known.Change, change =>
            {
                var (gain, extraFraction) = answer.Outlook is { } outlook
                    ? ClockEffects.OfChange(known, outlook.Time)
                    : (double.NaN, double.NaN);
                json.ChangeMembers(change, words);
                json.Number("gain", gain);
                json.Number("extra_fraction", extraFraction);
            });
            json.ObjectOrNull("fit", fit, json.FitMembers);
        });
        var effortFit = answer.Basis.Effort;
        json.ObjectOrNull("effort", process?.Effort, effort => json.EffortMembers(effort, effortFit, process));
    }

    private static void WriteComparisons(Utf8JsonWriter json, PlanAnswer answer, TimeWords words)
    {
        json.Objects("alternatives", answer.Rivals, rival =>
        {
            json.CurveMembers(rival.Fit.Process!.Curve);
            json.Number("aic", answer.Basis.Fit!.Aic + rival.Gap);
            WriteChoice(json, rival.Best, words);
            json.Number("cost_if_followed", rival.CostIfFollowed);
            json.Number("loss_if_followed", rival.Loss);
            json.WriteBoolean("breaks_limit", rival.BreaksLimit);
        });
        json.ObjectOrNull("free_optimum", answer.Prices, prices => WriteChoice(json, prices.Free, words));
        json.Objects("limit_prices", answer.Prices?.Alone ?? [], price =>
        {
            json.WriteString("limit", price.Limit.Name());
            WriteChoice(json, price.Outlook, words);
            json.Number("extra_time", price.Outlook.Time - answer.Prices!.Free.Time);
            json.Number("extra_cost", price.Outlook.ExpectedCost - answer.Prices.Free.ExpectedCost);
        });
        json.ObjectOrNull("tools", answer.Tools, tools =>
        {
            json.WriteBoolean("pay", !(tools.Saving <= 0));
            json.Number("saving", tools.Saving);
            json.Number("break_even_gain", tools.BreakEvenGain);
            json.ObjectOrNull("without", tools.Without, without => WriteChoice(json, without, words));
        });
    }
}
