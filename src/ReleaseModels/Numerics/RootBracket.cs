using System.Runtime.CompilerServices;
using ReleaseModels.Numerics.Generic;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Numerics;

/// <summary>
/// Closes in on where a function crosses 0, by Chandrupatla's method (1997). The caller evaluates the function, so
/// that, unlike with Math.NET's root finders, no delegate is allocated, the points can be kept to a grid, and both
/// sides stay known.
/// </summary>
internal struct RootBracket<T>
    where T : struct
{
    /// <summary>The relative width at which to stop: far finer than any decision, and well above rounding.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>A root at 0 can never be had to a relative tolerance.</summary>
    private const int MostTries = 200;

    private readonly T step;
    private T newest, newestValue, other, otherValue, share;
    private int tries;

    /// <param name="inside">A point where the function is at most 0.</param>
    /// <param name="insideValue">The function there.</param>
    /// <param name="outside">A point where it is above 0, on either side of <paramref name="inside"/>.</param>
    /// <param name="outsideValue">The function there.</param>
    /// <param name="step">If above 0, only its multiples are tried.</param>
    [MethodImpl(Inline)]
    public RootBracket(T inside, T insideValue, T outside, T outsideValue, T step)
    {
        (newest, newestValue, other, otherValue, this.step) = (inside, insideValue, outside, outsideValue, step);
        var straight = insideValue / (insideValue - outsideValue);
        share = ((straight > 0.001) & (straight < 0.999)).Choose(straight, Of<T>(0.5));
    }

    /// <summary>The nearest point known at which the function is at most 0.</summary>
    public readonly T Inside => (newestValue <= 0).Choose(newest, other);

    /// <summary>The next point to evaluate, and the lanes whose crossing is not yet found.</summary>
    [MethodImpl(Inline)]
    public Mask<T> Next(out T point)
    {
        var width = Abs(other - newest);
        var margin = Most(step, Tolerance * Most(Abs(newest), Abs(other)));
        var move = Most(margin, Least(share * width, width - margin));
        point = newest + CopySign(move, other - newest);
        var hasStep = step > 0;
        point = hasStep.Any ? hasStep.Choose(Round(point / step) * step, point) : point;
        return tries++ < MostTries ? width > 1.5 * margin : default;
    }

    [MethodImpl(Inline)]
    public void Narrow(T point, T value)
    {
        var crosses = (value <= 0) ^ (newestValue <= 0);
        var (dropped, droppedValue) = (crosses.Choose(other, newest), crosses.Choose(otherValue, newestValue));
        (other, otherValue) = (crosses.Choose(newest, other), crosses.Choose(newestValue, otherValue));
        (newest, newestValue) = (point, value);

        var along = (point - other) / (dropped - other);
        var rise = (value - otherValue) / (droppedValue - otherValue);
        var parabolaIsSafe = (rise * rise < along) & ((1 - rise) * (1 - rise) < 1 - along);
        var fromOther = droppedValue / (otherValue - value);
        var fromDropped = (dropped - point) / (other - point) * otherValue / (droppedValue - value);
        share = parabolaIsSafe.Choose(value / (otherValue - droppedValue) * (fromOther - fromDropped), Of<T>(0.5));
    }
}

/// <summary>The same for one function.</summary>
internal struct RootBracket(double inside, double insideValue, double outside, double outsideValue, double step = 0)
{
    private RootBracket<double> lane = new(inside, insideValue, outside, outsideValue, step);

    public readonly double Inside => lane.Inside;

    /// <summary>The next point to evaluate; false when the crossing is found.</summary>
    public bool Next(out double point) => lane.Next(out point).Any;

    public void Narrow(double point, double value) => lane.Narrow(point, value);
}
