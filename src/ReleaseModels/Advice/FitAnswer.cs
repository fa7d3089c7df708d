using ReleaseModels.Confidence;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Covariates;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Solving;

namespace ReleaseModels.Advice;

/// <summary>All that fitting says of some data.</summary>
/// <param name="Data">The failures.</param>
/// <param name="Fits">The curves on the plain clock, best first.</param>
/// <param name="Efforts">The effort curves, best first; empty where the data has no effort.</param>
/// <param name="OnEffort">The curves on the clock of the best effort curve.</param>
/// <param name="WithChange">The curves with a change-point, on that clock if there is one.</param>
/// <param name="Warnings">Reasons to doubt them.</param>
internal sealed record FitAnswer(
    FailureData Data,
    ImmutableArray<GrowthFit> Fits,
    ImmutableArray<EffortFit> Efforts,
    ImmutableArray<GrowthFit> OnEffort,
    ImmutableArray<GrowthFit> WithChange,
    ImmutableArray<Warning> Warnings)
{
    /// <summary>The first fit that gives a curve whose failure rate falls in the end, if any does.</summary>
    public GrowthFit? Chosen => Choose(Fits);

    /// <summary>
    /// Those of the fits that are ok, and of the best on the effort clock. Empty until <see cref="Diagnosed"/>.
    /// </summary>
    public ImmutableArray<Diagnosis> Diagnoses { get; init; } = [];

    /// <summary>The level that the user asked for, in place of each interval's usual one.</summary>
    public ConfidenceLevel? Asked { get; init; }

    public ConfidenceLevel Level => Asked ?? ConfidenceLevel.OfEstimates;

    public ConfidenceLevel ForecastLevel => Asked ?? ConfidenceLevel.OfRanges;

    public Forecast? Forecast { get; init; }

    /// <summary>The models of the gaps, on failure times. Null until <see cref="Diagnosed"/>.</summary>
    public GapAnswer? Gaps { get; init; }

    public CovariateAnswer? Covariates { get; init; }

    /// <summary>A mean time between failures that the user wants to reach.</summary>
    public double? Target { get; private init; }

    /// <summary>What the test shows of that target, with no curve.</summary>
    public Demonstration? Demonstration { get; private init; }

    /// <summary>Whether any fit gives failures to come.</summary>
    public bool HasFit => Fits.Concat(OnEffort).Any(fit => fit.Process is not null) || Covariates?.Chosen is not null;

    public Diagnosis? DiagnosisOf(GrowthFit? fit) =>
        Diagnoses.FirstOrDefault(diagnosis => ReferenceEquals(diagnosis.Fit, fit));

    /// <summary>The same, with each sound fit's intervals, test and predictive score.</summary>
    public FitAnswer Diagnosed()
    {
        var answer = this with
        {
            Diagnoses = [.. Diagnosis.Of(Data, Fits, Level), .. Diagnosis.Of(Data, OnEffort.Take(1), Level)],
        };
        var (gaps, ofCurve) = (GapAnswer.Of(Data, Level), answer.DiagnosisOf(Chosen)?.Doubts() ?? []);
        return answer with { Gaps = gaps, Warnings = [.. Warnings, .. ofCurve, .. gaps?.Doubts() ?? []] };
    }

    /// <summary>The same, with the hazards fitted on the data's covariates.</summary>
    public FitAnswer Explained(
        ImmutableArray<Covariate> covariates, IEnumerable<Hazard> hazards, AllocationRequest? request)
    {
        var counts = (FailureCounts)Data;
        var explained = CovariateAnswer.Of(counts, covariates, hazards, request, Level);
        var doubts = CovariateRules.Doubts(counts, covariates).Concat(CovariateRules.Doubts(counts, explained.Chosen));
        return this with { Covariates = explained, Warnings = [.. Warnings.Union([.. doubts, .. explained.Doubts()])] };
    }

    /// <summary>The same, with the calibrated forecast, which rests on none of the curves.</summary>
    public FitAnswer Until(double time, Calibration calibration)
    {
        var forecaster = new Forecaster(Data, calibration);
        var forecast = forecaster.Until(time, ForecastLevel);
        return this with { Forecast = forecast, Warnings = [.. Warnings, .. forecaster.Doubts(time)] };
    }

    /// <summary>The same, with a mean time between failures to reach, and to demonstrate after a time.</summary>
    public FitAnswer Toward(double target, double since)
    {
        var test = Demonstration.Of(Data, since, ForecastLevel.Chance);
        return this with { Target = target, Demonstration = test, Warnings = [.. Warnings, .. test.Doubts()] };
    }

    /// <summary>Fits the families. Change-points are fitted if asked for, or if the data has effort.</summary>
    public static FitAnswer Of(FailureData data, IReadOnlyCollection<CurveFamily> families, bool withChange)
    {
        List<FitRequest> requests = [.. families.Select(family => new FitRequest(family))];
        var fits = GrowthFitter.Rank(data, requests);
        var efforts = data is FailureCounts { Effort.IsEmpty: false } counts ? FitEfforts(counts) : [];
        var clock = efforts.FirstOrDefault();
        var onEffort = clock is null ? [] : OnClock(change: null);
        var changing = clock is null && !withChange ? [] : OnClock(change: new());
        Warning[] ofEffort = clock?.Status == FitStatus.Boundary ? [FitWarnings.EffortBoundary(clock)] : [];
        var (doubts, skipped) = (GrowthFitter.Doubts(data, Choose(fits)), FitWarnings.OfSkipped(data, requests));
        return new(data, fits, efforts, onEffort, changing, [.. doubts, .. skipped, .. ofEffort]);

        ImmutableArray<GrowthFit> OnClock(ChangeRequest? change) =>
            GrowthFitter.Rank(data, families.Select(family => new FitRequest(family, clock?.Curve, change)));
    }

    private static ImmutableArray<EffortFit> FitEfforts(FailureCounts counts) => EffortFit.Rank(
        from family in EffortCurve.Families
        select EffortFit.Of(counts, family, [.. family.Parameters.Select(_ => double.NaN)]));

    private static GrowthFit? Choose(ImmutableArray<GrowthFit> fits) =>
        fits.FirstOrDefault(fit => double.IsFinite(fit.Process?.Curve.Peak ?? double.NaN));
}
