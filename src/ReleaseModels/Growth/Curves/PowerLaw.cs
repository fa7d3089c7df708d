using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;

namespace ReleaseModels.Growth.Curves;

/// <summary>Duane's and Crow's curve: a·u^c.</summary>
internal sealed record PowerLaw(double A, double C) : GrowthCurve
{
    public static readonly CurveFamily Kind = new("power-law", [Parameter.C], p => new PowerLaw(p[0], p[1]))
    {
        SinglePeaked = true,
    };

    private static readonly QuadFormula Formula = [MethodImpl(QuadMath.AtOnce)] (u, a, c, _) =>
    {
        var found = a * FastQuadMath.Pow(u, c);
        var perTime = Quad.One / u;
        return new(found, QuadMath.Of(double.PositiveInfinity), c * found * perTime, (c - Quad.One) * perTime);
    };

    public override double Total => double.PositiveInfinity;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, C];

    internal override double Scale => Pow(A, -1 / C);

    internal override double Peak => C < 1 ? 0 : double.PositiveInfinity;

    internal override LaneCurve InLanes => new(Formula, A, C);

    internal override void Means(in MeanTable table)
    {
        table.Power(A, 1, C, table.Found);
        table.LeaveNoEnd();
    }

    private protected override GrowthPoint Evaluate(double u)
    {
        var found = A * FastMath.Pow(u, C);
        var perTime = 1 / u;
        return new(found, double.PositiveInfinity, C * found * perTime, (C - 1) * perTime);
    }
}
