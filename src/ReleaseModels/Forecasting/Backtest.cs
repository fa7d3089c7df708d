using ReleaseModels.Data;
using ReleaseModels.Fitting;
using static ReleaseModels.Forecasting.CumulativeFailures;

namespace ReleaseModels.Forecasting;

/// <summary>One forecast from the early part of a history, beside what then happened.</summary>
/// <param name="Cut">The share of the history's time that was seen.</param>
/// <param name="From">Where that part ends. Counts keep whole intervals, so it may be a little less.</param>
/// <param name="Seen">The failures in it.</param>
/// <param name="Actual">The failures from there to the forecasts' end.</param>
/// <param name="Calibrated">Our forecast.</param>
/// <param name="Usual">That of the curve with the lowest AIC, with a Poisson interval.</param>
internal sealed record Trial(double Cut, double From, long Seen, long Actual, Forecast Calibrated, Forecast Usual);

/// <summary>Forecasts the later part of a history from the earlier. Nothing after the cut reaches a forecast.</summary>
internal static class Backtest
{
    /// <summary>
    /// Forecasts a share <paramref name="horizon"/> of the time after the cut.
    /// Null where the cut leaves no failure before it, or that share holds no whole interval.
    /// </summary>
    public static Trial? Try(FailureData whole, double cut, double horizon, Calibration calibration)
    {
        if (whole.AsOf(cut * whole.End * Nudge) is not { Failures: > 0 } early)
        {
            return null;
        }

        var until = early.End + horizon * (whole.End - early.End);
        var later = horizon >= 1 ? whole : whole.AsOf(until * Nudge);
        if (later is null || !(later.End > early.End))
        {
            return null;
        }

        var calibrated = new Forecaster(early, calibration).Until(later.End);
        var came = later.Failures - early.Failures;
        return new(cut, early.End, early.Failures, came, calibrated, Usual(early, later.End));
    }

    /// <summary>Where no curve has a maximum, the usual practice is granted a constant rate.</summary>
    private static Forecast Usual(FailureData early, double until)
    {
        var lowest = GrowthFitter.Rank(early).FirstOrDefault(fit => fit.Status == FitStatus.Ok);
        var mean = Max(0, lowest?.Process!.Between(early.End, until) ?? early.Failures * (until / early.End - 1));
        var count = CountLaw.Poisson(mean);
        return new(until, mean, count.Quantile(Forecast.Tail), count.Quantile(1 - Forecast.Tail)) { Typical = mean };
    }
}
