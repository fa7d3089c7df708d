using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.Intrinsics.Vector256;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace ReleaseActors.Store;

/// <summary>
/// What a column's values are near, from the columns after it: a factor times the sum of a run of them. A cost is the
/// sum of its terms, and a term is often a price times a count. Sums and products round alike on every processor, so a
/// reader makes the very same prediction. With no columns, it is 0.
/// </summary>
internal readonly record struct ColumnPredictor(int First, int Columns, double Factor)
{
    /// <summary>How near a product must come, as a share, at the rows tried.</summary>
    private const double Near = 1e-12;

    /// <summary>Results that follow from one another lie closer together than this.</summary>
    private const int Reach = 16;

    /// <summary>Tries a few rows. A predictor that fails on the others costs only time.</summary>
    public static ColumnPredictor For(double[][] columns, int column)
    {
        var own = columns[column];
        int Row(int third) => Array.FindIndex(own, third * own.Length / 3, value => double.IsNormal(value));
        int[] rows = [Row(0), Row(1), Row(2)];
        var end = rows[^1] < 0 ? 0 : Math.Min(columns.Length, column + Reach);
        for (var last = column + 1; last < end; last++)
        {
            var sum = new ColumnPredictor(column + 1, last - column, 1);
            var multiple = new ColumnPredictor(last, 1, own[rows[0]] / At(columns[last], rows[0]));
            if (sum.Misses(own, columns, rows) == 0)
            {
                return sum;
            }

            if (multiple.Misses(own, columns, rows) < Near)
            {
                return multiple;
            }
        }

        return default;
    }

    public bool LiesWithin(Range columns) =>
        First >= columns.Start.Value && Columns > 0 && Columns <= columns.End.Value - First;

    /// <summary>Processors give NaN different bits, so it is predicted as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(double[][] columns, Span<double> predictions)
    {
        var terms = columns.AsSpan(First, Columns);
        var fours = MemoryMarshal.Cast<double, Four>(predictions[..^(predictions.Length % (2 * Four.Count))]);
        for (var i = 0; i < fours.Length; i += 2)
        {
            var (one, other) = (Four.Zero, Four.Zero);
            foreach (var term in terms)
            {
                if (term is [var only])
                {
                    (one, other) = (one + Create(only), other + Create(only));
                }
                else
                {
                    ReadOnlySpan<double> eight = term.AsSpan(Four.Count * i, 2 * Four.Count);
                    (one, other) = (one + Create(eight), other + Create(eight[Four.Count..]));
                }
            }

            (one, other) = (Factor * one, Factor * other);
            (fours[i], fours[i + 1]) = (AndNot(one, IsNaN(one)), AndNot(other, IsNaN(other)));
        }

        for (var row = Four.Count * fours.Length; row < predictions.Length; row++)
        {
            predictions[row] = At(columns, row) is var predictor && double.IsNaN(predictor) ? 0 : predictor;
        }
    }

    private static double At(double[] column, int row) => column[column.Length == 1 ? 0 : row];

    private double At(double[][] columns, int row)
    {
        var sum = 0.0;
        foreach (var column in columns.AsSpan(First, Columns))
        {
            sum += At(column, row);
        }

        return Factor * sum;
    }

    /// <summary>The sum of its errors at some rows, each as a share.</summary>
    private double Misses(double[] own, double[][] columns, int[] rows)
    {
        var misses = 0.0;
        foreach (var row in rows)
        {
            misses += Math.Abs((At(columns, row) / own[row]) - 1);
        }

        return misses;
    }
}
