namespace ReleaseModels.Growth.Curves;

/// <summary>No growth at all. It is only a limit of other curves.</summary>
internal sealed record ConstantRate(double A) : GrowthCurve
{
    public static readonly CurveFamily Kind = new("constant-rate", [], p => new ConstantRate(p[0]))
    {
        AdmitsTimeZero = true,
    };

    public override double Total => double.PositiveInfinity;

    internal override CurveFamily Family => Kind;

    internal override double[] Values => [A];

    internal override double Scale => 1 / A;

    internal override double Peak => double.PositiveInfinity;

    private protected override GrowthPoint Evaluate(double u) => new(A * u, double.PositiveInfinity, A, 0);
}
