using ReleaseModels.Growth;
using static ReleaseModels.Numerics.Elementary;

namespace ReleaseModels.Forecasting;

/// <summary>The early part of a finished history, and the failures that really came in one window after it.</summary>
/// <param name="Shape">The shape of that early part.</param>
/// <param name="From">When the window opens, in lengths of that part since its end.</param>
/// <param name="To">When it closes.</param>
/// <param name="Count">The failures in it.</param>
internal sealed record TrainingCase(HistoryShape Shape, double From, double To, double Count)
{
    /// <summary>
    /// While learning, a scenario's count is negative binomial of this size. It takes up short bursts, which would
    /// otherwise widen the scenarios; and with Poisson counts in the thousands, each scenario would be a bump.
    /// </summary>
    private const double Smoothing = 20;

    /// <summary>
    /// None is earlier: a project that tested five times as long again is one whose failures did not stop, and
    /// learning from those alone would teach that they never do.
    /// </summary>
    private static readonly ImmutableArray<double> Cuts = [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

    /// <summary>Windows as shares of the time after a cut.</summary>
    private static readonly ImmutableArray<(double From, double To)> Windows = [(0, 0.5), (0, 1), (0.5, 1)];

    /// <summary>What a finished history teaches: at each cut, the rest, its two halves, and the next tenth.</summary>
    public static IEnumerable<TrainingCase> AllOf(FinishedHistory history, int form)
    {
        foreach (var seen in history.IntervalsBy(Cuts).Where(seen => seen > 1 && history.Found[seen] > 0))
        {
            var shape = HistoryShape.Of(CumulativeFailures.Of(history.First(seen)), form);
            var rest = history.Intervals - seen;
            foreach (var (from, to) in Windows.Add((0, Min(1, 0.1 * seen / rest))))
            {
                var (first, last) = (seen + (int)Round(from * rest), seen + Max(1, (int)Round(to * rest)));
                if (last > first)
                {
                    var (now, count) = (history.Ends[seen], history.Found[last] - history.Found[first]);
                    yield return new(shape, history.Ends[first] / now - 1, history.Ends[last] / now - 1, count);
                }
            }
        }
    }

    /// <summary>The count that a law expects in the window.</summary>
    public double Mean(LawForm form, ReadOnlySpan<double> coefficients)
    {
        var (rates, decays) = (new double[MixedCurve.Scenarios], new double[MixedCurve.Scenarios]);
        form.Scenarios(coefficients, rates, decays);
        return LawForm.Weights.Select((weight, k) => weight * LawForm.Between(rates[k], decays[k], From, To)).Sum();
    }

    /// <summary>The log chance of the count, less a constant, and its gradient in the law's coefficients.</summary>
    public double LogChance(LawForm form, ReadOnlySpan<double> coefficients, Span<double> gradient)
    {
        const int Size = MixedCurve.Scenarios;
        Span<double> rates = stackalloc double[Size], decays = stackalloc double[Size];
        Span<double> means = stackalloc double[Size], logs = stackalloc double[Size], pulls = stackalloc double[Size];
        var spread = form.Scenarios(coefficients, rates, decays);
        var highest = double.NegativeInfinity;
        for (var k = 0; k < Size; k++)
        {
            var (wait, length) = (decays[k] * From, decays[k] * (To - From));
            var (left, gone) = Decay(length);
            var logMean = Log(rates[k] / decays[k] * gone) - wait;
            means[k] = Exp(logMean);
            logs[k] = Count * logMean - (Count + Smoothing) * Log(Smoothing + means[k]);
            highest = Max(highest, logs[k]);

            // The slope of ln(mean) in ln(decay).
            pulls[k] = length * left / gone - 1 - wait;
        }

        double total = 0, level = 0, slowing = 0, spreading = 0, coupling = 0;
        for (var k = 0; k < Size; k++)
        {
            var share = LawForm.Weights[k] * Exp(logs[k] - highest);
            var surprise = share * Smoothing * (Count - means[k]) / (Smoothing + means[k]);
            total += share;
            level += surprise;
            slowing += surprise * pulls[k];
            spreading += surprise * spread * LawForm.Scores[k];
            coupling -= surprise * pulls[k] * LawForm.Scores[k];
        }

        form.Chain(LawForm.Level, level / total, gradient);
        form.Chain(LawForm.Slowing, slowing / total, gradient);
        form.Chain(LawForm.Spread, spreading / total, gradient);
        (gradient[LawForm.Coupling], gradient[LawForm.Sparse]) = (coupling / total, form.Sparseness * level / total);
        return highest + Log(total);
    }
}
