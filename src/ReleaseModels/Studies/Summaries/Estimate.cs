using MathNet.Numerics.Distributions;

namespace ReleaseModels.Studies.Summaries;

/// <summary>An estimate and its 95% interval.</summary>
/// <param name="Value">The estimate; NaN if it is unknown.</param>
/// <param name="Low">The interval's lower end; NaN if there is no interval.</param>
/// <param name="High">Its upper end.</param>
public sealed record Estimate(double Value, double Low, double High)
{
    internal static Estimate Unknown { get; } = Bare(double.NaN);

    /// <summary>With no interval.</summary>
    internal static Estimate Bare(double value) => new(value, double.NaN, double.NaN);

    /// <summary>
    /// With Student's interval, from the standard error over <paramref name="count"/> independent parts.
    /// </summary>
    internal static Estimate Of(double value, double standardError, long count)
    {
        var reach = standardError * StudentFactor(count);
        return new(value, value - reach, value + reach);
    }

    /// <summary>With the jackknife's interval, from the estimates that each leave out one independent part.</summary>
    internal static Estimate Jackknife(double value, IReadOnlyCollection<double> leftOut)
    {
        var mean = leftOut.Average();
        var squares = leftOut.Sum(other => (other - mean) * (other - mean));
        return Of(value, Sqrt(squares * (leftOut.Count - 1) / leftOut.Count), leftOut.Count);
    }

    internal Estimate Within(double least, double most) =>
        new(Clamp(Value, least, most), Clamp(Low, least, most), Clamp(High, least, most));

    /// <summary>
    /// Math.NET finds Student's quantile by a search, which is slow and needless for the usual counts.
    /// </summary>
    private static double StudentFactor(long count) => count switch
    {
        < 2 => double.NaN,
        Designs.SampledDesign.Parts => 2.131449545559323,
        > 30 => 1.959964 + (2.372272 / (count - 1)) + (2.8225 / (count - 1) / (count - 1)),
        _ => StudentT.InvCDF(0, 1, count - 1, 0.975),
    };
}
