using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using static ReleaseModels.Numerics.Elementary;

namespace ReleaseModels.Growth.Curves;

/// <summary>The rate per fault grows exponentially: 1 − e^(−e^z), cut off below time 0.</summary>
internal sealed record TruncatedGumbelMin(double A, double Mu, double Sigma) : GrowthCurve
{
    public static readonly CurveFamily Kind = new(
        "truncated-gumbel-min", [Parameter.Location, Parameter.Spread], p => new TruncatedGumbelMin(p[0], p[1], p[2]))
    {
        Limits = [GoelOkumoto.Kind, RisingExponential.Kind],
        // The search is over mu / sigma.
        Coordinates = x => x[0] *= Exp(x[1]),
        AdmitsTimeZero = true,
    };

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, Mu, Sigma];

    internal override double Scale => Mu > 0 ? Mu + Sigma : Sigma * Exp(Mu / Sigma);

    internal override double Peak => Max(0, Mu);

    [MethodImpl(SimdMath.AtOnce)]
    internal override void Means(in MeanTable table)
    {
        table.Linear(1 / Sigma, table.Left);
        SpanMath.Decay(table.Left, table.Found, 1);
        for (var i = 0; i < table.Times.Length; i++)
        {
            table.Left[i] = (table.Times[i] - SpanMath.Of(Mu)) / Sigma;
        }

        SpanMath.Exp(table.Left, 1);
        for (var i = 0; i < table.Times.Length; i++)
        {
            table.Left[i] *= table.Found[i];
        }

        SpanMath.Decay(table.Left, table.Found, A);
    }

    private protected override GrowthPoint Evaluate(double u)
    {
        var height = TableMath.Exp((u - Mu) / Sigma);
        var (left, found) = Decay(height * Decay(u / Sigma).Gone);
        return new(A * found, A * left, A * left * height / Sigma, (1 - height) / Sigma);
    }
}
