using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth.Curves;

/// <summary>Duane's and Crow's curve: a·u^c.</summary>
internal sealed record PowerLaw(double A, double C) : GrowthCurve
{
    public static readonly CurveFamily Kind = new("power-law", [Parameter.C], p => new PowerLaw(p[0], p[1]))
    {
        SinglePeaked = true,
    };

    private static readonly QuadFormula InQuads = [MethodImpl(SimdMath.AtOnce)] (u, a, c, _) => At(u, a, c);

    public override double Total => double.PositiveInfinity;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, C];

    internal override double Scale => Pow(A, -1 / C);

    internal override double Peak => C < 1 ? 0 : double.PositiveInfinity;

    internal override LaneCurve InLanes => new(InQuads, A, C);

    internal override void Means(in MeanTable table)
    {
        table.Power(A, 1, C, table.Found);
        table.LeaveNoEnd();
    }

    private protected override GrowthPoint Evaluate(double u) => At(u, A, C);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T c)
        where T : struct
    {
        var found = a * TableMath.Pow(u, c);
        var perTime = 1 / u;
        return new(found, Of<T>(double.PositiveInfinity), c * found * perTime, (c - 1) * perTime);
    }
}
