using ReleaseModels.Numerics;

namespace ReleaseModels.Growth.Curves;

/// <summary>Times to failure are normal, cut off below 0.</summary>
internal sealed record TruncatedNormal(double A, double Mu, double Sigma) : GrowthCurve
{
    public static readonly CurveFamily Kind = new(
        "truncated-normal", [Parameter.Location, Parameter.Spread], p => new TruncatedNormal(p[0], p[1], p[2]))
    {
        Limits = [GoelOkumoto.Kind, RisingExponential.Kind],
        // The search is over asinh(mu / sigma²), which settles on the way to a limit.
        Coordinates = x => x[0] = Sinh(x[0]) * Exp(2 * x[1]),
        AdmitsTimeZero = true,
    };

    private const double Narrow = 0.05;

    private readonly double start = -Mu / Sigma, cut = Gaussian.Split(-Mu / Sigma).Below;

    /// <summary>
    /// The share above time 0. In the upper tail, where it may underflow, it is relative to the density at 0.
    /// </summary>
    private readonly double kept = Mu < 0 ? Gaussian.Mills(-Mu / Sigma) : Gaussian.Split(-Mu / Sigma).Above;

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, Mu, Sigma];

    internal override double Scale => Mu > 0 ? Mu + Sigma : Sigma * kept;

    internal override double Peak => Max(0, Mu);

    internal override double RateAt(double u) => A * Density(u / Sigma) / Sigma;

    private protected override GrowthPoint Evaluate(double u)
    {
        var width = u / Sigma;
        var (z, density) = (start + width, Density(width));
        var (below, above) = start > 0 ? (0, density * Gaussian.Mills(z)) : Gaussian.Split(z);
        var left = start > 0 ? above : above / kept;
        var found = width * (1 + Abs(start)) < Narrow ? Quadrature(width) : start > 0 ? 1 - left : (below - cut) / kept;
        return new(A * found, A * left, A * density / Sigma, -z / Sigma);
    }

    /// <summary>
    /// The density of the cut distribution, <paramref name="width"/> standard deviations after time 0.
    /// </summary>
    private double Density(double width)
    {
        var uncut = start > 0 ? TableMath.Exp(-width * (start + width / 2)) : Gaussian.Density(start + width);
        return uncut / kept;
    }

    /// <summary>Gauss's three-point rule, where a difference of two probabilities would cancel.</summary>
    private double Quadrature(double width)
    {
        var (early, late) = (width * (1 - Sqrt(0.6)) / 2, width * (1 + Sqrt(0.6)) / 2);
        return width * (8 * Density(width / 2) + 5 * (Density(early) + Density(late))) / 18;
    }
}
