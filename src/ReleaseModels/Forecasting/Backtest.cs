using MathNet.Numerics.Statistics;
using ReleaseModels.Data;
using ReleaseModels.Fitting;

namespace ReleaseModels.Forecasting;

/// <summary>One forecast from the early part of a history, beside what then happened.</summary>
/// <param name="Cut">The share of the history's time that was fitted.</param>
/// <param name="From">Where that part ends. Counts keep whole intervals, so it may be a little less.</param>
/// <param name="Seen">The failures in it.</param>
/// <param name="Actual">The failures from there to the forecasts' end.</param>
/// <param name="Calibrated">Our forecast.</param>
/// <param name="Usual">That of the curve with the lowest AIC, with a Poisson interval.</param>
internal sealed record Trial(double Cut, double From, long Seen, long Actual, Forecast Calibrated, Forecast Usual);

/// <summary>How a rule did. Errors and widths are shares of the failures up to each forecast's end.</summary>
/// <param name="MedianError">The median distance of the truth from the central forecast.</param>
/// <param name="Coverage">The share of 90% intervals that held the truth.</param>
/// <param name="IntervalScore">The mean of the width, and 20 times the distance by which the truth fell outside (Gneiting and Raftery, 2007).</param>
internal sealed record Score(double MedianError, double Coverage, double IntervalScore)
{
    public static Score Of(IReadOnlyCollection<Trial> trials, Func<Trial, Forecast> rule)
    {
        var rows = trials.Select(trial => (Said: rule(trial), trial.Actual, Total: (double)trial.Seen + trial.Actual)).ToList();
        return new(
            rows.Select(row => Abs(row.Said.Failures - row.Actual) / row.Total).Median(),
            rows.Select(row => Miss(row.Said, row.Actual) == 0 ? 1.0 : 0).Mean(),
            rows.Select(row => (row.Said.High - row.Said.Low + Miss(row.Said, row.Actual) / Forecast.Tail) / row.Total).Mean());
    }

    public static double Miss(Forecast said, double actual) => Max(0, Max(said.Low - actual, actual - said.High));
}

/// <summary>A history with its early part fitted. Nothing after the cut reaches a forecast.</summary>
internal sealed class Backtest
{
    /// <summary>A cut that lands on an interval's end, but for rounding, keeps that interval.</summary>
    private const double Nudge = 1 + 1e-12;

    private static readonly ImmutableArray<double> CalibrationCuts = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], CalibrationHorizons = [0.1, 0.25, 0.5, 1];

    private readonly FailureData whole, early;
    private readonly double cut;
    private readonly Forecaster forecaster;
    private readonly GrowthFit? lowest;

    private Backtest(FailureData whole, FailureData early, double cut)
    {
        ImmutableArray<GrowthFit> fits = [.. GrowthFitter.Rank(early)];
        (this.whole, this.early, this.cut, forecaster, lowest) = (whole, early, cut, new(early, fits), fits.FirstOrDefault(fit => fit.Status == FitStatus.Ok));
    }

    /// <summary>Null where the cut leaves no failure before it, or no time after it.</summary>
    public static Backtest? Of(FailureData whole, double cut) =>
        whole.AsOf(cut * whole.End * Nudge) is { Failures: > 0 } early && early.End < whole.End ? new(whole, early, cut) : null;

    /// <summary>What a calibration learns from a history: its blends and the true counts, at many cuts and horizons.</summary>
    public static ImmutableArray<(Blend Blend, double Actual)> Outcomes(FailureData whole) =>
    [
        .. from test in CalibrationCuts.Select(cut => Of(whole, cut)).OfType<Backtest>()
           from later in CalibrationHorizons.Select(test.Later).OfType<FailureData>()
           select (test.forecaster.BlendAt(later.End), (double)(later.Failures - test.early.Failures)),
    ];

    /// <summary>Forecasts a share of the time after the cut. Null where that holds no whole interval.</summary>
    public Trial? Try(double horizon, Calibration calibration)
    {
        if (Later(horizon) is not { } later)
        {
            return null;
        }

        // Where no curve has a maximum, the usual practice is granted a constant rate.
        var usual = new CountLaw(Max(0, lowest?.Process!.Between(early.End, later.End) ?? early.Failures * (later.End / early.End - 1)), 0);
        return new(cut, early.End, early.Failures, later.Failures - early.Failures, forecaster.Until(later.End, calibration),
            new(later.End, usual.Mean, usual.Quantile(Forecast.Tail), usual.Quantile(1 - Forecast.Tail)));
    }

    private FailureData? Later(double horizon) =>
        (horizon >= 1 ? whole : whole.AsOf((early.End + horizon * (whole.End - early.End)) * Nudge)) is { } later && later.End > early.End ? later : null;
}
