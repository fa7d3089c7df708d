using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth.Curves;

/// <summary>Each fix gains less than the last, with no end (Musa and Okumoto, 1984): a·ln(1 + bu).</summary>
internal sealed record MusaOkumoto(double A, double B) : GrowthCurve
{
    public static readonly CurveFamily Kind = new("musa-okumoto", [Parameter.B], p => new MusaOkumoto(p[0], p[1]))
    {
        Limits = [ConstantRate.Kind],
        AdmitsTimeZero = true,
    };

    private static readonly QuadFormula InQuads = [MethodImpl(SimdMath.AtOnce)] (u, a, b, _) => At(u, a, b);

    public override double Total => double.PositiveInfinity;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B];

    internal override double Scale => 1 / B;

    internal override LaneCurve InLanes => new(InQuads, A, B);

    internal override void Means(in MeanTable table)
    {
        table.Logarithmic(A, B, table.Found);
        table.LeaveNoEnd();
    }

    private protected override GrowthPoint Evaluate(double u) => At(u, A, B);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T b)
        where T : struct
    {
        var slowing = b / (1 + b * u);
        return new(a * Log1p(b * u), Of<T>(double.PositiveInfinity), a * slowing, -slowing);
    }
}
