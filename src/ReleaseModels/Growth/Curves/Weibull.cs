using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth.Curves;

/// <summary>Goel's generalised curve (1985): a(1 − e^(−(bu)^c)).</summary>
internal sealed record Weibull(double A, double B, double C) : GrowthCurve
{
    public static readonly CurveFamily Kind = new(
        "weibull", [Parameter.B, Parameter.C], p => new Weibull(p[0], p[1], p[2]))
    {
        Limits = [PowerLaw.Kind],
        // The search is over c·ln b.
        Coordinates = x => x[0] *= Exp(-x[1]),
    };

    private static readonly QuadFormula InQuads = [MethodImpl(SimdMath.AtOnce)] (u, a, b, c) => At(u, a, b, c);

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B, C];

    internal override double Scale => 1 / B;

    internal override double Peak => C > 1 ? Pow((C - 1) / C, 1 / C) / B : 0;

    internal override LaneCurve InLanes => new(InQuads, A, B, C);

    internal override void Means(in MeanTable table)
    {
        table.Power(1, B, C, table.Left);
        SpanMath.Decay(table.Left, table.Found, A);
    }

    private protected override GrowthPoint Evaluate(double u) => At(u, A, B, C);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T b, T c)
        where T : struct
    {
        var z = TableMath.Pow(b * u, c);
        var (left, found) = Decay(z);
        var perTime = 1 / u;
        return new(a * found, a * left, a * left * z * c * perTime, (c - 1 - c * z) * perTime);
    }
}
