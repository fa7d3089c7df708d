using ReleaseModels.Confidence;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;

namespace ReleaseModels.Advice;

/// <summary>The mean time between failures at one time, and its range unless the curve was given.</summary>
internal sealed record MeanTime(double Value, Interval? Range);

/// <summary>A plan's mean time between failures: 1 over its failure rate.</summary>
/// <param name="Now">At the end of the data; null if there is none.</param>
/// <param name="AtRelease">At the release; null if there is none.</param>
internal sealed record MeanTimeBounds(MeanTime? Now, MeanTime? AtRelease)
{
    /// <summary>Null if no curve fits.</summary>
    public static MeanTimeBounds? Of(PlanAnswer answer)
    {
        if (answer.Basis.Process is not { } process)
        {
            return null;
        }

        var (today, release) = (answer.Basis.Data?.End, answer.Outlook?.Time);
        return new(At(today, answer.Range?.RateNow), At(release, answer.Range?.RateAtRelease));

        MeanTime? At(double? when, Interval? drawn)
        {
            if (when is not { } time)
            {
                return null;
            }

            var rate = process.Intensity(time);
            var rates = answer.Basis.Law is { } law ? RatesOf(law, time, answer.Level) : drawn;
            return new(1 / rate, rates?.Including(rate).Reciprocal());
        }
    }

    private static Interval? RatesOf(Forecaster law, double time, ConfidenceLevel level)
    {
        var rates = new double[MixedCurve.Scenarios];
        law.Curve.RatesAt(time, rates);
        return Interval.Middle(rates.Zip(law.Curve.Weights), level.Tail);
    }
}
