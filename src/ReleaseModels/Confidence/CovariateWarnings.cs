using ReleaseModels.Fitting.Covariates;

namespace ReleaseModels.Confidence;

/// <summary>The reasons to doubt a fit with covariates that only its intervals and its rivals show.</summary>
internal static class CovariateWarnings
{
    /// <summary>Burnham and Anderson's gap in AIC, past which a model has no support.</summary>
    private const double Hopeless = 10;

    public static IEnumerable<Warning> Of(
        CovariateFit fit, CovariateIntervals intervals, IEnumerable<CovariateFit> rivals)
    {
        if (double.IsInfinity(intervals.Total.High))
        {
            yield return new("no-growth", "Even with the covariates, the data sets no upper bound on the faults. "
                + "Do not rely on a date from it: test on, and fit again.");
        }

        if (rivals.MinBy(other => other.Aic) is { } best && fit.Aic - best.Aic is > Hopeless and var gap)
        {
            yield return new("poor-fit", $"The {fit.Hazard.Name} hazard fits far worse than the {best.Hazard.Name} "
                + $"one: its AIC is {Figure.Of(gap, 2)} higher. Do not rely on what it says.");
        }
    }
}
