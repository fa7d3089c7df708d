using ReleaseModels.Data;
using ReleaseModels.Growth;

namespace ReleaseModels.Fitting;

/// <summary>A change-point to fit. Either part is NaN where it is not given.</summary>
internal sealed record ChangeRequest(double At = double.NaN, double Factor = double.NaN)
{
    public int Unknowns => (double.IsNaN(At) ? 1 : 0) + (double.IsNaN(Factor) ? 1 : 0);
}

/// <summary>What to fit: a kind of curve, on which clock, with which parameters held.</summary>
/// <param name="Family">The kind of curve.</param>
/// <param name="Held">A value for each parameter: NaN where it is to be fitted.</param>
/// <param name="Effort">The effort clock, if any.</param>
/// <param name="Change">The change-point, if any.</param>
internal sealed record FitRequest(
    CurveFamily Family, ImmutableArray<double> Held, EffortCurve? Effort = null, ChangeRequest? Change = null)
{
    public FitRequest(CurveFamily family, EffortCurve? effort = null, ChangeRequest? change = null)
        : this(family, Likelihood.NothingHeld(family), effort, change)
    {
    }

    /// <summary>How many numbers are estimated.</summary>
    public int Unknowns => Held.Count(double.IsNaN) + (Change?.Unknowns ?? 0);

    public bool Equals(FitRequest? other) => other is not null
        && (Family.Name, Effort, Change) == (other.Family.Name, other.Effort, other.Change)
        && Held.HasItemsOf(other.Held);

    public override int GetHashCode() => HashCode.Combine(Family.Name, Effort, Change, Held.HashOfItems());

    public bool HasEnough(FailureData data)
    {
        var intervals = (data as FailureCounts)?.Ends.Length ?? int.MaxValue;
        return Min(data.Failures, intervals) >= Max(1, Unknowns);
    }

    public bool IsRuledOutByZero(FailureData data) =>
        data is FailureTimes { Times: [0, ..] } && (!Family.AdmitsTimeZero || Effort is WeibullEffort { Shape: not 1 });

    /// <summary>Fits it. Null where the data is too little, or rules the curve out.</summary>
    /// <param name="data">The failures.</param>
    /// <param name="like">A fit of the same request to like data, to start from.</param>
    public GrowthFit? Fit(FailureData data, GrowthFit? like = null)
    {
        if (!HasEnough(data) || IsRuledOutByZero(data))
        {
            return null;
        }

        var likelihood = new Likelihood(Family, Sample.Of(data, Effort), Held, ClockChange.None);
        ChangePoint? change = null;
        if (Change is not null)
        {
            if ((change = new ChangeSearch(likelihood, data, Effort, Change).Find()) is null)
            {
                return null;
            }

            likelihood = likelihood with { ClockChange = new(Effort?.Spent(change.At) ?? change.At, change.Factor) };
        }

        var maximum = like is { Status: FitStatus.Ok }
            ? Maximum.Near(likelihood, like.Maximum.Point.AsSpan())
            : Maximum.Of(likelihood);
        if (Change is { Factor: double.NaN } && ChangeLikelihood.HasRunOff(change!))
        {
            maximum = maximum with { Status = FitStatus.Unbounded, Curve = null };
        }

        return maximum.Value > double.NegativeInfinity
            ? new(this, maximum, change, maximum.Value + likelihood.Offset, likelihood.Sample.Observations)
            : null;
    }
}
