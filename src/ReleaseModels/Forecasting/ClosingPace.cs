using MathNet.Numerics.Distributions;
using ReleaseModels.Data;

namespace ReleaseModels.Forecasting;

/// <summary>
/// How fast open bugs are closed: a hazard that is constant within each band of ages, and bands that double in width.
/// The pace to come is that of the past times a gamma factor of mean 1.
/// </summary>
internal sealed class ClosingPace
{
    private const int Bands = 8;

    /// <summary>The factor's shape however many were closed: real teams speed up and slow down by this much.</summary>
    private const double MostEvidence = 3;

    private readonly double[] edges, hazards = new double[Bands];
    private readonly double shape;

    /// <param name="bugs">The bugs of one kind.</param>
    /// <param name="today">The end of the history.</param>
    /// <param name="ofAll">The pace of every kind together, which stands in where these are few.</param>
    public ClosingPace(IReadOnlyCollection<Bug> bugs, double today, ClosingPace? ofAll = null)
    {
        edges = [0, .. Enumerable.Range(1, Bands - 1).Select(band => today / (1 << (Bands - band))), double.MaxValue];
        var (closings, exposures) = (new double[Bands], new double[Bands]);
        foreach (var bug in bugs)
        {
            var (first, last) = (Max(0, -bug.Found), Min(bug.Closed ?? today, today) - bug.Found);
            for (var band = 0; band < Bands && edges[band] < last; band++)
            {
                exposures[band] += Max(0, Min(last, edges[band + 1]) - Max(first, edges[band]));
                closings[band] += bug.Closed <= today && last <= edges[band + 1] ? 1 : 0;
            }
        }

        // A band's prior is worth one closing: at all kinds' pace, or else at that of the band before.
        var before = (closings.Sum() + 0.5) / Max(today, exposures.Sum());
        for (var band = 0; band < Bands; band++)
        {
            before = hazards[band] = (closings[band] + 1) / (exposures[band] + 1 / (ofAll?.hazards[band] ?? before));
        }

        shape = 1 / (1 / MostEvidence + 1 / (closings.Sum() + 1));
        StaysOpen = 1 - bugs.Count(bug => bug.Closed == bug.Found) / (bugs.Count + 1.0);
    }

    /// <summary>The share of new bugs that are not closed at once, on the day on which they are found.</summary>
    public double StaysOpen { get; }

    public double DrawFactor(Random random) => Gamma.Sample(random, shape, shape);

    /// <summary>The chance of staying open under a hazard, averaged over the factor.</summary>
    public double MeanSurvival(double hazard) => Pow(1 + hazard / shape, -shape);

    /// <summary>The hazard summed from one age to another.</summary>
    public double Hazard(double from, double to)
    {
        var sum = 0.0;
        for (var band = 0; band < Bands && edges[band] < to; band++)
        {
            sum += hazards[band] * Max(0, Min(to, edges[band + 1]) - Max(from, edges[band]));
        }

        return sum;
    }

    /// <summary>The open bugs in each band, with their mean age.</summary>
    public List<(long Count, double Age)> Cohorts(IEnumerable<Bug> bugs, double today) =>
    [
        .. from bug in bugs
           where bug.IsOpenAt(today)
           group today - bug.Found by Array.FindLastIndex(edges, edge => edge <= today - bug.Found) into ages
           select (ages.LongCount(), ages.Average()),
    ];

    /// <summary>The ages up to a length, band by band.</summary>
    public IEnumerable<(double Youngest, double Oldest)> AgesUpTo(double length) =>
        edges.TakeWhile(edge => edge < length).Select((edge, band) => (edge, Min(length, edges[band + 1])));
}
