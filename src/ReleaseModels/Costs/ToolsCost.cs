using ReleaseModels.Keys;

namespace ReleaseModels.Costs;

/// <summary>
/// Huang's new tools, as published: testing finds (1 + gain) times the faults, for setup + rate·(u(T) −
/// u(start))^exponent.
/// </summary>
/// <param name="Start">When the tools come in. The release is no earlier.</param>
/// <param name="Gain">The extra fraction of faults found.</param>
/// <param name="Setup">The cost of bringing them in.</param>
/// <param name="Rate">The cost of using them, per unit of effort, or of time where there is no effort curve.</param>
/// <param name="Exponent">The power of their use.</param>
public sealed record ToolsCost(double Start, double Gain, double Setup = 0, double Rate = 0, double Exponent = 1)
    : CostTerm
{
    private static readonly Key StartKey = new("cost.tools.start", Domain.Instant);
    private static readonly Key GainKey = new("cost.tools.gain", Domain.FromZero);
    private static readonly Key SetupKey = new("cost.tools.setup", Domain.FromZero, 0);
    private static readonly Key RateKey = new("cost.tools.rate", Domain.FromZero, 0);
    private static readonly Key ExponentKey = new("cost.tools.exponent", Domain.AboveZero, 1);

    private static readonly string[] Keys =
        [StartKey.Name, GainKey.Name, SetupKey.Name, RateKey.Name, ExponentKey.Name];

    internal static readonly TermKind Kind = new("tools", Keys, binder =>
    {
        var (start, gain, setup) = (binder.Required(StartKey), binder.Required(GainKey), binder.Required(SetupKey));
        var (rate, exponent) = (binder.Required(RateKey), binder.Required(ExponentKey));
        return varied =>
            new ToolsCost(start.In(varied), gain.In(varied), setup.In(varied), rate.In(varied), exponent.In(varied));
    });

    /// <summary>When the tools come in.</summary>
    public double Start { get; init => field = StartKey.Checked(value); } = StartKey.Checked(Start);

    /// <summary>The extra fraction of faults found.</summary>
    public double Gain { get; init => field = GainKey.Checked(value); } = GainKey.Checked(Gain);

    /// <summary>The cost of bringing them in.</summary>
    public double Setup { get; init => field = SetupKey.Checked(value); } = SetupKey.Checked(Setup);

    /// <summary>The cost of using them, per unit of effort, or of time where there is no effort curve.</summary>
    public double Rate { get; init => field = RateKey.Checked(value); } = RateKey.Checked(Rate);

    /// <summary>The power of their use.</summary>
    public double Exponent { get; init => field = ExponentKey.Checked(value); } = ExponentKey.Checked(Exponent);

    /// <inheritdoc/>
    public override string Name => Kind.Name;

    internal override ValueAndSlope At(in Moment moment) =>
        new ValueAndSlope(Setup, 0) + Rate * moment.SinceTools.ToThe(Exponent);

    internal override void Declare(ref Counting counting) => (counting.ToolsStart, counting.ToolsGain) = (Start, Gain);
}
