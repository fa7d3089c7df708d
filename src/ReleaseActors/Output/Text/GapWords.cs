using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Gaps;

namespace ReleaseActors.Output.Text;

/// <summary>The models of the gaps, as a table that the terminal and the report share.</summary>
/// <param name="answer">The fits.</param>
/// <param name="words">The data's unit.</param>
/// <param name="target">A mean time between failures to reach.</param>
/// <param name="showsFaults">False beside a calibrated forecast, which their faults left would contradict.</param>
internal sealed class GapWords(GapAnswer answer, TimeWords words, double? target, bool showsFaults)
{
    public const string Title = "What each model of the gaps claims, if it is right";

    public string Alignment => "l" + new string('l', answer.Fits.Length);

    public string Note(ConfidenceLevel level) => $"Intervals are {level}. No plan uses these models."
        + (answer.Ties > 0 ? $" Tied times are taken as gaps of 0 ({Figure.Of(answer.Ties)} of them)." : "");

    /// <summary>A column for each model, with the head first.</summary>
    public IEnumerable<string[]> Rows()
    {
        yield return ["model", .. answer.Fits.Select(one => one.Fit.Model.Name)];
        yield return ["status", .. answer.Fits.Select(one => Status(one.Fit))];
        yield return ["ln L", .. answer.Fits.Select(one => Score(one.Fit.LogLikelihood))];
        yield return ["AIC", .. answer.Fits.Select(one => Score(one.Fit.Aic))];
        if (answer.Fits.All(one => one.Intervals is null))
        {
            yield break;
        }

        yield return Row("parameters", (fit, _) => FitText.Listed(fit.Parameters));
        if (showsFaults)
        {
            yield return Row("its own claim of the faults left", FaultsLeft);
        }

        yield return Row("time between failures now", MeanTime);
        if (target is { } meanTime)
        {
            yield return Row($"testing until that is {Figure.Of(meanTime)}", (fit, _) => Wait(fit.ToReach(meanTime)));
        }
    }

    private static string Score(double value) => double.IsFinite(value) ? $"{value:F2}" : Figure.Of(value);

    private static string Status(GapFit fit) => fit.Status.Word() + fit switch
    {
        { Status: FitStatus.Boundary } => ": N is the failures seen",
        { Status: FitStatus.Ok } => "",
        { Model.IsDegenerate: true } => ": ties at time 0",
        _ => ": no growth",
    };

    private static string FaultsLeft(GapFit fit, GapIntervals intervals) =>
        intervals.FaultsLeft is { } left
            ? $"{Figure.Of(fit.FaultsLeft, 3)} ({DoubtWords.Ends(left)})"
            : "no end to them";

    private string MeanTime(GapFit fit, GapIntervals intervals) =>
        $"{(fit.RateNow > 0 ? words.Length(1 / fit.RateNow, digits: 3) : "without end")} "
        + $"({DoubtWords.Ends(intervals.MeanTime)})";

    private string Wait((double Failures, double Time) wait) => wait.Failures == 0
        ? "none"
        : $"{words.Length(wait.Time, digits: 3)}, and {Figure.Of(wait.Failures)} more "
            + (wait.Failures == 1 ? "failure" : "failures");

    private string[] Row(string name, Func<GapFit, GapIntervals, string> cell) =>
        [name, .. answer.Fits.Select(one => one.Intervals is null ? "" : cell(one.Fit, one.Intervals))];
}
