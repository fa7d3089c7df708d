using System.Buffers;
using System.Numerics;
using ReleaseModels.Solving;

namespace ReleaseModels.Studies;

/// <summary>Turns a range's rows, as they come, into the columns of a <see cref="Block"/>.</summary>
internal sealed class BlockBuilder(IndexRange range, int width)
{
    /// <summary>So few rows stay in the cache while each column takes its turn.</summary>
    private const int AtOnce = 128;

    private readonly PointStatus[] statuses = new PointStatus[range.Count];
    private readonly double[][] columns = new double[width][];
    private string?[] messages = [];
    private int count;

    /// <summary>
    /// Lets later blocks use a block's columns, which no one may read from then on. Memory that was in use a moment ago
    /// is still in the cache, and costs the garbage collector nothing.
    /// </summary>
    public static void Recycle(Block block)
    {
        foreach (var column in block.Columns)
        {
            if (IsPooled(column.Length))
            {
                ArrayPool<double>.Shared.Return(column);
            }
        }
    }

    /// <param name="ends">How each of the next points ended.</param>
    /// <param name="rows">Their results.</param>
    /// <param name="reasons">Why each is not ok. Empty if all are.</param>
    public void Add(ReadOnlySpan<PointStatus> ends, ReadOnlySpan<double> rows, ReadOnlySpan<string?> reasons)
    {
        ends.CopyTo(statuses.AsSpan(count));
        if (!reasons.IsEmpty)
        {
            messages = messages.Length == 0 ? new string?[statuses.Length] : messages;
            reasons.CopyTo(messages.AsSpan(count));
        }

        for (var first = 0; first < ends.Length; first += AtOnce)
        {
            var some = Min(AtOnce, ends.Length - first);
            AddRows(rows.Slice(first * width, some * width), some);
            count += some;
        }
    }

    /// <summary>The block, once every row is in, with some further columns.</summary>
    public Block With(double[][] more) => new(range.Start, statuses, [.. columns, .. more], messages);

    /// <summary>The pool has arrays of these lengths alone. A large study's blocks have one.</summary>
    private static bool IsPooled(int length) => length >= AtOnce && BitOperations.IsPow2(length);

    private static double[] NewColumn(int length) =>
        IsPooled(length) && ArrayPool<double>.Shared.Rent(length) is var used && used.Length == length
            ? used
            : GC.AllocateUninitializedArray<double>(length);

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

    private void AddRows(ReadOnlySpan<double> rows, int some)
    {
        for (var column = 0; column < width; column++)
        {
            var values = columns[column] ??= [rows[column]];
            if (values is [var only] && !AllAre(only, rows[column..], width))
            {
                values = columns[column] = NewColumn(statuses.Length);
                values.AsSpan(0, count).Fill(only);
            }

            if (values.Length > 1)
            {
                Gather(rows[column..], width, values.AsSpan(count, some));
            }
        }
    }
}
