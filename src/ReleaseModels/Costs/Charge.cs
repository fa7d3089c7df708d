global using Charge = ReleaseModels.Costs.Charge<double>;
using System.Runtime.CompilerServices;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Costs;

/// <summary>A quantity of a <see cref="Moment"/> that a term may be charged by.</summary>
internal enum Measured
{
    /// <summary>None: the term has a formula of its own.</summary>
    Otherwise,
    Once,
    Time,
    Effort,
    Found,
    Field,
    Unreliability,
}

/// <summary>A term as rate·quantity^exponent, which can be worked out for several plans at once.</summary>
internal record struct Charge<T>(Measured By, T Rate, T Exponent)
    where T : struct
{
    public T Rate = Rate, Exponent = Exponent;

    [MethodImpl(Inline)]
    public readonly ValueAndSlope<T> At(in Moment<T> moment) => Rate * moment.Quantity(By).ToThe(Exponent);
}
