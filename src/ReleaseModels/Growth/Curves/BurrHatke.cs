using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth.Curves;

/// <summary>Kim's Burr–Hatke exponential curve, with a for θ and b for λ: a(1 − e^(−bu) / (1 + bu)).</summary>
internal sealed record BurrHatke(double A, double B) : GrowthCurve
{
    public static readonly CurveFamily Kind = new("burr-hatke", [Parameter.B], p => new BurrHatke(p[0], p[1]))
    {
        Limits = [ConstantRate.Kind],
        AdmitsTimeZero = true,
    };

    private static readonly QuadFormula InQuads = [MethodImpl(SimdMath.AtOnce)] (u, a, b, _) => At(u, a, b);

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B];

    internal override double Scale => 1 / B;

    internal override LaneCurve InLanes => new(InQuads, A, B);

    [MethodImpl(SimdMath.AtOnce)]
    internal override void Means(in MeanTable table)
    {
        table.Linear(B, table.Left);
        SpanMath.Decay(table.Left, table.Found, 1);
        for (var i = 0; i < table.Times.Length; i++)
        {
            var x = B * table.Times[i];
            var share = SpanMath.Of(A) / (SpanMath.One + x);
            table.Found[i] = (x + table.Found[i]) * share;
            table.Left[i] *= share;
        }
    }

    private protected override GrowthPoint Evaluate(double u) => At(u, A, B);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T b)
        where T : struct
    {
        var x = b * u;
        var (decay, gone) = Decay(x);
        var share = 1 / (1 + x);
        var left = a * decay * share;
        return new(a * (x + gone) * share, left, b * left * (1 + share), b * (1 / (2 + x) - 1 - 2 * share));
    }
}
