using ReleaseModels.Fitting;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;

namespace ReleaseModels.Confidence;

/// <summary>An interval on a fitted curve's failure rate at one time.</summary>
internal static class RateProfile
{
    /// <summary>For a fit that is ok, holds no parameter, and has no change-point. Null where the rate is 0.</summary>
    public static Interval? Of(GrowthFit fit, Sample sample, double time, ConfidenceLevel level)
    {
        var free = new Likelihood(fit.Request.Family, sample, fit.Request.Held, ClockChange.None);
        double[] top = [.. fit.Maximum.Point];
        NewtonMaximizer.Climb(free.At, top);
        var estimate = LogRate(top);
        if (!double.IsFinite(estimate))
        {
            return null;
        }

        var logs = new ProfileWalk(held => shape => Holding(held, shape), level).Around(estimate, top);
        return new Interval(Exp(logs.Low), Exp(logs.High)).Including(fit.Process!.Intensity(time));

        double LogRate(ReadOnlySpan<double> shape) =>
            Log(new FailureProcess(free.Curve(shape), fit.Request.Effort).Intensity(time));

        // The rate is in proportion to a, so holding it costs only the chance of the number of failures.
        double Holding(double logRate, ReadOnlySpan<double> shape)
        {
            var value = free.At(shape);
            var shift = double.IsFinite(value) ? logRate - LogRate(shape) : 0;
            return value - sample.Failures * Elementary.Expm1MinusX(shift);
        }
    }
}
