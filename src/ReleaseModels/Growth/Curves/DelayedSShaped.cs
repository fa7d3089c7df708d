using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth.Curves;

/// <summary>A fault is first seen, then isolated (Yamada, Ohba and Osaki, 1983): a(1 − (1 + bu)e^(−bu)).</summary>
internal sealed record DelayedSShaped(double A, double B) : GrowthCurve
{
    public static readonly CurveFamily Kind = new(
        "delayed-s-shaped", [Parameter.B], p => new DelayedSShaped(p[0], p[1]))
    {
        Limits = [RisingLinear.Kind],
        SinglePeaked = true,
    };

    private static readonly QuadFormula InQuads = [MethodImpl(SimdMath.AtOnce)] (u, a, b, _) => At(u, a, b);

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B];

    internal override double Scale => 1 / B;

    internal override double Peak => 1 / B;

    internal override LaneCurve InLanes => new(InQuads, A, B);

    private protected override GrowthPoint Evaluate(double u) => At(u, A, B);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T b)
        where T : struct
    {
        var x = b * u;
        var decay = TableMath.Exp(-x);
        var left = (1 + x) * decay;
        var isEarly = x < 0.1;
        var found = isEarly.Any ? isEarly.Choose(Each(x, Expm1MinusX) * decay, 1 - left) : 1 - left;
        return new(a * found, a * left, a * b * x * decay, 1 / u - b);
    }
}
