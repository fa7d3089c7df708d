using System.Runtime.CompilerServices;
using ReleaseModels.Solving;

namespace ReleaseModels.Studies;

/// <summary>
/// The results of a range of points, as columns. It leaves out the varied values, which the design can give again.
/// Nothing changes it until its last owner is done with it.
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
    /// Leasing and recording a block takes as long as some hundreds of cheap points, since that code has left the cache
    /// each time. A column of this many numbers still fits in it.
    /// </summary>
    public const int MostPoints = 32768;

    public int Count => Statuses.Length;

    public long End => Start + Count;

    public IndexRange Range => new(Start, End);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
}
