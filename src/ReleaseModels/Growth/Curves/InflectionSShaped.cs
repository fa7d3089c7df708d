using System.Runtime.CompilerServices;
using ReleaseModels.Keys;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth.Curves;

/// <summary>Some faults hide behind others (Ohba, 1984): a(1 − e^(−bu)) / (1 + ψe^(−bu)).</summary>
internal sealed record InflectionSShaped(double A, double B, double Psi) : GrowthCurve
{
    private static readonly Parameter Inflection =
        new(new("growth.psi", Domain.FromZero), (x, _) => Exp(x), [1, -1, 3, 7, 15]);

    public static readonly CurveFamily Kind = new(
        "inflection-s-shaped", [Parameter.B, Inflection], p => new InflectionSShaped(p[0], p[1], p[2]))
    {
        Limits = [GoelOkumoto.Kind, RisingExponential.Kind],
        AdmitsTimeZero = true,
    };

    private static readonly QuadFormula InQuads = [MethodImpl(SimdMath.AtOnce)] (u, a, b, psi) => At(u, a, b, psi);

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B, Psi];

    internal override double Scale => 1 / B;

    internal override double Peak => Max(0, Log(Psi) / B);

    internal override LaneCurve InLanes => new(InQuads, A, B, Psi);

    [MethodImpl(SimdMath.AtOnce)]
    internal override void Means(in MeanTable table)
    {
        table.Linear(B, table.Left);
        SpanMath.Decay(table.Left, table.Found, 1);
        for (var i = 0; i < table.Times.Length; i++)
        {
            var share = SpanMath.Of(A) / (SpanMath.One + Psi * table.Left[i]);
            table.Found[i] *= share;
            table.Left[i] = (1 + Psi) * table.Left[i] * share;
        }
    }

    private protected override GrowthPoint Evaluate(double u) => At(u, A, B, Psi);

    [MethodImpl(Inline)]
    private static GrowthPoint<T> At<T>(T u, T a, T b, T psi)
        where T : struct
    {
        var (decay, gone) = Decay(b * u);
        var share = 1 / (1 + psi * decay);
        var left = a * ((1 + psi) * decay * share);
        return new(a * gone * share, left, b * left * share, b * (1 - 2 * share));
    }
}
