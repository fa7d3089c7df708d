global using ValueAndSlope = ReleaseModels.Costs.ValueAndSlope<double>;
using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Costs;

/// <summary>A quantity at a release time, and its derivative with respect to that time.</summary>
[method: MethodImpl(Inline)]
internal record struct ValueAndSlope<T>(T Value, T Slope)
    where T : struct
{
    public T Value = Value, Slope = Slope;

    public readonly ValueAndSlope this[int lane]
    {
        [MethodImpl(Inline)]
        get => new(InLane(Value, lane), InLane(Slope, lane));
    }

    [MethodImpl(Inline)]
    public static ValueAndSlope<T> operator +(ValueAndSlope<T> x, ValueAndSlope<T> y) =>
        new(x.Value + y.Value, x.Slope + y.Slope);

    /// <summary>What is free costs nothing, even where there is no end of it.</summary>
    [MethodImpl(Inline)]
    public static ValueAndSlope<T> operator *(T factor, ValueAndSlope<T> x)
    {
        var counts = !AreEqual(factor, default);
        return new(counts.OrZero(factor * x.Value), counts.OrZero(factor * x.Slope));
    }

    /// <summary>
    /// The range of its slope over a stretch of time, by that at each end and by the middle of the parabola that also
    /// gives its change in value.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly (T Least, T Most) SlopesUntil(in ValueAndSlope<T> last, T width)
    {
        var middle = 1.5 * (last.Value - Value) / width - (Slope + last.Slope) * 0.25;
        return (Least(middle, Least(Slope, last.Slope)), Most(middle, Most(Slope, last.Slope)));
    }

    /// <summary>
    /// This quantity to a power. At 0 the slope is that of an instant later, since it may be infinite.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly ValueAndSlope<T> ToThe(T exponent)
    {
        var isPlain = AreEqual(exponent, Of<T>(1));
        if (isPlain.All)
        {
            return this;
        }

        var at = (Value > 1e-200).Choose(Value, Of<T>(1e-200));
        var power = TableMath.Pow(at, exponent);
        var (value, slope) = ((Value > 0).OrZero(power), exponent / at * Slope * power);
        return new(isPlain.Choose(Value, value), isPlain.Choose(Slope, slope));
    }
}
