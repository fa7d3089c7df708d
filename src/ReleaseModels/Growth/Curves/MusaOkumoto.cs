using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;

namespace ReleaseModels.Growth.Curves;

/// <summary>Each fix gains less than the last, with no end (Musa and Okumoto, 1984): a·ln(1 + bu).</summary>
internal sealed record MusaOkumoto(double A, double B) : GrowthCurve
{
    public static readonly CurveFamily Kind = new("musa-okumoto", [Parameter.B], p => new MusaOkumoto(p[0], p[1]))
    {
        Limits = [ConstantRate.Kind],
        AdmitsTimeZero = true,
    };

    private static readonly QuadFormula Formula = [MethodImpl(QuadMath.AtOnce)] (u, a, b, _) =>
    {
        var slowing = b / (Quad.One + b * u);
        return new(a * FastQuadMath.Log1p(b * u), QuadMath.Of(double.PositiveInfinity), a * slowing, -slowing);
    };

    public override double Total => double.PositiveInfinity;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B];

    internal override double Scale => 1 / B;

    internal override LaneCurve InLanes => new(Formula, A, B);

    internal override void Means(in MeanTable table)
    {
        table.Logarithmic(A, B, table.Found);
        table.LeaveNoEnd();
    }

    private protected override GrowthPoint Evaluate(double u)
    {
        var slowing = B / (1 + B * u);
        return new(A * Log1p(B * u), double.PositiveInfinity, A * slowing, -slowing);
    }
}
