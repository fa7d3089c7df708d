using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;

namespace ReleaseModels.Growth.Curves;

/// <summary>Faults differ in how easily they are found (Littlewood, 1981): a(1 − (1 + bu)^(−c)).</summary>
internal sealed record Pareto(double A, double B, double C) : GrowthCurve
{
    public static readonly CurveFamily Kind = new(
        "pareto", [Parameter.B, Parameter.C], p => new Pareto(p[0], p[1], p[2]))
    {
        Limits = [GoelOkumoto.Kind, MusaOkumoto.Kind],
        // The search is over b(1 + c), which settles on the way to either limit.
        Coordinates = x => x[0] -= Log1p(Exp(x[1])),
        AdmitsTimeZero = true,
    };

    private static readonly QuadFormula Formula = [MethodImpl(QuadMath.AtOnce)] (u, a, b, c) =>
    {
        var (left, found) = FastQuadMath.Decay(c * FastQuadMath.Log1p(b * u));
        var slowing = b / (Quad.One + b * u);
        return new(a * found, a * left, a * left * c * slowing, -(c + Quad.One) * slowing);
    };

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B, C];

    internal override double Scale => 1 / (B * Max(1, C));

    internal override LaneCurve InLanes => new(Formula, A, B, C);

    internal override void Means(in MeanTable table)
    {
        table.Logarithmic(C, B, table.Left);
        VectorMath.Decay(table.Left, table.Found, A);
    }

    private protected override GrowthPoint Evaluate(double u)
    {
        var (left, found) = Decay(C * Log1p(B * u));
        var slowing = B / (1 + B * u);
        return new(A * found, A * left, A * left * C * slowing, -(C + 1) * slowing);
    }
}
