using ReleaseModels;
using ReleaseModels.Confidence;

namespace ReleaseActors.Output.Text;

/// <summary>Whether a mean time between failures is demonstrated, which asks more than an estimate does.</summary>
internal static class DemonstrationWords
{
    public static string Verdict(Demonstration test, double target, TimeWords words) =>
        $"An MTBF of {words.Length(target)} is {(test.Shows(target) ? "" : "not ")}demonstrated: "
        + $"{Figure.Of(test.Failures)} failure{(test.Failures == 1 ? "" : "s")} in {words.Length(test.Time)} "
        + $"show at least {Figure.Of(test.LowerBound)}, with {new ConfidenceLevel(test.Confidence)} confidence.";

    public static string Remark(Demonstration test, double target, TimeWords words)
    {
        string More(int failures) => words.Length(test.TimeNeeded(target, failures));
        var needs = test.Shows(target) ? ""
            : $"It needs {More(0)} more with no failure; {More(1)} with one, or {More(2)} with two. ";
        return $"{needs}The bound takes the failure rate as constant; --since starts the test later.";
    }
}
