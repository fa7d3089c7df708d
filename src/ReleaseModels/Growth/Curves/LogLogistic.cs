using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ReleaseModels.Numerics;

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

    private static readonly QuadFormula Formula = [MethodImpl(QuadMath.AtOnce)] (u, a, b, c) =>
    {
        var z = FastQuadMath.Pow(b * u, c);
        var left = Quad.One / (Quad.One + z);
        var found = QuadMath.Choose(Vector256.LessThan(z, Quad.One), z * left, Quad.One - left);
        return new(a * found, a * left, a * found * left * c / u, (c * (left - found) - Quad.One) / u);
    };

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B, C];

    internal override double Scale => 1 / B;

    internal override double Peak => C > 1 ? Pow((C - 1) / (C + 1), 1 / C) / B : 0;

    internal override LaneCurve InLanes => new(Formula, A, B, C);

    [MethodImpl(QuadMath.AtOnce)]
    internal override void Means(in MeanTable table)
    {
        table.Power(1, B, C, table.Found);
        for (var i = 0; i < table.Times.Length; i++)
        {
            var left = VectorMath.One / (VectorMath.One + table.Found[i]);
            table.Found[i] = A * (table.Found[i] * left);
            table.Left[i] = A * left;
        }
    }

    private protected override GrowthPoint Evaluate(double u)
    {
        var z = FastMath.Pow(B * u, C);
        var left = 1 / (1 + z);
        var found = z < 1 ? z * left : 1 - left;
        return new(A * found, A * left, A * found * left * C / u, (C * (left - found) - 1) / u);
    }
}
