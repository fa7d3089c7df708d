global using Probe = ReleaseModels.Planning.Probe<double>;
using ReleaseModels.Costs;

namespace ReleaseModels.Planning;

/// <summary>The cost of releasing at one time, split by how its terms move.</summary>
internal struct Probe<T>
    where T : struct
{
    public T Time;

    /// <summary>
    /// The failure rate then, and when field faults stop counting. They show how fast the curve changes.
    /// </summary>
    public T Intensity, LaterIntensity;

    public ValueAndSlope<T> Rising, Field, Failure;

    /// <summary>The sum of those three.</summary>
    public T Cost, Slope;
}

/// <summary>A release time and its expected cost.</summary>
internal readonly record struct PricedTime(double Time, double Cost);
