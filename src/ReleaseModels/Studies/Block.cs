using ReleaseModels.Solving;

namespace ReleaseModels.Studies;

/// <summary>
/// The results of a range of points, as columns. It leaves out the varied values, which the design can give again.
/// Nothing changes it once it is made.
/// </summary>
/// <param name="Start">The first point's index.</param>
/// <param name="Statuses">How each point ended.</param>
/// <param name="Columns">
/// Each result, with NaN where there is none. A column that is the same in every row has one value. In a
/// deciding study, the points' profiles may follow.
/// </param>
/// <param name="Messages">Why each point is not ok. Empty if all are.</param>
internal sealed record Block(long Start, PointStatus[] Statuses, double[][] Columns, string?[] Messages)
{
    /// <summary>
    /// A column of this many numbers stays off the large object heap, where every allocation brings a full collection
    /// nearer.
    /// </summary>
    public const int MostPoints = 8192;

    public int Count => Statuses.Length;

    public long End => Start + Count;

    public IndexRange Range => new(Start, End);

    /// <summary>Turns rows into columns, a few rows at a time, so that each is fetched from memory once.</summary>
    public static double[][] ColumnsOf(ReadOnlySpan<double> rows, int width)
    {
        const int AtOnce = 128;
        var count = rows.Length / width;
        var columns = new double[width][];
        for (var column = 0; column < width; column++)
        {
            columns[column] = [rows[column]];
        }

        for (var first = 0; first < count; first += AtOnce)
        {
            var some = rows[(first * width)..(Min(first + AtOnce, count) * width)];
            for (var column = 0; column < width; column++)
            {
                ref var values = ref columns[column];
                if (values is [var only] && !AllAre(only, some[column..], width))
                {
                    values = GC.AllocateUninitializedArray<double>(count);
                    values.AsSpan(0, first).Fill(only);
                }

                if (values.Length > 1)
                {
                    Gather(some[column..], width, values.AsSpan(first, some.Length / width));
                }
            }
        }

        return columns;
    }

    public double ValueAt(int row, int column) => Columns[column] is [var only] ? only : Columns[column][row];

    public string? MessageAt(int row) => Messages.Length == 0 ? null : Messages[row];

    /// <summary>Its first columns alone.</summary>
    public Block Results(int columns) => Columns.Length > columns ? this with { Columns = Columns[..columns] } : this;

    /// <summary>The rows that lie between two indices.</summary>
    public Block Within(long start, long end)
    {
        if (start <= Start && end >= End)
        {
            return this;
        }

        var first = Max(start, Start);
        var rows = (int)(first - Start)..(int)(Min(end, End) - Start);
        var columns = Array.ConvertAll(Columns, column => column.Length == 1 ? column : column[rows]);
        return new(first, Statuses[rows], columns, Messages.Length == 0 ? [] : Messages[rows]);
    }

    private static bool AllAre(double value, ReadOnlySpan<double> cells, int stride)
    {
        var at = 0;
        while (at < cells.Length && BitConverter.DoubleToInt64Bits(cells[at]) == BitConverter.DoubleToInt64Bits(value))
        {
            at += stride;
        }

        return at >= cells.Length;
    }

    private static void Gather(ReadOnlySpan<double> cells, int stride, Span<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = cells[i * stride];
        }
    }
}
