using ReleaseModels.Keys;
using static ReleaseModels.Numerics.Elementary;

namespace ReleaseModels.Costs;

/// <summary>Lee's cost of late delivery. Being x late costs rate·x^exponent, or rate·(e^(growth·x) − 1).</summary>
/// <param name="Rate">The scale of the cost.</param>
/// <param name="Deadline">When the release is due, or the mean of that time.</param>
/// <param name="Exponent">The power of the lateness.</param>
/// <param name="Growth">If given, the cost grows exponentially at this rate, and the exponent is not used.</param>
/// <param name="RandomDeadline">Whether the deadline is unknown, and exponential with that mean.</param>
public sealed record DelayCost(
    double Rate, double Deadline, double Exponent = 1, double? Growth = null, bool RandomDeadline = false) : CostTerm
{
    private const double Rounding = 1e-16;

    private static readonly Key RateKey = new("cost.delay.rate", Domain.FromZero);
    private static readonly Key GrowthKey = new("cost.delay.growth", Domain.FromZero);
    private static readonly Key ExponentKey =
        new("cost.delay.exponent", new(double.Epsilon, 50, "a number above 0, and at most 50"), 1);
    private static readonly Key DeadlineKey = new("cost.delay.deadline", Domain.Instant);
    private static readonly Key MeanKey = new("cost.delay.mean_deadline", Domain.AboveZero);

    private static readonly string[] Keys =
        [RateKey.Name, ExponentKey.Name, GrowthKey.Name, DeadlineKey.Name, MeanKey.Name];

    internal static readonly TermKind Kind = new("delay", Keys, binder =>
    {
        binder.Exclusive(DeadlineKey.Name, MeanKey.Name);
        binder.Exclusive(GrowthKey.Name, ExponentKey.Name);
        var random = binder.Has(MeanKey.Name);
        var (rate, deadline) = (binder.Required(RateKey), binder.Required(random ? MeanKey : DeadlineKey));
        var (exponent, growth) = (binder.Required(ExponentKey), binder.Optional(GrowthKey));
        return varied =>
            new DelayCost(rate.In(varied), deadline.In(varied), exponent.In(varied), growth.OrNull(varied), random);
    });

    /// <summary>The scale of the cost.</summary>
    public double Rate { get; init => field = RateKey.Checked(value); } = RateKey.Checked(Rate);

    /// <summary>When the release is due, or the mean of that time.</summary>
    public double Deadline { get; init => field = Checked(value, RandomDeadline); } = Checked(Deadline, RandomDeadline);

    /// <summary>The power of the lateness.</summary>
    public double Exponent { get; init => field = ExponentKey.Checked(value); } = ExponentKey.Checked(Exponent);

    /// <summary>If given, the cost grows exponentially at this rate.</summary>
    public double? Growth { get; init => field = GrowthKey.Checked(value); } = GrowthKey.Checked(Growth);

    /// <summary>Whether the deadline is exponential, with <see cref="Deadline"/> as its mean.</summary>
    public bool RandomDeadline
    {
        get;
        init => (_, field) = (Checked(Deadline, value), value);
    } = RandomDeadline;

    /// <inheritdoc/>
    public override string Name => Kind.Name;

    internal override ValueAndSlope At(in Moment moment) =>
        RandomDeadline ? Rate * MeanAt(moment.Time)
        : moment.Time < Deadline ? default
        : Rate * Late(moment.Time - Deadline);

    internal override void Declare(ref Counting counting)
    {
        if (!RandomDeadline)
        {
            counting.AddKink(Deadline);
        }
    }

    private static double Checked(double deadline, bool isRandom) =>
        (isRandom ? MeanKey : DeadlineKey).Checked(deadline);

    private ValueAndSlope Late(double by) => Growth is { } growth
        ? new(Expm1(growth * by), growth * Exp(growth * by))
        : new ValueAndSlope(by, 1).ToThe(Exponent);

    private ValueAndSlope MeanAt(double time)
    {
        var z = time / Deadline;
        if (Growth is { } growth)
        {
            var (risen, gone, spread) = (Expm1(growth * time), Decay(z).Gone, 1 + growth * Deadline);
            return new((risen - growth * Deadline * gone) / spread, growth * (risen + gone) / spread);
        }

        // The mean V follows V′ = (T^p − V) / μ, so both come from the share of T^p that V falls short by.
        var (power, share) = (Exponent == 1 ? time : Pow(time, Exponent), Shortfall(z));
        return new(power * (1 - share), power * share / Deadline);
    }

    /// <summary>The mean of p / (p + K), where K is Poisson with mean z.</summary>
    private double Shortfall(double z)
    {
        if (Exponent == 1)
        {
            return z > 0 ? Decay(z).Gone / z : 1;
        }

        double sum = 0, term;
        if (z < 45 + 3 * Exponent)
        {
            term = Exp(-z);
            for (var k = 0; k < z || term > Rounding * sum; term *= z / ++k)
            {
                sum += term * Exponent / (Exponent + k);
            }

            return sum;
        }

        // Far past the mean deadline, the asymptotic series p/z − p(p − 1)/z² + … is exact to rounding.
        term = Exponent / z;
        for (var k = 1; k < z && Abs(term) > Rounding * sum; term *= (k++ - Exponent) / z)
        {
            sum += term;
        }

        return sum;
    }
}
