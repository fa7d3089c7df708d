using ReleaseModels.Keys;
using ReleaseModels.Numerics;

namespace ReleaseModels.Growth.Curves;

/// <summary>Log times to failure are normal: a·Φ((ln u − μ) / σ).</summary>
internal sealed record LogNormal(double A, double Mu, double Sigma) : GrowthCurve
{
    private static readonly Parameter LogLocation =
        new(new("growth.mu", Domain.Any), (x, length) => x + Log(length), [-1, -4, -2.5, 0, 1]);

    public static readonly CurveFamily Kind = new(
        "log-normal", [LogLocation, Parameter.Pure("growth.sigma")], p => new LogNormal(p[0], p[1], p[2]))
    {
        Limits = [PowerLaw.Kind],
        // The search is over asinh(mu / sigma²), which settles on the way to a limit.
        Coordinates = x => x[0] = Sinh(x[0]) * Exp(2 * x[1]),
    };

    public override double Total => A;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A, Mu, Sigma];

    internal override double Scale => Exp(Mu);

    internal override double Peak => Exp(Mu - Sigma * Sigma);

    internal override double RateAt(double u) => A * Gaussian.Density((TableMath.Log(u) - Mu) / Sigma) / (Sigma * u);

    private protected override GrowthPoint Evaluate(double u)
    {
        var z = (TableMath.Log(u) - Mu) / Sigma;
        var (found, left) = Gaussian.Split(z);
        return new(A * found, A * left, A * Gaussian.Density(z) / (Sigma * u), -(1 + z / Sigma) / u);
    }
}
