using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Covariates;
using ReleaseModels.Solving;

namespace ReleaseActors.Output.Text;

/// <summary>What covariates say, in sentences and rows that the terminal and the report share.</summary>
internal sealed class CovariateWords(CovariateAnswer answer)
{
    public const string HazardsTitle = "Hazards with all the covariates, best first";
    public const string SubsetsTitle = "Subsets of the covariates, each with its best hazard, best first";

    private const int MostSubsets = 16, MostAmounts = 6;

    public AllocationWords? Allocation { get; } = answer.Allocation is null ? null : new(answer.Allocation);

    public bool HasChoice => answer.Chosen is not null;

    public string EffectsTitle => $"What each activity does, if the {answer.Chosen?.Hazard.Name} hazard is right";

    /// <summary>What a plan's curve is.</summary>
    public static string Basis(CovariateBasis basis, TimeWords words)
    {
        var fit = basis.Fit!;
        var planned = fit.Covariates.Zip(basis.Planned.Amounts, (one, amounts) => $"{one.Name} = {Course(amounts)}");
        return $"The curve is the {fit.Hazard.Name} hazard with {Covariate.Listed(fit.Covariates)}, fitted to "
            + $"{Figure.Of(fit.Data.Failures)} failures up to {words.Instant(fit.Data.End)}. Each coming interval of "
            + $"{words.Length(PlannedEffort.Step(fit.Data))} has {string.Join("; ", planned)}.";
    }

    /// <summary>The fit. Beside a calibrated forecast, it claims no total.</summary>
    public string Headline(bool claimsTotal)
    {
        if (answer.Chosen is not { } fit)
        {
            return "No hazard has a finite maximum with these covariates, so they give no effects and no split. "
                + "The failures may not have slowed yet, or a covariate may be 0 in every interval that has one.";
        }

        var verb = answer.Fits.Length > 1 && fit == answer.Fits[0] ? "fits best" : "is used";
        var claim = $": about {Figure.Of(fit.Total, 3)} faults in all ({answer.Level} interval: "
            + $"{DoubtWords.Ends(answer.Intervals!.Total)}), of which {Figure.Of(fit.Data.Failures)} are found";
        var names = Covariate.Listed(fit.Covariates);
        return $"With {names}, the {fit.Hazard.Name} hazard {verb}{(claimsTotal ? claim : "")}.";
    }

    /// <summary>A sentence for each covariate.</summary>
    public IEnumerable<string> Effects()
    {
        if (answer is not { Chosen: { } fit, Intervals: { } intervals })
        {
            return [];
        }

        var scatter = $"The counts vary {Figure.Of(intervals.Scatter, 2)} times as much as Poisson counts would, "
            + "and the intervals allow for that.";
        var effects = fit.Covariates.Select((one, j) => Effect(one, fit.Effects[j], intervals.Effects[j]));
        return intervals.Scatter > 1 ? effects.Append(scatter) : effects;
    }

    public IEnumerable<string[]> Hazards() =>
    [
        ["hazard", "status", "ln L", "AIC", "BIC", "parameters"],
        .. answer.Fits.Select(fit => (string[])[fit.Hazard.Name, .. Scores(fit), Parameters(fit)]),
    ];

    public IEnumerable<string[]> Subsets() =>
    [
        ["covariates", "hazard", "status", "ln L", "AIC", "BIC"],
        .. answer.Subsets.Take(MostSubsets)
            .Select(fit => (string[])[Covariate.Listed(fit.Covariates), fit.Hazard.Name, .. Scores(fit)]),
    ];

    /// <summary>The fewest covariates that fit as well as any, unless that takes them all.</summary>
    public IEnumerable<string> SubsetAdvice()
    {
        var sound = answer.Subsets.Where(fit => fit.Status != FitStatus.Unbounded).ToList();
        var tied = sound.Where(fit => fit.Aic <= sound[0].Aic + AkaikeWeights.Tie);
        if (tied.MinBy(fit => fit.Covariates.Length) is { } least
            && least.Covariates.Length < answer.Fits[0].Covariates.Length)
        {
            yield return least.Covariates.IsEmpty
                ? "No subset fits clearly better than none, so the data does not show that these activities matter."
                : $"No subset fits clearly better than {Covariate.Listed(least.Covariates)} alone.";
        }
    }

    private static string Course(ImmutableArray<double> amounts)
    {
        var first = amounts[..^1].Take(MostAmounts).Select(amount => $"{Figure.Of(amount, 3)}, ");
        var then = amounts.Length == 1 ? "" : amounts.Length > MostAmounts + 1 ? "…, then " : "then ";
        return $"{string.Concat(first)}{then}{Figure.Of(amounts[^1], 3)}";
    }

    private string Effect(Covariate covariate, double effect, Interval interval)
    {
        // A power of ten of the covariate's own size, so that lines of code and hours both read well.
        var step = Math.Pow(10, Math.Floor(Math.Log10(covariate.Spread) + 0.3));
        string Change(double beta) => double.IsPositiveInfinity(beta) ? "any gain"
            : $"{(beta > 0 ? "+" : "")}{Figure.Of(100 * (Math.Exp(beta * step) - 1), 2)}%";
        var finding = interval.Low > 0 ? "It helps."
            : interval.High < 0 ? "It goes with fewer faults found."
            : "It may have no effect.";
        return $"{Figure.Of(step)} more of {covariate.Name} in an interval changes the rate at which faults are "
            + $"found by {Change(effect)} ({answer.Level} interval: "
            + $"{Change(interval.Low)} to {Change(interval.High)}). {finding}";
    }

    private static string[] Scores(CovariateFit fit) =>
        [fit.Status.Word(), $"{fit.LogLikelihood:F2}", $"{fit.Aic:F2}", $"{fit.Bic:F2}"];

    private static string Parameters(CovariateFit fit) => fit.Status == FitStatus.Unbounded
        ? "no finite maximum"
        : FitText.Listed(fit.Parameters.Where(parameter => !double.IsNaN(parameter.Value)));
}
