using ReleaseModels.Growth;
using ReleaseModels.Numerics;

namespace ReleaseModels.Fitting;

/// <summary>The highest that a likelihood gets, and whether that is at a finite point.</summary>
/// <param name="Status">Whether it is a true maximum.</param>
/// <param name="Value">The supremum, as <see cref="Likelihood"/> measures it.</param>
/// <param name="Curve">The curve there, or the simpler one that it tends to. Null where the parameters run off to no curve at all.</param>
/// <param name="Point">The search coordinates at which the search stopped.</param>
internal sealed record Maximum(FitStatus Status, double Value, GrowthCurve? Curve, ImmutableArray<double> Point)
{
    /// <summary>A finite point is a maximum only if it beats every limit by more than this.</summary>
    private const double Margin = 1e-6;

    /// <summary>Past this many observations, the search runs on merged intervals and only its last steps on the data itself.</summary>
    private const int Large = 2000;

    /// <summary>How many of the best starts are climbed from, on a rough version of the data.</summary>
    private const int Climbs = 3;

    /// <summary>Finds it with no starting guess.</summary>
    public static Maximum Of(Likelihood likelihood)
    {
        var sample = likelihood.Sample;
        if (sample.Observations <= Large)
        {
            return Search(likelihood);
        }

        var coarse = Search(likelihood with { Sample = sample.Coarse(Large / 2) });
        return From(likelihood, coarse.Point.AsSpan(), BestLimit(likelihood));
    }

    /// <summary>Finds it from the maximum of like data, and falls back on the full search unless that leads to a true maximum.</summary>
    public static Maximum Near(Likelihood likelihood, ReadOnlySpan<double> start) =>
        From(likelihood, start, BestLimit(likelihood)) is { Status: FitStatus.Ok } found ? found : Of(likelihood);

    private static Maximum Search(Likelihood likelihood)
    {
        var limit = BestLimit(likelihood);
        var starts = likelihood.Starts().ToList();
        if (starts.Count > 1)
        {
            starts = [.. starts.Select(start => (start, value: likelihood.At(start))).OrderByDescending(s => s.value).Take(Climbs).Select(s => s.start)];
        }

        return starts.Select(start => From(likelihood, start, limit)).MaxBy(found => found.Value)!;
    }

    private static Maximum From(Likelihood likelihood, ReadOnlySpan<double> start, Maximum? limit)
    {
        Span<double> point = stackalloc double[start.Length];
        start.CopyTo(point);
        var (value, settled) = Ascent.Climb(likelihood.At, point);
        if (limit is not null && !(value > limit.Value + Margin))
        {
            var finite = limit.Status != FitStatus.Unbounded && double.IsFinite(limit.Curve!.Total);
            return limit with { Status = finite ? FitStatus.Boundary : FitStatus.Unbounded, Point = [.. point] };
        }

        var status = !settled || value > likelihood.Sample.Unreachable - Margin ? FitStatus.Unbounded
            : likelihood.HoldsShape || likelihood.HoldsTotal ? StatusByEdges(likelihood, point, value)
            : FitStatus.Ok;
        return new(status, value, status == FitStatus.Unbounded ? null : likelihood.Curve(point), [.. point]);
    }

    /// <summary>The best of the family's limits that the held parameters leave within reach.</summary>
    private static Maximum? BestLimit(Likelihood likelihood)
    {
        Maximum? best = null;
        foreach (var family in likelihood.HoldsShape ? [] : likelihood.Family.Limits)
        {
            var found = Of(new(family, likelihood.Sample, Likelihood.NothingHeld(family).SetItem(0, likelihood.Held[0]), likelihood.Warp));
            var reachable = !likelihood.HoldsTotal || double.IsFinite(found.Curve?.Total ?? double.NaN);
            best = reachable && found.Value > (best?.Value ?? double.NegativeInfinity) ? found : best;
        }

        return best;
    }

    /// <summary>With parameters held, the limits have no names: look far along each coordinate for a value as good.</summary>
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
                return Abs(likelihood.Curve(beyond).Total / likelihood.Curve(point).Total - 1) < SameTotal ? FitStatus.Boundary : FitStatus.Unbounded;
            }
        }

        return FitStatus.Ok;
    }
}
