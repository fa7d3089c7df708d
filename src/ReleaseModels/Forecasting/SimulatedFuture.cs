using MathNet.Numerics.Distributions;
using ReleaseModels.Numerics;

namespace ReleaseModels.Forecasting;

/// <summary>
/// One way in which testing may go on: a scenario of the law, with the bursts and lulls of real projects on top.
/// It is a pure function of the law and its index.
/// </summary>
internal sealed class SimulatedFuture
{
    /// <summary>Enough to give a chance to within about three points.</summary>
    public const int Usual = 256;

    /// <summary>A burst or a lull lasts this share of the history so far.</summary>
    private const double BurstLength = 0.25;

    /// <summary>The shape of the gamma law that multiplies the rate in each.</summary>
    public const double BurstShape = 2.5;

    /// <summary>The past is taken in this many cells, each a quarter of the law's shortest memory.</summary>
    private const int PastCells = 64;

    /// <summary>One for each burst in sight. Multiples of their roots fill a cube more evenly than chance.</summary>
    private static readonly ImmutableArray<int> Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

    private readonly Forecaster law;
    private readonly int index, scenario;
    private RandomStream random;
    private int bursts;
    private double burst, burstEnd;

    private SimulatedFuture(Forecaster law, CumulativeFailures past, int index, int count)
    {
        (this.law, this.index, Past, random, burstEnd) = (law, index, past, new(0, index), past.End);

        // The futures take evenly spaced quantiles of the scenarios, which leaves no noise in that choice.
        scenario = LawForm.ScenarioAt((index + 0.5) / count);
    }

    /// <summary>The real history, and what has been drawn since.</summary>
    public CumulativeFailures Past { get; private set; }

    public static IEnumerable<SimulatedFuture> Of(Forecaster law, int count = Usual)
    {
        var past = law.Past.Coarsened(PastCells);
        return Enumerable.Range(0, count).Select(index => new SimulatedFuture(law, past, index, count));
    }

    /// <summary>Draws the failures from the end of <see cref="Past"/> to a later time.</summary>
    public long TestUntil(double time)
    {
        var mean = 0.0;
        for (var from = Past.End; from < time; from = burstEnd)
        {
            if (from * CumulativeFailures.Nudge >= burstEnd)
            {
                (burst, burstEnd) = (NextBurst(), burstEnd + BurstLength * law.Data.End);
            }

            mean += burst * law.MeanIn(scenario, from, Min(time, burstEnd));
        }

        var failures = random.NextPoisson(Min(mean, int.MaxValue));
        Past = Past.Then(time, failures);
        return failures;
    }

    /// <summary>A gamma factor of mean 1, by Wilson and Hilferty's cube of a normal score.</summary>
    private double NextBurst()
    {
        const double Variance = 1 / (9 * BurstShape);
        var score = Normal.InvCDF(0, 1, (index + 0.5) * Sqrt(Primes[bursts++ % Primes.Length]) % 1);
        return Pow(Max(0, 1 - Variance + score * Sqrt(Variance)), 3);
    }
}
