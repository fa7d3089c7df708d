using ReleaseModels.Fitting;
using ReleaseModels.Numerics;

namespace ReleaseModels.Confidence;

/// <summary>
/// Intervals on a fit's parameters, by profile likelihood: the values at which the best of the other parameters
/// still fits nearly as well. These likelihoods are far too lopsided for an estimate plus or minus two standard errors.
/// </summary>
internal sealed class ProfileLikelihood
{
    /// <summary>An end is found when that root is this close: a two-thousandth of a standard error.</summary>
    private const double Close = 5e-4;

    /// <summary>
    /// A parameter that can move this far in its search coordinate, mostly a logarithm, has no bound.
    /// </summary>
    private const double Far = 9;

    /// <summary>A search from scratch that does better than the walk by this much has found another ridge.</summary>
    private const double OtherRidge = 0.01;

    private const double FirstStep = 0.1;
    private const int MostSteps = 40, MostObservations = 300;

    private readonly Likelihood free;
    private readonly double[] top, own;
    private readonly double height, root;

    private ProfileLikelihood(GrowthFit fit, Sample sample, ConfidenceLevel level)
    {
        root = level.Root;
        free = new(fit.Request.Family, sample, fit.Request.Held, ClockChange.None);
        top = [.. fit.Maximum.Point];
        height = NewtonMaximizer.Climb(free.At, top).Value;
        own = [.. top];
        free.Family.Coordinates?.Invoke(own);
    }

    /// <summary>
    /// The data as the profiles need it. A long history is merged, which moves an interval by a small part of its
    /// width.
    /// </summary>
    public static Sample Prepare(Sample sample) =>
        sample.Observations > MostObservations ? sample.Coarse(MostObservations / 2) : sample;

    /// <summary>
    /// An interval for each parameter of a fit that is ok, holds none of them, and has no change-point.
    /// </summary>
    public static ImmutableArray<Interval> Of(GrowthFit fit, Sample sample, ConfidenceLevel level)
    {
        var profile = new ProfileLikelihood(fit, sample, level);
        return [.. fit.Process!.Curve.Values.Select((value, index) => profile.IntervalOf(index).Including(value))];
    }

    private Interval IntervalOf(int index) => new(End(index, -1), End(index, 1));

    /// <summary>
    /// Walks outward in growing steps, each climb starting where the last ended, until the fit is too poor.
    /// </summary>
    private double End(int index, int direction)
    {
        var start = index == 0 ? Log(free.Curve(top).Values[0]) : own[index - 1];
        double[] others = index == 0 ? top : [.. own[..(index - 1)], .. own[index..]];
        var (inside, insideExcess, step) = (start, -root, FirstStep);
        for (var steps = 0; steps < MostSteps && Abs(inside - start) < Far; steps++)
        {
            double[] moved = [.. others];
            var next = inside + direction * step;
            var excess = Excess(index, next, moved);
            if (double.IsFinite(excess) && excess > 0)
            {
                // A climb can end short of its ridge, or on a lower one, so a crossing is believed only if a search
                // from scratch agrees.
                var bracket = new RootBracket(inside, insideExcess, next, excess);
                (next, excess, moved) = Crossing(index, bracket, (inside, insideExcess, others));
                if (Abs(excess) < Close)
                {
                    var anywhere = Maximum.Of(Held(index, next));
                    if (Excess(anywhere.Value) > -OtherRidge && Abs(next - start) < Far)
                    {
                        return ValueAt(index, next);
                    }

                    (excess, moved) = (Min(0, Excess(anywhere.Value)), [.. anywhere.Point]);
                }

                step /= 4;
            }

            if (double.IsFinite(excess))
            {
                (inside, insideExcess, others) = (next, excess, moved);
            }

            step = double.IsFinite(excess) ? 2 * step : step / 4;
        }

        return ValueAt(index, direction * double.PositiveInfinity);
    }

    /// <summary>The crossing, or failing that the farthest point known to be inside.</summary>
    private (double At, double Excess, double[] Others) Crossing(
        int index, RootBracket bracket, (double At, double Excess, double[] Others) inside)
    {
        const int MostTries = 12;
        for (var tries = 0; tries < MostTries && bracket.Next(out var at); tries++)
        {
            double[] moved = [.. inside.Others];
            var excess = Min(Excess(index, at, moved), 1e3);
            if (Abs(excess) < Close)
            {
                return (at, excess, moved);
            }

            inside = excess < 0 ? (at, excess, moved) : inside;
            bracket.Narrow(at, excess);
        }

        return inside;
    }

    /// <summary>Above 0 outside the interval. It leaves the other parameters at their best.</summary>
    private double Excess(int index, double coordinate, double[] others) =>
        Excess(NewtonMaximizer.Climb(Held(index, coordinate).At, others).Value);

    private double Excess(double value) => Sqrt(2 * Max(0, height - value)) - root;

    private Likelihood Held(int index, double coordinate) =>
        new(free.Family, free.Sample, free.Held.SetItem(index, ValueAt(index, coordinate)), ClockChange.None);

    private double ValueAt(int index, double coordinate) =>
        free.Family.Parameters[index].ValueAt(coordinate, free.Sample.End);
}
