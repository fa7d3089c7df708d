using ReleaseModels.Growth;
using ReleaseModels.Numerics;

namespace ReleaseModels.Forecasting;

/// <summary>
/// The form of the calibrated law for one history. One normal score z ranks the scenarios from quiet to busy:
/// ln(rate) = ln(recent rate) + level + spread·z, and ln(decay) = slowing − coupling·z.
/// The level, the slowing and ln(spread) are each linear in a few terms of the history's shape.
/// </summary>
internal sealed class LawForm
{
    /// <summary>Where each group begins among the coefficients, and how many there are in all.</summary>
    public const int Level = 0, Slowing = 4, Spread = 7, Coupling = 11, Sparse = 12, Coefficients = 13;

    /// <summary>The place of the fall's slope in the slowing.</summary>
    public const int SlowingFall = 6;

    /// <summary>The forms of the law, which differ in how they measure a history and treat few failures.</summary>
    public const int First = 1, Current = 2;

    /// <summary>With fewer failures than this, the count alone is uncertain by over a fifth.</summary>
    public const int FewFailures = 20;

    /// <summary>The gap between scores. The 64 of them leave out under 0.2% of a normal law.</summary>
    private const double ScoreStep = 0.1;

    /// <summary>Bounds that no real history comes near. They keep the arithmetic finite under any constants.</summary>
    private const double MostSpread = 4, MostLogDecay = 8;

    private readonly double[] terms;
    private readonly double logRate;

    /// <param name="shape">The history.</param>
    /// <param name="allowsForFew">
    /// Whether few failures mark the rate down. Every public history was kept because it ended large, so in them few
    /// failures mean many more. That is not so of a small component, or of a project's blockers.
    /// </param>
    public LawForm(in HistoryShape shape, bool allowsForFew)
    {
        // Each term is held to the range of 98% of the public histories: a straight line says nothing beyond it.
        var scarcity = Max(0.03, 1 / Sqrt(Max(shape.Failures, allowsForFew ? FewFailures : 0) + 1));
        Sparseness = allowsForFew ? Log(FewFailures / Clamp(shape.Failures, 1, FewFailures)) : 0;
        var momentum = Clamp(shape.Momentum, -1, 0.9);
        terms =
        [
            1, scarcity, momentum, shape.Roughness,
            1, scarcity, shape.Fall,
            1, scarcity, shape.Fall, shape.Roughness,
        ];
        logRate = Log(shape.RecentRate);
    }

    public static ImmutableArray<double> Scores { get; } =
        [.. Enumerable.Range(0, MixedCurve.Scenarios).Select(k => ScoreStep * (k - (MixedCurve.Scenarios - 1) / 2.0))];

    public static ImmutableArray<double> Weights { get; } = Normalised([.. Scores.Select(z => Exp(-z * z / 2))]);

    /// <summary>The log of how many times too few the failures are; 0 if they are enough.</summary>
    public double Sparseness { get; }

    /// <summary>Each scenario's rate today and its decay, both per length of the history. Gives the spread.</summary>
    public double Scenarios(ReadOnlySpan<double> coefficients, Span<double> rates, Span<double> decays)
    {
        var level = logRate + Group(coefficients, Level) + coefficients[Sparse] * Sparseness;
        var slowing = Group(coefficients, Slowing);
        var spread = Min(MostSpread, Exp(Group(coefficients, Spread)));
        var coupling = Max(0, coefficients[Coupling]);
        for (var k = 0; k < Scores.Length; k++)
        {
            rates[k] = Exp(level + spread * Scores[k]);
            decays[k] = Exp(Clamp(slowing - coupling * Scores[k], -MostLogDecay, MostLogDecay));
        }

        return spread;
    }

    /// <summary>The scenario at a quantile of their weights.</summary>
    public static int ScenarioAt(double quantile)
    {
        var scenario = 0;
        for (var passed = Weights[0]; passed < quantile && scenario < Weights.Length - 1; passed += Weights[scenario])
        {
            scenario++;
        }

        return scenario;
    }

    /// <summary>A scenario's mean failures between two times, counted from the end of the history.</summary>
    public static double Between(double rate, double decay, double from, double to) =>
        rate / decay * Exp(-decay * from) * Elementary.Decay(decay * (to - from)).Gone;

    /// <summary>Turns the slope of something in one group's sum into its slopes in that group's coefficients.</summary>
    public void Chain(int group, double slope, Span<double> gradient)
    {
        for (var i = group; i < EndOf(group); i++)
        {
            gradient[i] = slope * terms[i];
        }
    }

    private static int EndOf(int group) => group switch { Level => Slowing, Slowing => Spread, _ => Coupling };

    private static ImmutableArray<double> Normalised(double[] weights) => [.. weights.Select(w => w / weights.Sum())];

    private double Group(ReadOnlySpan<double> coefficients, int group)
    {
        var sum = 0.0;
        for (var i = group; i < EndOf(group); i++)
        {
            sum += coefficients[i] * terms[i];
        }

        return sum;
    }
}
