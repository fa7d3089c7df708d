namespace ReleaseModels.Growth;

/// <summary>The unit of a curve's parameter, which tells a fit where to look for it.</summary>
public enum ParameterKind
{
    /// <summary>It has no unit.</summary>
    Shape,

    /// <summary>It is per unit of time.</summary>
    Rate,

    /// <summary>It is a length of time.</summary>
    Time,
}

/// <summary>
/// A kind of growth curve of your own, whose mean is <c>a</c> times <see cref="Mean"/>. It must give the same answer
/// to the same question, on any thread.
/// </summary>
public interface IGrowthFormula
{
    /// <summary>Its name.</summary>
    string Name { get; }

    /// <summary>Its parameters after <c>a</c>, all above 0. A study varies them as <c>growth.NAME</c>.</summary>
    IReadOnlyList<(string Name, ParameterKind Kind)> Parameters { get; }

    /// <summary>Whether <see cref="Mean"/> tends to 1, as by default, so that <c>a</c> is the total.</summary>
    bool HasTotal => true;

    /// <summary>The mean number of failures by a time above 0, where <c>a</c> is 1. It rises from 0.</summary>
    double Mean(double time, ReadOnlySpan<double> parameters);

    /// <summary>
    /// The derivative of <see cref="Mean"/>. The search for the best time needs it smooth, and with at most one peak.
    /// </summary>
    double Intensity(double time, ReadOnlySpan<double> parameters);
}
