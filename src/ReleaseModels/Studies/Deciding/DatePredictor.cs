using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Deciding;

/// <summary>A point's varied values, its part of the design, and its own best time or NaN.</summary>
internal sealed record TrainingPoint(double[] Values, int Part, double Time);

/// <summary>
/// Predicts a point's own best time from some of its keys, by least squares on their ranks. Each part of the design
/// is predicted from the other parts (cross-fitting), so that a prediction knows nothing of its own point's luck.
/// </summary>
internal sealed class DatePredictor
{
    /// <summary>With more keys than this, their pairs would be too many terms.</summary>
    private const int MostPaired = 6;

    /// <summary>A key with no more values than this has a term for each, and so needs no order.</summary>
    private const int MostLevels = 16;

    /// <summary>Settles terms that repeat one another, and is too small to move the others.</summary>
    private const double Ridge = 1e-6;

    private readonly ImmutableArray<int> keys;
    private readonly bool isRough;
    private readonly double[][] sorted, levels, weights;

    /// <param name="keys">The places of the keys among a point's values.</param>
    /// <param name="points">The points to learn from.</param>
    /// <param name="isRough">Whether to leave out the finer terms, to see how much they matter.</param>
    public DatePredictor(ImmutableArray<int> keys, IReadOnlyList<TrainingPoint> points, bool isRough)
    {
        (this.keys, this.isRough) = (keys, isRough);
        sorted = [.. keys.Select(key => points.Select(point => point.Values[key]).Order().ToArray())];
        levels = [.. sorted.Select(all => all.Distinct().ToArray()).Select(few => few.Length > MostLevels ? [] : few)];
        var width = Terms(points[0].Values).Count;
        var parts = points.Where(point => !double.IsNaN(point.Time)).GroupBy(point => point.Part).Select(part =>
        {
            var terms = CreateMatrix.DenseOfRows(part.Select(point => Terms(point.Values)));
            var times = CreateVector.DenseOfEnumerable(part.Select(point => point.Time));
            return (part.Key, Squares: SquaresOf(terms), Products: terms.TransposeThisAndMultiply(times));
        }).ToList();
        weights = [.. Enumerable.Range(0, SampledDesign.Parts).Select(Without)];

        double[] Without(int own)
        {
            var others = parts.FindAll(part => part.Key != own);
            var squares = others.Aggregate(Ridge * CreateMatrix.DenseIdentity<double>(width), (x, y) => x + y.Squares);
            var products = others.Aggregate(CreateVector.Dense<double>(width), (x, y) => x + y.Products);
            return squares.Cholesky().Solve(products).AsArray();
        }
    }

    public double Predict(ReadOnlySpan<double> values, int part) =>
        Terms(values).Zip(weights[part], (term, weight) => term * weight).Sum();

    /// <summary>Column by column: the product of two matrices would be spread over every core.</summary>
    private static Matrix<double> SquaresOf(Matrix<double> terms) =>
        CreateMatrix.DenseOfColumnVectors(terms.EnumerateColumns().Select(terms.TransposeThisAndMultiply));

    /// <summary>The share of the training values below one, with half of those that equal it.</summary>
    private static double ShareBelow(double[] sorted, double value)
    {
        int CountBelow(double limit)
        {
            var (low, high) = (0, sorted.Length);
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = sorted[middle] < limit ? (middle + 1, high) : (low, middle);
            }

            return low;
        }

        return (CountBelow(value) + CountBelow(BitIncrement(value)) + 1.0) / (2 * (sorted.Length + 1));
    }

    private List<double> Terms(ReadOnlySpan<double> values)
    {
        List<double> terms = [1], scores = [];
        for (var i = 0; i < keys.Length; i++)
        {
            var value = values[keys[i]];
            var share = ShareBelow(sorted[i], value);
            var (even, score) = ((2 * share) - 1, Normal.InvCDF(0, 1, share));
            terms.AddRange(levels[i].Length > 0 ? levels[i].Select(level => level == value ? 1.0 : 0)
                : isRough ? [score, score * score]
                : [score, score * score, even, even * even]);
            terms.AddRange(isRough || keys.Length > MostPaired ? [] : scores.Select(other => other * score));
            scores.Add(score);
        }

        return terms;
    }
}
