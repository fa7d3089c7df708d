using ReleaseActors.Input;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Forecasting;

namespace ReleaseActors.Output.Text;

/// <summary>The result of <c>fit</c>, for people.</summary>
internal static class FitText
{
    /// <summary>How many curves are listed on each clock but the plain one.</summary>
    private const int Shortlist = 5;

    private const string Remaining = "faults remaining";

    public static void Write(Terminal terminal, FitAnswer answer, Reading reading, bool showsCurves)
    {
        var (output, words) = (terminal.Out, new TimeWords(reading.History) { AsOf = reading.Days?.AsOf });
        if (answer is { Target: { } target, Demonstration: { } test })
        {
            output.WriteLine(terminal.Bold(DemonstrationWords.Verdict(test, target, words)));
            output.WriteLine($"{DemonstrationWords.Remark(test, target, words)}\n");
        }

        if (answer.Forecast is { } forecast)
        {
            var isFar = answer.Warnings.Any(one => one.Code == Forecaster.FarCode);
            var failures = ForecastWords.Failures(forecast, answer.ForecastLevel, isFar);
            output.WriteLine(
                terminal.Bold($"By {words.Exactly(forecast.Until)}, expect {failures}{words.AsOfClause}."));
        }

        if (!showsCurves)
        {
            output.WriteLine($"{TrendLine(answer.Data)}\n{Source(answer.Data, reading)}");
            return;
        }

        if (answer.Covariates is { } covariates)
        {
            CovariateText.WriteFit(
                terminal, new(covariates), Source(answer.Data, reading), isFirst: answer.Forecast is null);
            output.WriteLine("\nWithout the covariates");
        }

        var isFirst = answer is { Forecast: null, Covariates: null };
        output.WriteLine(isFirst ? terminal.Bold($"{Headline(answer)[..^1]}{words.AsOfClause}.") : Headline(answer));
        output.WriteLine(TrendLine(answer.Data));
        if (answer.Covariates is null)
        {
            output.WriteLine(Source(answer.Data, reading));
        }

        if (answer.DiagnosisOf(answer.Chosen) is { } diagnosis)
        {
            WriteEstimates(output, answer, diagnosis, reading.History.Unit ?? "time unit");
        }

        var table = new CurveTable(output, words);
        table.WriteChecked("Curves, best first (a lower AIC is better; a gap under 2 is no difference)", answer);
        if (answer.Gaps is { Fits.IsEmpty: false } gaps)
        {
            var claims = new GapWords(gaps, words, answer.Target, showsFaults: answer.Forecast is null);
            output.WriteLine($"\n{GapWords.Title}");
            TextTable.Write(output, claims.Alignment, claims.Rows());
            output.WriteLine(claims.Note(answer.Level));
        }

        if (answer.Efforts is [var effort, ..])
        {
            output.WriteLine();
            EffortLines(effort, answer.OnEffort.FirstOrDefault(), words).ToList().ForEach(output.WriteLine);
            table.Write("The best curves on the effort clock", answer.OnEffort.Take(Shortlist));
        }

        var clock = answer.Efforts.IsEmpty ? "" : ", on the effort clock";
        table.Write($"The best curves with a change-point{clock}", answer.WithChange.Take(Shortlist));
    }

    /// <summary>How the file was read, and what screening then dropped.</summary>
    public static string Source(FailureData data, Reading reading)
    {
        var dropped = reading.History.Data.Failures - data.Failures;
        var screening = dropped > 0 ? $" Screening dropped {dropped} of the failures." : "";
        return Terminal.Plain(reading.Description) + screening;
    }

    public static string Listed(IEnumerable<KeyValuePair<string, double>> parameters) =>
        string.Join(", ", parameters.Select(parameter => $"{parameter.Key} = {Figure.Of(parameter.Value)}"));

    /// <summary>Rows of a name, a value and a remark.</summary>
    public static IEnumerable<string[]> Estimates(Diagnosis diagnosis, string unit) =>
    [
        .. diagnosis.Fit.Parameters.Zip(diagnosis.Intervals, (parameter, interval) =>
            new[] { parameter.Name, Figure.Of(parameter.Value),
                $"{diagnosis.Level} interval: {DoubtWords.Ends(interval)}" }),
        [Remaining, Figure.Of(diagnosis.Remaining, 3), ""],
        ["failure rate now", Figure.Of(diagnosis.Rate, 3), $"per {unit}"],
    ];

    public static string TrendLine(FailureData data)
    {
        if (Trend.Laplace(data) is not { } laplace)
        {
            return "There is too little data to test for a trend.";
        }

        var course = laplace < Trend.Significant ? "is falling"
            : laplace > -Trend.Significant ? "is rising"
            : "shows no clear trend";
        return $"The failure rate {course} (Laplace statistic {Figure.Of(laplace, 3)}).";
    }

    /// <summary>Rows of the mean time between failures now, and the testing that a target needs.</summary>
    private static IEnumerable<string[]> MeanTimes(Diagnosis diagnosis, FitAnswer answer, string unit)
    {
        var bounds = diagnosis.MeanTimeInterval is { } ends
            ? $"; {diagnosis.Level} interval: {DoubtWords.Ends(ends)}"
            : "";
        yield return ["time between failures", Figure.Of(1 / diagnosis.Rate, 3), $"{unit}s{bounds}"];
        if (answer.Target is { } target)
        {
            var wait = diagnosis.TimeToReach(target, answer.Data.End);
            var name = $"testing until that is {Figure.Of(target)}";
            yield return double.IsFinite(wait) ? [name, Figure.Of(wait, 3), $"more {unit}s"] : [name, "never", ""];
        }
    }

    private static string Headline(FitAnswer answer)
    {
        if (answer.Chosen is not { Process.Curve: var curve } fit)
        {
            return "No growth curve fits this data, so it gives no release date.";
        }

        // A curve whose failure rate never falls may rank first, but says nothing of what is left.
        var which = fit == answer.Fits[0] ? "The" : "Of the curves whose failure rate falls, the";
        var isAlone = answer.Fits.Length == 1;
        if (answer.Forecast is not null || answer.Covariates?.Chosen is not null)
        {
            var apart = answer.Forecast is null ? "" : " The forecast rests on no curve.";
            return $"{which} {fit.Model} curve {(isAlone ? "was fitted to" : "best describes")} the failures so far."
                + apart;
        }

        var claim = double.IsFinite(curve.Total)
            ? $"about {Figure.Of(curve.Total, 2)} faults in all, of which {Figure.Of(answer.Data.Failures)} are found"
            : "failures that slow down but never end";
        var isDoubtful = answer.Warnings.Any(FitWarnings.Undermines);
        var caution = isDoubtful ? ", though it is not to be relied on (see the warnings)" : "";
        return $"{which} {fit.Model} curve {(isAlone ? "was fitted" : "fits best")}{caution}: {claim}.";
    }

    private static void WriteEstimates(TextWriter output, FitAnswer answer, Diagnosis diagnosis, string unit)
    {
        output.WriteLine($"\nIf the {diagnosis.Fit.Model} curve is right");

        // Beside a forecast or covariates, the curve's own count of what is to come would be a second voice.
        var hasOtherVoice = answer.Forecast is not null || answer.Covariates?.Chosen is not null;
        var estimates = Estimates(diagnosis, unit).Concat(MeanTimes(diagnosis, answer, unit));
        TextTable.Write(output, "lrl", estimates.Where(row => !hasOtherVoice || row[0] != Remaining));
    }

    private static IEnumerable<string> EffortLines(EffortFit effort, GrowthFit? onEffort, TimeWords words)
    {
        var follows = $"Effort follows a {effort.Curve.Curve} curve";
        if (effort.Status == FitStatus.Unbounded)
        {
            yield return $"{follows} so far, but shows no slowing, so its total cannot be estimated.";
            yield break;
        }

        yield return $"{follows} ({Listed(effort.Curve.Parameters)}), and peaks {words.When(effort.Curve.Peak)}.";
        if (onEffort?.Process is { } process && double.IsFinite(process.Curve.Total))
        {
            var never = Figure.Of(ClockEffects.NeverFound(process), 3);
            yield return $"By the {onEffort.Model} curve, that effort will never find {never} of the faults.";
        }
    }
}
