using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;

namespace ReleaseModels.Growth.Curves;

/// <summary>Kim's Burr–Hatke exponential curve, with a for θ and b for λ: a(1 − e^(−bu) / (1 + bu)).</summary>
internal sealed record BurrHatke(double A, double B) : GrowthCurve
{
    public static readonly CurveFamily Kind = new("burr-hatke", [Parameter.B], p => new BurrHatke(p[0], p[1]))
    {
        Limits = [ConstantRate.Kind],
        AdmitsTimeZero = true,
    };

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, B];

    internal override double Scale => 1 / B;

    [MethodImpl(QuadMath.AtOnce)]
    internal override void Means(in MeanTable table)
    {
        table.Linear(B, table.Left);
        VectorMath.Decay(table.Left, table.Found, 1);
        for (var i = 0; i < table.Times.Length; i++)
        {
            var x = B * table.Times[i];
            var share = VectorMath.Of(A) / (VectorMath.One + x);
            table.Found[i] = (x + table.Found[i]) * share;
            table.Left[i] *= share;
        }
    }

    private protected override GrowthPoint Evaluate(double u)
    {
        var x = B * u;
        var (decay, gone) = Decay(x);
        var share = 1 / (1 + x);
        var left = A * decay * share;
        return new(A * (x + gone) * share, left, B * left * (1 + share), B * (1 / (2 + x) - 1 - 2 * share));
    }
}
