using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth.Curves;

/// <summary>A rate per fault that may rise and then fall (Gokhale and Trivedi, 1998): a(bu)^c / (1 + (bu)^c).</summary>
internal sealed record LogLogistic(double A, double B, double C) : GrowthCurve
{
    public static readonly CurveFamily Kind = new(
        "log-logistic", [Parameter.B, Parameter.C], p => new LogLogistic(p[0], p[1], p[2]))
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

    internal override double Peak => C > 1 ? Pow((C - 1) / (C + 1), 1 / C) / B : 0;

    internal override LaneCurve InLanes => new(InQuads, A, B, C);

    [MethodImpl(SimdMath.AtOnce)]
    internal override void Means(in MeanTable table)
    {
        table.Power(1, B, C, table.Found);
        for (var i = 0; i < table.Times.Length; i++)
        {
            var left = SpanMath.One / (SpanMath.One + table.Found[i]);
            table.Found[i] = A * (table.Found[i] * left);
            table.Left[i] = A * left;
        }
    }

    private protected override GrowthPoint Evaluate(double u) => At(u, A, B, C);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T b, T c)
        where T : struct
    {
        var z = TableMath.Pow(b * u, c);
        var left = 1 / (1 + z);
        var found = (z < 1).Choose(z * left, 1 - left);
        return new(a * found, a * left, a * found * left * c / u, (c * (left - found) - 1) / u);
    }
}
