using ReleaseModels.Data;
using ReleaseModels.Growth;

namespace ReleaseModels.Fitting;

/// <summary>Fits growth curves by maximum likelihood, with no starting guess.</summary>
public static class GrowthFitter
{
    /// <summary>
    /// Fits one curve. Null where there are too few failures or intervals, or a failure at time 0 rules the curve out.
    /// </summary>
    /// <param name="data">The failures.</param>
    /// <param name="model">One of <see cref="GrowthCurve.Models"/>.</param>
    /// <param name="effort">If given, the curve is fitted on this clock.</param>
    public static GrowthFit? Fit(FailureData data, string model, EffortCurve? effort = null) =>
        new FitRequest(Catalogue.Named(model), effort).Fit(data);

    /// <summary>
    /// Fits a curve of your own. Null where there are too few failures or intervals, or a failure is at time 0.
    /// </summary>
    public static GrowthFit? Fit(FailureData data, IGrowthFormula formula, EffortCurve? effort = null) =>
        new FitRequest(CustomCurve.FamilyOf(formula), effort).Fit(data);

    /// <summary>
    /// Fits every curve that the data allows, best first: those with a true maximum by AIC, then the rest.
    /// </summary>
    public static IReadOnlyList<GrowthFit> Rank(FailureData data) =>
        Rank(data, Catalogue.All.Select(family => new FitRequest(family)));

    /// <summary>
    /// The lowest AIC among the fits that can serve any plan: a true maximum, with a finite total. Null if there is
    /// none.
    /// </summary>
    public static GrowthFit? Best(FailureData data) =>
        Rank(data).FirstOrDefault(fit => CanServe(fit, needsTotal: true));

    /// <summary>Reasons to doubt a fit: <c>few-failures</c>, <c>no-growth</c> and <c>weak</c>.</summary>
    public static IReadOnlyList<Warning> Doubts(FailureData data, GrowthFit? fit) =>
        [.. FitWarnings.OfData(data), .. FitWarnings.OfFit(data, fit)];

    internal static ImmutableArray<GrowthFit> Rank(FailureData data, IEnumerable<FitRequest> requests)
    {
        var fits = requests.Select(request => request.Fit(data)).OfType<GrowthFit>();
        return [.. fits.OrderBy(fit => (fit.Status, double.IsInfinity(fit.Aic), Round(fit.Aic, 6)))];
    }

    /// <summary>
    /// Whether <c>best</c> may pick this fit. <paramref name="needsTotal"/> is set where field faults count for ever.
    /// </summary>
    internal static bool CanServe(GrowthFit fit, bool needsTotal) =>
        fit is { Status: FitStatus.Ok, Process.Curve: var curve }
        && double.IsFinite(curve.Peak)
        && (!needsTotal || double.IsFinite(curve.Total));
}
