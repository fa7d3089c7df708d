using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth.Curves;

/// <summary>
/// Every remaining fault is equally likely to be found next (Goel and Okumoto, 1979): a(1 − e^(−bu)).
/// </summary>
internal sealed record GoelOkumoto(double A, double B) : GrowthCurve
{
    public static readonly CurveFamily Kind = new("goel-okumoto", [Parameter.B], p => new GoelOkumoto(p[0], p[1]))
    {
        Limits = [ConstantRate.Kind],
        SinglePeaked = true,
        AdmitsTimeZero = true,
    };

    private static readonly QuadFormula InQuads = [MethodImpl(SimdMath.AtOnce)] (u, a, b, _) => At(u, a, b);

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B];

    internal override double Scale => 1 / B;

    internal override LaneCurve InLanes => new(InQuads, A, B);

    internal override void Means(in MeanTable table)
    {
        table.Linear(B, table.Left);
        SpanMath.Decay(table.Left, table.Found, A);
    }

    private protected override GrowthPoint Evaluate(double u) => At(u, A, B);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T b)
        where T : struct
    {
        var (left, found) = Decay(b * u);
        return new(a * found, a * left, a * b * left, -b);
    }
}
