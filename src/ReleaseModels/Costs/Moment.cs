global using Moment = ReleaseModels.Costs.Moment<double>;
using System.Runtime.CompilerServices;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Costs;

/// <summary>Everything that the cost of releasing at one time can depend on.</summary>
internal struct Moment<T>
    where T : struct
{
    public T Time;

    /// <summary>F, the faults found in testing.</summary>
    public ValueAndSlope<T> Found;

    /// <summary>
    /// Those of F that are yet to be found. The faults already seen cost their mean, with no variance.
    /// </summary>
    public T StillToFind;

    /// <summary>G, the faults found in the field.</summary>
    public ValueAndSlope<T> Field;

    /// <summary>1 − R, which keeps its digits when the reliability is near 1.</summary>
    public ValueAndSlope<T> Unreliability;

    /// <summary>W(T) − W(0).</summary>
    public ValueAndSlope<T> Effort;

    /// <summary>The effort spent since new tools came in, or the time where there is no effort curve.</summary>
    public ValueAndSlope<T> SinceTools;

    public readonly Moment this[int lane] => new()
    {
        Time = InLane(Time, lane),
        Found = Found[lane],
        StillToFind = InLane(StillToFind, lane),
        Field = Field[lane],
        Unreliability = Unreliability[lane],
        Effort = Effort[lane],
        SinceTools = SinceTools[lane],
    };

    [MethodImpl(Inline)]
    public readonly ValueAndSlope<T> Quantity(Measured which) => which switch
    {
        Measured.Found => Found,
        Measured.Field => Field,
        Measured.Time => new(Time, Of<T>(1)),
        Measured.Unreliability => Unreliability,
        Measured.Effort => Effort,
        _ => new(Of<T>(1), default),
    };
}
