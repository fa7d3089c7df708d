using ReleaseActors.Cli;
using ReleaseActors.Input;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Data;
using ReleaseModels.Fitting;

namespace ReleaseActors.Output;

/// <summary>The result of <c>fit</c>, for people.</summary>
internal static class FitText
{
    /// <summary>How many curves are listed on each clock but the plain one.</summary>
    private const int Shortlist = 5;

    public static void Write(Terminal terminal, FitAnswer answer, Reading reading)
    {
        var (output, words) = (terminal.Out, new TimeWords(reading.History));
        output.WriteLine(terminal.Bold(Headline(answer)));
        output.WriteLine(TrendLine(answer.Data));
        output.WriteLine(Source(answer.Data, reading));
        Table(output, "Curves, best first (a lower AIC is better; a gap under 2 is no difference)", answer.Fits, words);
        if (answer.Efforts is [var effort, ..])
        {
            output.WriteLine();
            output.WriteLine(effort.Status == FitStatus.Unbounded
                ? $"Effort follows a {effort.Curve.Curve} curve so far, but shows no slowing, so its total cannot be estimated."
                : $"Effort follows a {effort.Curve.Curve} curve ({Listed(effort.Curve.Parameters)}), and peaks {words.When(effort.Curve.Peak)}.");
            if (effort.Status != FitStatus.Unbounded && answer.OnEffort is [{ Process: { } process } first, ..] && double.IsFinite(process.Curve.Total))
            {
                output.WriteLine($"By the {first.Model} curve, that effort will never find {Figure.Of(ClockEffects.NeverFound(process), 3)} of the faults.");
            }

            Table(output, "The best curves on the effort clock", answer.OnEffort.Take(Shortlist), words);
        }

        Table(output, $"The best curves with a change-point{(answer.Efforts.IsEmpty ? "" : ", on the effort clock")}", answer.WithChange.Take(Shortlist), words);
    }

    /// <summary>How the file was read, and what screening then dropped.</summary>
    public static string Source(FailureData data, Reading reading) => Terminal.Plain(reading.Description)
        + (reading.History.Data.Failures - data.Failures is > 0 and var dropped ? $" Screening dropped {dropped} of the failures." : "");

    public static string Listed(IEnumerable<KeyValuePair<string, double>> parameters) =>
        string.Join(", ", parameters.Select(parameter => $"{parameter.Key} = {Figure.Of(parameter.Value)}"));

    private static string Headline(FitAnswer answer)
    {
        if (answer.Chosen is not { Process.Curve: var curve } fit)
        {
            return "No growth curve fits this data, so it gives no release date.";
        }

        var claim = double.IsFinite(curve.Total)
            ? $"about {Figure.Of(curve.Total, 3)} faults in all, of which {Figure.Of(answer.Data.Failures)} are found"
            : "failures that slow down but never end";
        return $"The {fit.Model} curve fits best{(answer.Warnings.Any(FitWarnings.Undermines) ? ", though it is not to be relied on (see the warnings)" : "")}: {claim}.";
    }

    private static string TrendLine(FailureData data) => Trend.Laplace(data) switch
    {
        null => "There is too little data to test for a trend.",
        < Trend.Significant and var laplace => $"The failure rate is falling (Laplace statistic {Figure.Of(laplace, 3)}).",
        > -Trend.Significant and var laplace => $"The failure rate is rising (Laplace statistic {Figure.Of(laplace, 3)}).",
        { } laplace => $"The failure rate shows no clear trend (Laplace statistic {Figure.Of(laplace, 3)}).",
    };

    private static void Table(TextWriter output, string title, IEnumerable<GrowthFit> fits, TimeWords words)
    {
        if (fits.Any())
        {
            output.WriteLine($"\n{title}");
            TextTable.Write(output, "llrrl", [["curve", "status", "ln L", "AIC", "parameters"], .. fits.Select(Row)]);
        }

        string[] Row(GrowthFit fit) => [fit.Model, fit.Status.Word(), $"{fit.LogLikelihood:F2}", $"{fit.Aic:F2}", Parameters(fit, words)];
    }

    private static string Parameters(GrowthFit fit, TimeWords words)
    {
        var change = fit.Process?.Change is { } point ? $"; ×{Figure.Of(point.Factor, 3)} from {words.Brief(point.At)}" : "";
        return fit.Limit is { } limit ? $"tends to {limit.Model}{change}" : fit.Process is { } process ? Listed(process.Curve.Parameters) + change : "no finite maximum";
    }
}
