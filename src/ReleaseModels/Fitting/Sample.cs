using System.Runtime.CompilerServices;
using ReleaseModels.Data;
using ReleaseModels.Growth;

namespace ReleaseModels.Fitting;

/// <summary>A change-point on a sample's own clock.</summary>
internal readonly record struct ClockChange(double At, double Factor)
{
    public static readonly ClockChange None = new(double.PositiveInfinity, 1);

    public double Of(double reading) => reading < At ? reading : At + Factor * (reading - At);
}

/// <summary>
/// Failure data laid out for the likelihood, on the plain or the effort clock. The likelihood is split in two: the
/// chance of n failures, which is greatest when m(tₑ) = n, and the chance that they fall where they did, which depends
/// only on the curve's shape.
/// </summary>
internal abstract class Sample(double end, long failures, int observations)
{
    /// <summary>The clock's reading when observation ended.</summary>
    public double End => end;

    public long Failures => failures;

    /// <summary>The number of failure times, or of intervals.</summary>
    public int Observations => observations;

    /// <summary>
    /// The <see cref="Placement"/> of a curve that is flat wherever nothing failed, and matches the rest. No finite
    /// curve reaches it.
    /// </summary>
    public abstract double Unreachable { get; }

    /// <summary>The part of the log-likelihood that no parameter changes.</summary>
    public abstract double Constant { get; }

    public static Sample Of(FailureData data, EffortCurve? effort = null) =>
        data is FailureTimes times ? new TimesSample(times, effort) : CountsSample.Of((FailureCounts)data, effort);

    /// <summary>
    /// The log chance of where the failures fell, given their number; NaN if the curve's m(tₑ), which is
    /// <paramref name="mean"/>, has lost its digits.
    /// </summary>
    public abstract double Placement(GrowthCurve curve, ClockChange change, out double mean);

    /// <summary>
    /// The same failures in about <paramref name="intervals"/> intervals, on which a search is cheap.
    /// </summary>
    public abstract Sample Coarse(int intervals);

    /// <summary>The log chance of the number of failures, but for its factorial.</summary>
    public double Quantity(double mean) => failures * Log(mean) - mean;

    /// <summary>Further out, a curve has lost its digits to underflow or overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static bool HasDigits(double mean) => mean is > 1e-250 and < 1e250;
}
