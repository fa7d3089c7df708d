using ReleaseModels.Keys;

namespace ReleaseModels.Growth;

/// <summary>A clock at one time: its reading, its rate, and the rate's relative change.</summary>
internal readonly record struct ClockReading(double Reading, double Rate, double Trend);

/// <summary>A kind of effort curve.</summary>
/// <param name="Name">The value of <c>effort.curve</c>.</param>
/// <param name="Parameters">Its parameters, the total first.</param>
/// <param name="Create">Makes a curve from them, unchecked.</param>
internal sealed record EffortFamily(
    string Name, ImmutableArray<Parameter> Parameters, Func<ReadOnlySpan<double>, EffortCurve> Create);

/// <summary>
/// How testing effort is spent over time, W(t). Faults are found on this clock in place of the calendar's (Huang).
/// </summary>
public abstract record EffortCurve
{
    internal static readonly Parameter TotalEffort = Parameter.Pure("effort.total");
    internal static readonly Parameter Pace = Parameter.Rate("effort.rate");
    internal static readonly Parameter Form = Parameter.Pure("effort.shape");
    internal static readonly Parameter Lag =
        new(new("effort.offset", Domain.AboveZero), (x, _) => Exp(x), [2, -1, 5, 10]);

    private protected EffortCurve()
    {
    }

    /// <summary>The curve's name.</summary>
    public string Curve => Family.Name;

    /// <summary>The parameters by name.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        new NumberTable<string>(Family.Parameters.Zip(Values, (p, value) => KeyValuePair.Create(p.Name, value)));

    /// <summary>When effort is spent fastest.</summary>
    public abstract double Peak { get; }

    internal static ImmutableArray<EffortFamily> Families => [LogisticEffort.Kind, WeibullEffort.Kind];

    internal abstract EffortFamily Family { get; }

    internal abstract double[] Values { get; }

    /// <summary>W(0), which the clock does not count.</summary>
    internal abstract double Initial { get; }

    /// <summary>The clock's last reading, W(∞) − W(0).</summary>
    internal abstract double Planned { get; }

    /// <summary>A time by which much of the effort is spent.</summary>
    internal abstract double Scale { get; }

    /// <summary>W(t) = total / (1 + offset·e^(−rate·shape·t))^(1/shape). Shape 1 is the logistic curve.</summary>
    public static EffortCurve GeneralizedLogistic(double total, double offset, double rate, double shape = 1) =>
        new LogisticEffort(
            TotalEffort.Key.Checked(total), Lag.Key.Checked(offset), Pace.Key.Checked(rate), Form.Key.Checked(shape));

    /// <summary>W(t) = total·(1 − e^(−(rate·t)^shape)). Shape 1 is the exponential curve, and 2 Rayleigh's.</summary>
    public static EffortCurve Weibull(double total, double rate, double shape) =>
        new WeibullEffort(TotalEffort.Key.Checked(total), Pace.Key.Checked(rate), Form.Key.Checked(shape));

    /// <summary>The effort spent from time 0 to <paramref name="time"/>.</summary>
    public double Spent(double time) => double.IsPositiveInfinity(time) ? Planned : At(time).Reading;

    internal abstract ClockReading At(double time);
}
