using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ReleaseModels.Numerics;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Summaries;

/// <summary>
/// The rows of one status, such as those that quantiles are taken from: all of them up to <see cref="Capacity"/>, and
/// then a random sample of half to all of that many. A row is in it if the hash of its index is small enough, so the
/// sample depends on nothing but the rows.
/// </summary>
internal sealed class RowSample(PointStatus status, int columns)
{
    public const int Capacity = 1 << 17;

    /// <summary>Keeps the choice of rows apart from every random stream of a design.</summary>
    private const ulong Salt = 0x5EED0F5A3B1E5;

    /// <summary>Room grows in few steps, since large arrays that are thrown away bring on full collections.</summary>
    private const int FirstRoom = 32, Growth = 16;

    private long[] indices = [];
    private double[] values = [];
    private int count;
    private ulong largestHash = ulong.MaxValue;

    /// <summary>Whether it still holds every row of its status.</summary>
    public bool IsWhole => largestHash == ulong.MaxValue;

    [MethodImpl(SimdMath.AtOnce)]
    public void Add(Block block)
    {
        for (var row = 0; row < block.Count; row = IsWhole ? row + 1 : Skip(block, row + 1))
        {
            var hash = Hash(block.Start + row);
            if (hash > largestHash || block.Statuses[row] != status)
            {
                continue;
            }

            if (count == Capacity)
            {
                Halve();
            }
            else if (count == indices.Length)
            {
                Grow();
            }

            if (hash <= largestHash)
            {
                for (var column = 0; column < columns; column++)
                {
                    values[(count * columns) + column] = block.ValueAt(row, column);
                }

                indices[count++] = block.Start + row;
            }
        }
    }

    /// <summary>The places of all the rows kept, or of a random <paramref name="most"/> or so of them.</summary>
    public int[] Rows(int most)
    {
        var largest = count <= most ? largestHash : largestHash / (ulong)count * (ulong)most;
        List<int> rows = [];
        for (var row = 0; row < count; row++)
        {
            if (Hash(indices[row]) <= largest)
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    public long IndexAt(int row) => indices[row];

    /// <summary>The keys' values in some rows, a list for each key.</summary>
    public double[][] KeysAt(int[] rows, Design design)
    {
        double[][] keys = [.. design.Factors.Select(_ => new double[rows.Length])];
        Span<double> point = stackalloc double[keys.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            design.Fill(indices[rows[i]], 1, point);
            for (var key = 0; key < keys.Length; key++)
            {
                keys[key][i] = point[key];
            }
        }

        return keys;
    }

    public double ValueAt(int row, int column) => values[(row * columns) + column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(long index) => RandomStream.Mix(RandomStream.Mix((ulong)index) + Salt);

    /// <summary>Passes over rows that are not in the sample, four at a time: nearly all, in a large study.</summary>
    [MethodImpl(SimdMath.AtOnce)]
    private int Skip(Block block, int row)
    {
        var (salt, largest) = (Vector256.Create(Salt), Vector256.Create(largestHash));
        var four = Vector256.Create((ulong)(block.Start + row)) + Vector256<ulong>.Indices;
        for (var end = block.Count; row < end; row += SimdMath.Count)
        {
            var areIn = Vector256.LessThanOrEqual(RandomStream.Mix(RandomStream.Mix(four) + salt), largest);
            if (areIn != Vector256<ulong>.Zero)
            {
                return row + BitOperations.TrailingZeroCount(areIn.ExtractMostSignificantBits());
            }

            four += Vector256.Create((ulong)SimdMath.Count);
        }

        return row;
    }

    private void Grow()
    {
        var room = Clamp(Growth * count, FirstRoom, Capacity);
        var more = GC.AllocateUninitializedArray<double>(room * columns);
        values.CopyTo(more, 0);
        values = more;
        Array.Resize(ref indices, room);
    }

    private void Halve()
    {
        largestHash /= 2;
        var kept = 0;
        for (var row = 0; row < count; row++)
        {
            if (Hash(indices[row]) <= largestHash)
            {
                values.AsSpan(row * columns, columns).CopyTo(values.AsSpan(kept * columns));
                indices[kept++] = indices[row];
            }
        }

        count = kept;
    }
}
