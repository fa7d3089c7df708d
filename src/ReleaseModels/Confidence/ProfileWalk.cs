using ReleaseModels.Numerics;

namespace ReleaseModels.Confidence;

/// <summary>
/// An interval on any one quantity, by profile likelihood. It walks outward in growing steps, each climb of the
/// other coordinates starting where the last ended.
/// </summary>
/// <param name="held">The log-likelihood over the other coordinates, with the quantity held at a value.</param>
/// <param name="level">The interval's level.</param>
/// <param name="scatter">How many times a Poisson count's variance the data has. It widens the interval.</param>
internal sealed class ProfileWalk(Func<double, Surface> held, ConfidenceLevel level, double scatter = 1)
{
    /// <summary>
    /// A quantity that can move this far has no bound. Each is a logarithm, or in standard deviations.
    /// </summary>
    private const double Far = 20;

    private const double FirstStep = 0.1, Close = 5e-4;
    private const int MostSteps = 40, MostTries = 15;

    private readonly double root = level.Root;

    /// <param name="estimate">The quantity at the maximum.</param>
    /// <param name="others">The other coordinates there.</param>
    public Interval Around(double estimate, ReadOnlySpan<double> others)
    {
        double[] top = [.. others];
        var height = NewtonMaximizer.Climb(held(estimate), top).Value;
        var start = new Stop(estimate, -root, top);
        return new(End(start, -FirstStep, height), End(start, FirstStep, height));
    }

    private double End(Stop start, double step, double height)
    {
        var inside = start;
        for (var steps = 0; steps < MostSteps && Abs(inside.At - start.At) < Far; steps++)
        {
            var next = Visit(inside.At + step, inside, height);
            if (double.IsFinite(next.Excess) && next.Excess > 0)
            {
                // A long step can lose the ridge, so a crossing counts only once a climb lands on it.
                next = Crossing(inside, next, height);
                if (Abs(next.Excess) < Close)
                {
                    return next.At;
                }

                step /= 4;
            }

            (inside, step) = double.IsFinite(next.Excess) ? (next, 2 * step) : (inside, step / 4);
        }

        return CopySign(double.PositiveInfinity, step);
    }

    /// <summary>The crossing, or failing that the farthest stop known to be inside.</summary>
    private Stop Crossing(Stop inside, Stop outside, double height)
    {
        var bracket = new RootBracket(inside.At, inside.Excess, outside.At, outside.Excess);
        for (var tries = 0; tries < MostTries && bracket.Next(out var at); tries++)
        {
            var stop = Visit(at, inside, height);
            if (Abs(stop.Excess) < Close)
            {
                return stop;
            }

            inside = stop.Excess < 0 ? stop : inside;
            bracket.Narrow(at, Min(stop.Excess, 1e3));
        }

        return inside;
    }

    private Stop Visit(double at, Stop from, double height)
    {
        double[] others = [.. from.Others];
        var fall = height - NewtonMaximizer.Climb(held(at), others).Value;
        return new(at, Sqrt(2 * Max(0, fall) / scatter) - root, others);
    }

    /// <summary>A value of the quantity. Its excess is above 0 outside the interval.</summary>
    private sealed record Stop(double At, double Excess, double[] Others);
}
