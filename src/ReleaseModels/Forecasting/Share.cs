using MathNet.Numerics.Distributions;

namespace ReleaseModels.Forecasting;

/// <summary>
/// The share of the failures to come that a part of them, such as the blockers, will have. Its doubt is a gamma factor
/// of mean 1, so the part's count in a scenario is negative binomial.
/// </summary>
/// <param name="Mean">The share to expect.</param>
/// <param name="Size">The shape of that factor: the smaller, the more doubt.</param>
internal readonly record struct Share(double Mean, double Size)
{
    /// <summary>Jeffreys's prior, by which a part that has had no failure may yet have one.</summary>
    private const double Prior = 0.5;

    /// <summary>Real shares drift, so no count says more of the share to come than this many failures would.</summary>
    private const double MostEvidence = 4;

    public static Share Whole { get; } = new(1, double.PositiveInfinity);

    public static Share Of(double part, double whole) => Of(part, whole, whole);

    /// <summary>A part within a group. Groups split the prior by their sizes, so that their means add up.</summary>
    public static Share Of(double part, double group, double whole) =>
        With((part + Prior * (whole > 0 ? group / whole : 1)) / (whole + 1), part);

    /// <summary>All of a group.</summary>
    public static Share OfGroup(double group, double whole) => With(group / Max(1, whole), group);

    public double Draw(Random random) =>
        double.IsFinite(Size) ? Min(1, Mean * Gamma.Sample(random, Size, Size)) : Mean;

    private static Share With(double mean, double seen) =>
        new(mean, 1 / (1 / (seen + Prior) + 1 / MostEvidence) / (1 - mean));
}
