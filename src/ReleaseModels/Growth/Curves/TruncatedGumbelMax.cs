using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;

namespace ReleaseModels.Growth.Curves;

/// <summary>Gompertz's growth curve, e^(−e^(−z)), cut off below time 0.</summary>
internal sealed record TruncatedGumbelMax(double A, double Mu, double Sigma) : GrowthCurve
{
    public static readonly CurveFamily Kind = new(
        "truncated-gumbel-max", [Parameter.Location, Parameter.Spread], p => new TruncatedGumbelMax(p[0], p[1], p[2]))
    {
        Limits = [GoelOkumoto.Kind, RisingExponential.Kind],
        // The search is over mu / sigma.
        Coordinates = x => x[0] *= Exp(x[1]),
        AdmitsTimeZero = true,
    };

    /// <summary>
    /// With mu this many sigmas below 0, the curve is Goel and Okumoto's to the last digit; further down it would
    /// underflow.
    /// </summary>
    private const double Deepest = 40;

    private readonly double kept = Decay(Exp(Max(Mu / Sigma, -Deepest))).Gone;

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, Mu, Sigma];

    internal override double Scale => Max(0, Mu) + Sigma;

    internal override double Peak => Max(0, Mu);

    private protected override GrowthPoint Evaluate(double u)
    {
        var top = Max(Mu / Sigma, -Deepest);
        var height = TableMath.Exp(top - u / Sigma);
        var (below, above) = Decay(height);
        var found = below > 0 ? below * Decay(TableMath.Exp(top) * Decay(u / Sigma).Gone).Gone : 0;
        return new(A * (found / kept), A * (above / kept), A * (height * below / kept) / Sigma, (height - 1) / Sigma);
    }
}
