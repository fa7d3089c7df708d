using MathNet.Numerics;
using ReleaseModels.Numerics;

namespace ReleaseModels.Growth.Curves;

/// <summary>Times to failure have a gamma distribution: a·P(c, bu).</summary>
internal sealed record Gamma(double A, double B, double C) : GrowthCurve
{
    public static readonly CurveFamily Kind = new("gamma", [Parameter.B, Parameter.C], p => new Gamma(p[0], p[1], p[2]))
    {
        Limits = [PowerLaw.Kind],
    };

    private readonly double logGamma = SpecialFunctions.GammaLn(C);

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B, C];

    internal override double Scale => Max(1, C) / B;

    internal override double Peak => Max(0, (C - 1) / B);

    internal override double RateAt(double u) => A * Front(B * u) / u;

    private protected override GrowthPoint Evaluate(double u)
    {
        var front = Front(B * u);
        var (found, left) = IncompleteGamma.Split(C, B * u, front);
        return new(A * found, A * left, A * front / u, (C - 1) / u - B);
    }

    private double Front(double x) => TableMath.Exp(C * TableMath.Log(x) - x - logGamma);
}
