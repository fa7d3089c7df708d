using MathNet.Numerics.Distributions;

namespace ReleaseModels;

/// <summary>The chance that a two-sided interval holds the truth.</summary>
internal sealed record ConfidenceLevel(double Chance)
{
    /// <summary>Above this, the draws and scenarios are too few to place an end.</summary>
    public const double Highest = 0.99;

    /// <summary>The usual one for what is yet to come: counts, dates and costs.</summary>
    public static ConfidenceLevel OfRanges { get; } = new(0.9);

    /// <summary>The usual one for what a fit estimates.</summary>
    public static ConfidenceLevel OfEstimates { get; } = new(0.95);

    /// <summary>The chance that is left out on each side.</summary>
    public double Tail => Round((1 - Chance) / 2, 12);

    /// <summary>The normal quantile that the root of twice the fall in log-likelihood is held against.</summary>
    public double Root => Normal.InvCDF(0, 1, 1 - Tail);

    /// <summary>The level of either end, taken as a bound by itself.</summary>
    public ConfidenceLevel OneSided => new(1 - Tail);

    public override string ToString() => $"{Figure.Of(100 * Chance)}%";
}
