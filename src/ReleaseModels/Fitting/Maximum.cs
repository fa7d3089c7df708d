using ReleaseModels.Growth;
using ReleaseModels.Numerics;

namespace ReleaseModels.Fitting;

/// <summary>The highest that a likelihood gets, and whether that is at a finite point.</summary>
/// <param name="Status">Whether it is a true maximum.</param>
/// <param name="Value">The supremum, as <see cref="Likelihood"/> measures it. It may be infinite.</param>
/// <param name="Curve">
/// The curve there, or the simpler one that it tends to. Null where the parameters run off to no curve at all.
/// </param>
/// <param name="Point">The search coordinates at which the search stopped.</param>
internal sealed record Maximum(FitStatus Status, double Value, GrowthCurve? Curve, ImmutableArray<double> Point)
{
    /// <summary>A finite point is a maximum only if it beats every limit by more than this.</summary>
    private const double Margin = 1e-6;

    /// <summary>
    /// Past this many observations, the search runs on merged intervals and only its last steps on the data itself.
    /// </summary>
    private const int Large = 2000;

    /// <summary>How many of the best starts are climbed from.</summary>
    private const int Climbs = 3;

    /// <summary>Where the search stopped is no part of what it found.</summary>
    public bool Equals(Maximum? other) =>
        other is not null && (Status, Value, Curve).Equals((other.Status, other.Value, other.Curve));

    public override int GetHashCode() => HashCode.Combine(Status, Value, Curve);

    /// <summary>Finds it with no starting guess.</summary>
    /// <param name="likelihood">What to maximise.</param>
    /// <param name="worthwhile">
    /// A single-peaked likelihood that plainly stays below this is not climbed to its top.
    /// </param>
    /// <param name="climbs">How many starts to climb from.</param>
    public static Maximum Of(Likelihood likelihood, double worthwhile = double.NegativeInfinity, int climbs = Climbs)
    {
        worthwhile = likelihood.Family.SinglePeaked ? worthwhile : double.NegativeInfinity;
        var best = default(Climb);
        foreach (var start in BestStarts(likelihood, climbs))
        {
            var climb = Climb.From(likelihood, start, worthwhile);
            best = best.Point is null || climb.Value > best.Value ? climb : best;
        }

        return Judge(likelihood, best);
    }

    /// <summary>
    /// Finds it from the maximum of like data, and unless that leads to a true maximum, also from the best of the usual
    /// starts.
    /// </summary>
    public static Maximum Near(Likelihood likelihood, ReadOnlySpan<double> start)
    {
        var found = Judge(likelihood, Climb.From(likelihood, [.. start], double.NegativeInfinity));
        return found.Status == FitStatus.Ok ? found : Of(likelihood, climbs: 1);
    }

    private static IEnumerable<double[]> BestStarts(Likelihood likelihood, int most)
    {
        if (likelihood.Sample.Observations > Large)
        {
            var coarse = Of(likelihood with { Sample = likelihood.Sample.Coarse(Large / 2) });
            return [[.. coarse.Point]];
        }

        var starts = likelihood.Starts();
        return starts.Count > most ? starts.OrderByDescending(start => likelihood.At(start)).Take(most) : starts;
    }

    private static Maximum Judge(Likelihood likelihood, Climb climb)
    {
        var (point, value, settled) = climb;
        if (Spikes.RaiseWithoutEnd(likelihood))
        {
            return new(FitStatus.Unbounded, double.PositiveInfinity, null, [.. point]);
        }

        if (BestLimit(likelihood, value - Margin) is { } limit && !(value > limit.Value + Margin))
        {
            var finite = limit.Status != FitStatus.Unbounded && double.IsFinite(limit.Curve!.Total);
            return limit with { Status = finite ? FitStatus.Boundary : FitStatus.Unbounded, Point = [.. point] };
        }

        var isUnnamed = likelihood.Family.HasUnnamedLimits;
        var status = !settled || value > likelihood.Sample.Unreachable - Margin ? FitStatus.Unbounded
            : isUnnamed && !likelihood.HoldsShape && !likelihood.HoldsTotal && HasRunOff(likelihood, point)
                ? FitStatus.Unbounded
            : isUnnamed || likelihood.HoldsShape || likelihood.HoldsTotal ? StatusByEdges(likelihood, point, value)
            : FitStatus.Ok;
        return new(status, value, status == FitStatus.Unbounded ? null : likelihood.Curve(point), [.. point]);
    }

    /// <summary>So far down a curve, a formula that was not written to keep its digits has peaks of rounding.</summary>
    private static bool HasRunOff(Likelihood likelihood, double[] point) =>
        likelihood.Curve(point).Values[0] > 1e4 * likelihood.Sample.Failures
        && double.IsFinite(likelihood.Curve(point).Total);

    /// <summary>The best of the family's limits that the held parameters leave within reach.</summary>
    private static Maximum? BestLimit(Likelihood likelihood, double worthwhile)
    {
        Maximum? best = null;
        foreach (var family in likelihood.HoldsShape ? [] : likelihood.Family.Limits)
        {
            var held = Likelihood.NothingHeld(family).SetItem(0, likelihood.Held[0]);
            var found = Of(new(family, likelihood.Sample, held, likelihood.ClockChange), worthwhile);
            var reachable = !likelihood.HoldsTotal || double.IsFinite(found.Curve?.Total ?? double.NaN)
                || double.IsPositiveInfinity(found.Value);
            best = reachable && found.Value > (best?.Value ?? double.NegativeInfinity) ? found : best;
        }

        return best;
    }

    /// <summary>
    /// With parameters held, the limits have no names: look far along each coordinate for a value as good.
    /// </summary>
    private static FitStatus StatusByEdges(Likelihood likelihood, ReadOnlySpan<double> point, double value)
    {
        const double Far = 3, SameTotal = 0.01;
        Span<double> beyond = stackalloc double[point.Length];
        for (var edge = 0; edge < 2 * point.Length; edge++)
        {
            point.CopyTo(beyond);
            beyond[edge / 2] += edge % 2 == 0 ? -Far : Far;
            if (likelihood.At(beyond) > value - Margin)
            {
                var drift = Abs(likelihood.Curve(beyond).Total / likelihood.Curve(point).Total - 1);
                return drift < SameTotal ? FitStatus.Boundary : FitStatus.Unbounded;
            }
        }

        return FitStatus.Ok;
    }

    private readonly record struct Climb(double[] Point, double Value, bool Settled)
    {
        public static Climb From(Likelihood likelihood, double[] point, double worthwhile)
        {
            var (value, settled) = NewtonMaximizer.Climb(likelihood.At, point, worthwhile);
            return new(point, value, settled);
        }
    }
}
