using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.Generic.Lanewise;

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

    private static readonly QuadFormula InQuads = [MethodImpl(SimdMath.AtOnce)] (u, a, b, c) => At(u, a, b, c);

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B, C];

    internal override double Scale => 1 / (B * Max(1, C));

    internal override LaneCurve InLanes => new(InQuads, A, B, C);

    internal override void Means(in MeanTable table)
    {
        table.Logarithmic(C, B, table.Left);
        SpanMath.Decay(table.Left, table.Found, A);
    }

    private protected override GrowthPoint Evaluate(double u) => At(u, A, B, C);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T b, T c)
        where T : struct
    {
        var (left, found) = Decay(c * Log1p(b * u));
        var slowing = b / (1 + b * u);
        return new(a * found, a * left, a * left * c * slowing, -(c + 1) * slowing);
    }
}
