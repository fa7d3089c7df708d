using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.Generic.Lanewise;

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

    private static readonly QuadFormula InQuads = [MethodImpl(SimdMath.AtOnce)] (u, a, b, c) => At(u, a, b, c);

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B, C];

    internal override double Scale => 1 / B;

    internal override double Peak => Pow(C / (1 + C), 1 / C) / B;

    internal override LaneCurve InLanes => new(InQuads, A, B, C);

    internal override void Means(in MeanTable table)
    {
        table.Power(1, B, -C, table.Found);
        SpanMath.Decay(table.Found, table.Left, A);
    }

    private protected override GrowthPoint Evaluate(double u) => At(u, A, B, C);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T b, T c)
        where T : struct
    {
        var z = TableMath.Pow(b * u, -c);
        var (found, left) = Decay(z);
        return new(a * found, a * left, a * found * z * c / u, (c * z - c - 1) / u);
    }
}
