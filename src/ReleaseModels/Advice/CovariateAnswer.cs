using ReleaseModels.Confidence;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Covariates;
using ReleaseModels.Growth;
using ReleaseModels.Solving;

namespace ReleaseModels.Advice;

/// <summary>All that covariates say of some counts.</summary>
internal sealed class CovariateAnswer
{
    private readonly Lazy<ImmutableArray<CovariateFit>> subsets;
    private readonly Dictionary<CovariateFit, Lazy<CovariateIntervals>> intervals;

    private CovariateAnswer(
        ImmutableArray<CovariateFit> fits, CovariateFit? chosen, AllocationRequest? request, ConfidenceLevel level)
    {
        (Fits, Chosen, Level) = (fits, chosen, level);
        Allocation = chosen is null || request is null ? null : new(chosen, request);
        subsets = new(() => fits.IsEmpty ? [] : CovariateSubsets.Rank(fits[0], [.. fits.Select(fit => fit.Hazard)]));
        var sound = fits.Where(fit => fit == chosen || fit.Status == FitStatus.Ok);
        intervals = sound.ToDictionary(
            fit => fit, fit => new Lazy<CovariateIntervals>(() => CovariateIntervals.Of(fit, level)));
    }

    /// <summary>Each hazard with all the covariates, best first.</summary>
    public ImmutableArray<CovariateFit> Fits { get; }

    /// <summary>The fit that the effects and the allocation come from; null if none has a maximum.</summary>
    public CovariateFit? Chosen { get; }

    public ConfidenceLevel Level { get; }

    public CovariateIntervals? Intervals => Chosen is null ? null : IntervalsOf(Chosen);

    /// <summary>The best fit of each subset of the covariates, best first.</summary>
    public ImmutableArray<CovariateFit> Subsets => subsets.Value;

    public Allocation? Allocation { get; }

    /// <exception cref="BadInputException">The covariates cannot be fitted to this data.</exception>
    public static CovariateAnswer Of(
        FailureCounts data,
        ImmutableArray<Covariate> covariates,
        IEnumerable<Hazard> hazards,
        AllocationRequest? request,
        ConfidenceLevel level)
    {
        var fits = CovariateFitter.Rank(data, CovariateRules.Checked(data, covariates), hazards);
        return new(fits, fits.FirstOrDefault(fit => fit.Status != FitStatus.Unbounded), request, level);
    }

    public static CovariateAnswer Of(CovariateBasis basis, ConfidenceLevel level) =>
        new(basis.Ranking, basis.Fit, basis.Allocation, level);

    /// <summary>Those of one of <see cref="Fits"/>, if it is ok or is the chosen one.</summary>
    public CovariateIntervals? IntervalsOf(CovariateFit fit) => intervals.GetValueOrDefault(fit)?.Value;

    /// <summary>Those that need the intervals or the other fits, beyond <see cref="CovariateRules"/>.</summary>
    public IEnumerable<Warning> Doubts() =>
        Chosen is null ? [] : [.. CovariateWarnings.Of(Chosen, Intervals!, Fits), .. DoubtsOfSplits(Chosen)];

    private IEnumerable<Warning> DoubtsOfSplits(CovariateFit fit)
    {
        if (Allocation is null)
        {
            return [];
        }

        var splits = new[] { Allocation.ForBudget?.Free, Allocation.ForFaults?.Free }.OfType<Split>();
        bool IsUnproven(int j) => Intervals!.Effects[j].Holds(0) && splits.Any(split => split.Amounts[j] > 0);
        var unproven = fit.Covariates.Where((_, j) => IsUnproven(j)).Select(one => new Warning(
            "unproven-effect", $"The split spends on {one.Name}, whose effect may be none at all (see its interval)."));
        return [.. Allocation.Doubts(), .. unproven];
    }
}
