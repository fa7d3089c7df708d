using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;

namespace ReleaseModels.Growth.Curves;

/// <summary>Log times to failure have the distribution of a maximum: a·e^(−(bu)^(−c)).</summary>
internal sealed record Frechet(double A, double B, double C) : GrowthCurve
{
    public static readonly CurveFamily Kind = new(
        "frechet", [Parameter.B, Parameter.C], p => new Frechet(p[0], p[1], p[2]))
    {
        Limits = [PowerLaw.Kind],
        // The search is over c·ln b.
        Coordinates = x => x[0] *= Exp(-x[1]),
    };

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B, C];

    internal override double Scale => 1 / B;

    internal override double Peak => Pow(C / (1 + C), 1 / C) / B;

    internal override void Means(in MeanTable table)
    {
        table.Power(1, B, -C, table.Found);
        VectorMath.Decay(table.Found, table.Left, A);
    }

    private protected override GrowthPoint Evaluate(double u)
    {
        var z = FastMath.Pow(B * u, -C);
        var (found, left) = Decay(z);
        return new(A * found, A * left, A * found * z * C / u, (C * z - C - 1) / u);
    }
}
