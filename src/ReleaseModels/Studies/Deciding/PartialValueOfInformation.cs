using ReleaseModels.Studies.Designs;
using ReleaseModels.Studies.Summaries;

namespace ReleaseModels.Studies.Deciding;

/// <summary>
/// What knowing one key would save (EVPPI). As in Strong, Oakley and Brennan (2014), the cost at each date is regressed
/// on the key, from the one sample: here as its mean in each slice of the key, which needs only sums.
/// </summary>
internal sealed class PartialValueOfInformation
{
    private readonly DecisionFrame frame;
    private readonly bool isChoice, movesAKink;

    /// <summary>The greatest value in each slice but the last.</summary>
    private readonly double[] tops;
    private readonly PartSums[] slices;

    /// <summary>For any number of a point, given its quantiles.</summary>
    public PartialValueOfInformation(DecisionFrame frame, Func<double, double> quantile, bool movesAKink)
        : this(frame, TopsOf(quantile), isChoice: false, movesAKink)
    {
    }

    private PartialValueOfInformation(DecisionFrame frame, double[] tops, bool isChoice, bool movesAKink)
    {
        (this.frame, this.tops, this.isChoice) = (frame, tops, isChoice);

        // The kinks of a few values are among the dates.
        this.movesAKink = movesAKink && tops.Distinct().Count() > DatePlacer.MostKinks;
        slices = [.. Enumerable.Range(0, tops.Length + 1).Select(_ => new PartSums(Width))];
    }

    private int Width => 1 + frame.CurvesWidth;

    public static PartialValueOfInformation Of(DecisionFrame frame, Factor factor, Uncertainty draw) =>
        draw is Uncertainty.Choice { Values: var choices } && (!factor.IsNumber || choices.Length <= Slices.Most)
            ? new(frame, [.. choices[..^1]], isChoice: true, movesAKink: false)
            : new(frame, draw.Quantile, IsKink(factor.Key));

    /// <summary>Whether a key is a time at which the cost bends.</summary>
    public static bool IsKink(string key) => key is "cost.delay.deadline" or "growth.change.at";

    /// <summary>Takes a point's weight and curves.</summary>
    public void Add(double value, int part, ReadOnlySpan<double> row)
    {
        var (slice, last) = (0, tops.Length);
        while (slice < last)
        {
            var middle = (slice + last) / 2;
            (slice, last) = value > tops[middle] ? (middle + 1, last) : (slice, middle);
        }

        slices[slice].Add(part, row);
    }

    /// <summary>
    /// A slice can meet a limit by luck, which makes any key look worth something. So a chance that the key is not seen
    /// to move is taken from the whole sample, and only the interval's upper end allows that it may move it after all.
    /// </summary>
    /// <param name="decided">The date decided without each part in turn, and last with all.</param>
    /// <param name="parts">The parts that have points.</param>
    /// <param name="draws">How many independent draws there are.</param>
    public Estimate Worth(double[] decided, int[] parts, double draws)
    {
        var cut = Slices.For(draws);
        var worth = Worth(cut, [], decided, parts);
        if (frame.Chances.IsEmpty)
        {
            return worth;
        }

        var (date, sliced) = (frame.NearestDate(decided[^1]), Cut(cut));
        bool IsUnmoved(int limit) => !PartSums.Differ(sliced, ChancesAt(limit) + date);
        int[] unmoved = [.. Enumerable.Range(0, frame.Chances.Length).Where(IsUnmoved)];
        var pooled = unmoved.Length > 0 ? Worth(cut, unmoved, decided, parts) : worth;
        return pooled with { High = Max(pooled.High, worth.High) };
    }

    private static double[] TopsOf(Func<double, double> quantile) =>
        [.. Enumerable.Range(1, Slices.Most - 1).Select(slice => quantile(Slices.ShareBelow(slice, Slices.Most)))];

    /// <summary>Where a limit's chances start in a row of the sums.</summary>
    private int ChancesAt(int limit) => 1 + ((1 + limit) * frame.Dates.Length);

    private PartSums[] Cut(int cut) =>
        [.. slices.Chunk(isChoice ? 1 : Slices.Most / cut).Select(neighbours => PartSums.Merged(neighbours, Width))];

    /// <summary>
    /// Choosing on noisy means overstates the saving, and the jackknife takes that out. Slices and dates hide a little,
    /// so the interval also allows for the change from a rougher cut. Where the key moves a kink in the cost, they hide
    /// a share in proportion to their gaps: what is lost by doubling both is then added (Richardson's extrapolation).
    /// </summary>
    private Estimate Worth(int cut, int[] pooled, double[] decided, int[] parts)
    {
        MeanCurves Fine(double[] means) => new(frame, means.AsSpan(1), Decider.FineOrder);
        MeanCurves Rough(double[] means) => movesAKink
            ? MeanCurves.AtEveryOtherDate(frame, means[1..])
            : new(frame, means.AsSpan(1), Decider.RoughOrder);
        var sliced = Means(cut, pooled).ToList();
        var fine = Savings(sliced, Fine, decided, [.. parts, SampledDesign.Parts]);
        var rough = Savings(Means(cut / 2, pooled), Rough, decided, [SampledDesign.Parts])[0];
        var (plain, leftOut) = (fine[^1], fine[..^1]);
        var bias = parts.Length > 1 ? Max(0, (parts.Length - 1) * (leftOut.Average() - plain)) : 0;
        var (value, low, high) = Estimate.Jackknife(plain - bias, leftOut);
        var hidden = Abs(plain - rough);
        var regained = movesAKink ? Max(0, plain - rough) : 0;
        var isRounded = frame.Goal.Step > 0 && !isChoice && pooled.Length < frame.Chances.Length;

        // Slices that jump by a step make the jackknife's correction itself a matter of luck.
        var rounding = isRounded ? bias + (2 * RoundingError([.. sliced.Select(means => means[^1])])) : 0;
        return new(value + regained, low - (hidden / 4) - rounding, high + hidden + regained + rounding);
    }

    /// <summary>A limit sends a whole slice on to the next step, where only some of its points would go.</summary>
    private double RoundingError(double[][] sliced)
    {
        var (squares, points) = (0.0, sliced.Sum(means => means[0]));
        foreach (var means in sliced.Where(means => means[0] > 0))
        {
            var curves = new MeanCurves(frame, means.AsSpan(1), Decider.RoughOrder);
            if (curves.Cheapest() is var date && date > frame.Dates[0])
            {
                var ofStep = curves.CostAt(date) - curves.CostAt(date - frame.Goal.Step!.Value);
                squares += Pow(means[0] / points * Max(0, ofStep), 2);
            }
        }

        return Sqrt(squares / 12);
    }

    /// <summary>Each slice's <see cref="PartSums.Means"/>, with the whole sample's chances for some limits.</summary>
    private IEnumerable<double[][]> Means(int cut, int[] pooled)
    {
        var whole = pooled.Length > 0 ? PartSums.Merged(slices, Width).Means() : [];
        foreach (var means in Cut(cut).Select(slice => slice.Means()))
        {
            foreach (var (own, all) in means.Zip(whole))
            {
                foreach (var start in pooled.Select(ChancesAt))
                {
                    all.AsSpan(start, frame.Dates.Length).CopyTo(own.AsSpan(start));
                }
            }

            yield return means;
        }
    }

    private static double[] Savings(
        IEnumerable<double[][]> sliced, Func<double[], MeanCurves> curvesOf, double[] decided, int[] sets)
    {
        var (savings, weights) = (new double[sets.Length], new double[sets.Length]);
        foreach (var means in sliced)
        {
            foreach (var (place, set) in sets.Index().Where(set => means[set.Item][0] > 0))
            {
                var curves = curvesOf(means[set]);
                var informed = curves.Cheapest();

                // A team that learns that no date meets its limits keeps the one that it had.
                var saving = double.IsNaN(informed) ? 0 : curves.CostAt(decided[set]) - curves.CostAt(informed);
                savings[place] += means[set][0] * saving;
                weights[place] += means[set][0];
            }
        }

        return [.. savings.Zip(weights, (saving, weight) => saving / weight)];
    }
}
