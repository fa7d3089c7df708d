using System.Numerics;
using ReleaseModels.Numerics;

namespace ReleaseModels.Studies.Designs;

/// <summary>
/// Each key falls once in each of as many equally likely strata as there are points (McKay, Beckman and Conover, 1979).
/// A study that has grown is several such hypercubes, one after another and independent.
/// </summary>
/// <param name="inputs">The keys.</param>
/// <param name="ends">The index at which each hypercube ends.</param>
/// <param name="seed">Picks the random numbers.</param>
internal sealed class LatinHypercube(JointUncertainty inputs, ImmutableArray<long> ends, long seed)
    : SampledDesign(inputs, ends[^1])
{
    private const int Rounds = 4;

    /// <summary>With fewer bits than this, so few rounds reach only some of the orders.</summary>
    private const int FewestBits = 6;

    public override void Fill(long start, int count, Span<double> points)
    {
        var width = Factors.Length;
        for (var cube = 0; cube < ends.Length; cube++)
        {
            var first = cube == 0 ? 0 : ends[cube - 1];
            var (from, to) = (Max(start, first), Min(start + count, ends[cube]));
            if (from < to)
            {
                var own = points.Slice((int)(from - start) * width, (int)(to - from) * width);
                FillShares(cube, ends[cube] - first, from - first, own);
            }
        }

        for (var i = 0; i < count; i++)
        {
            Inputs.ToValues(points.Slice(i * width, width));
        }
    }

    private void FillShares(int cube, long size, long start, Span<double> points)
    {
        Span<ulong> keys = stackalloc ulong[Rounds];
        var width = Factors.Length;
        for (var factor = 0; factor < width; factor++)
        {
            var random = new RandomStream(seed, ((long)cube * width) + factor);
            foreach (ref var key in keys)
            {
                key = random.NextBits();
            }

            var jitter = random.NextBits();
            for (var i = 0; i * width < points.Length; i++)
            {
                var within = ((RandomStream.Mix(jitter + (ulong)(start + i)) >> 48) + 0.5) / (1 << 16);
                points[(i * width) + factor] = (Stratum((ulong)(start + i), (ulong)size, keys) + within) / size;
            }
        }
    }

    /// <summary>
    /// A keyed permutation of the indices: a Feistel network, applied again until it lands in range (Black and Rogaway,
    /// 2002).
    /// </summary>
    private static long Stratum(ulong index, ulong size, ReadOnlySpan<ulong> keys)
    {
        var bits = Max(FewestBits, BitOperations.Log2(size - 1) + 1);
        var half = bits / 2;
        var (lowMask, highMask) = ((1UL << half) - 1, (1UL << (bits - half)) - 1);
        do
        {
            var (low, high) = (index & lowMask, index >> half);
            for (var round = 0; round < Rounds; round += 2)
            {
                high ^= RandomStream.Mix(keys[round] + low) & highMask;
                low ^= RandomStream.Mix(keys[round + 1] + high) & lowMask;
            }

            index = (high << half) | low;
        }
        while (index >= size);
        return (long)index;
    }
}
