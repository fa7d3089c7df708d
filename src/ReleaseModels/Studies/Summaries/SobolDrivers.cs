using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ReleaseModels.Numerics;
using ReleaseModels.Numerics.Generic;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Summaries;

/// <summary>
/// Sobol indices on centred output: first order by Saltelli and others (2010), total by Jansen (1999), second order by
/// Saltelli (2002). Intervals come from the jackknife over the design's independent scrambles. A sample with a missing
/// result is left out whole. If each key fails over a range of its own, that merely cuts their distributions short. If
/// they fail only together, it makes them dependent, and shows as samples whose two draws have a result while a mix of
/// them has none. There are indices only while those are rare.
/// </summary>
internal sealed class SobolDrivers : GroupDrivers
{
    /// <summary>The greatest share of the samples that may show the keys to be dependent.</summary>
    private const double MostDependent = 0.01;

    /// <summary>Where samples are left out, fewer than this cannot show that they are not.</summary>
    private const int FewestKept = 200;

    // The sums of one column and scramble: these three, then four for each key, then one for each pair of keys.
    private const int Samples = 0, Sum = 1, Squares = 2, PerColumn = 3;
    private const int Step = 0, StepTimesB = 1, StepSquared = 2, StepFromB = 3, PerKey = 4;

    /// <summary>Each scramble has a lane in one of this many quads.</summary>
    private const int Quads = SampledDesign.Parts / SimdMath.Count;

    private readonly Saltelli design;
    private readonly int keys, width;
    private readonly double[] origins;
    private readonly AlignedQuads sums, four;
    private readonly long[] failedMixes;
    private long samples;

    public SobolDrivers(Saltelli design, int columns)
        : base(design.GroupSize, columns)
    {
        (this.design, keys) = (design, design.Keys.Count);
        width = PerColumn + (PerKey * keys) + (design.SecondOrder ? keys * (keys - 1) / 2 : 0);
        failedMixes = new long[columns];
        origins = [.. Enumerable.Repeat(double.NaN, columns)];
        (sums, four) = (new(columns * Quads * width), new(design.GroupSize));
    }

    public override OutputSummary Describe(int column, OutputSummary output)
    {
        var parts = Enumerable.Range(0, SampledDesign.Parts).Select(scramble => SumsOf(column, scramble));
        List<double[]> scrambles = [.. parts.Where(part => part[Samples] > 0)];
        double[] all = [.. Enumerable.Range(0, width).Select(i => scrambles.Sum(part => part[i]))];
        var dependent = failedMixes[column] / (failedMixes[column] + all[Samples]);
        var isFair = dependent <= MostDependent && all[Samples] >= Min(FewestKept, (1 - MostDependent) * samples);
        if (!(Variance(all) > 0 && double.IsFinite(Variance(all)) && isFair))
        {
            return output;
        }

        // A result that only one scramble has seen vary has no variance without it, and so no interval.
        var leftOut = scrambles.ConvertAll(part => all.Zip(part, (whole, own) => whole - own).ToArray());
        var pairs = from i in Enumerable.Range(0, design.SecondOrder ? keys : 0)
                    from j in Enumerable.Range(i + 1, keys - i - 1)
                    select (i, j);
        return output with { Sobol = [.. design.Keys.Names.Select(IndexOf)], SobolPairs = [.. pairs.Select(PairOf)] };

        // More samples do not shrink the bias from those left out, so the interval allows for it.
        Estimate Jackknife(Func<double[], double> index)
        {
            var (value, low, high) = Estimate.Jackknife(index(all), [.. leftOut.Select(index)]);
            return new(value, low - (2 * dependent), high + (2 * dependent));
        }

        SobolIndex IndexOf(string name, int key) =>
            new(name, Jackknife(s => First(s, key)), Jackknife(s => Total(s, key)));

        SobolPair PairOf((int I, int J) pair, int place)
        {
            var second = Jackknife(s => Second(s, pair.I, pair.J, place));
            return new(design.Keys.Names[pair.I], design.Keys.Names[pair.J], second);
        }
    }

    protected override void AddGroup(long group, ReadOnlySpan<double> results)
    {
        samples++;
        for (var column = 0; column < origins.Length; column++)
        {
            AddTo(column, group, groups: 1, results[(column * design.GroupSize)..], stride: 0);
        }
    }

    protected override bool TryAddGroups(Block block, int row, long firstGroup, int groups)
    {
        Span<double> constant = stackalloc double[design.GroupSize];
        samples += groups;
        for (var column = 0; column < origins.Length; column++)
        {
            if (block.Columns[column] is [var same] && same == origins[column])
            {
                CountOnly(column, firstGroup, groups);
            }
            else if (block.Columns[column] is [var only])
            {
                constant.Fill(only);
                AddTo(column, firstGroup, groups, constant, stride: 0);
            }
            else
            {
                AddTo(column, firstGroup, groups, block.Columns[column].AsSpan(row), design.GroupSize);
            }
        }

        return true;
    }

    private static double Mean(double[] s) => s[Sum] / (2 * s[Samples]);

    private static double Variance(double[] s) => (s[Squares] / (2 * s[Samples])) - (Mean(s) * Mean(s));

    private static double Of(double[] s, int key, int sum) => s[PerColumn + (PerKey * key) + sum] / s[Samples];

    private static double First(double[] s, int key) =>
        (Of(s, key, StepTimesB) - (Mean(s) * Of(s, key, Step))) / Variance(s);

    private static double Total(double[] s, int key) => Of(s, key, StepSquared) / (2 * Variance(s));

    private double Second(double[] s, int i, int j, int pair)
    {
        var product = s[PerColumn + (PerKey * keys) + pair] / s[Samples];
        var both = product - (Mean(s) * (Of(s, i, StepFromB) + Of(s, j, Step)));
        return (both / Variance(s)) - First(s, i) - First(s, j);
    }

    private double[] SumsOf(int column, int scramble) =>
        Array.ConvertAll(SumsWith(column, scramble).ToArray(), sum => sum[scramble % SimdMath.Count]);

    /// <summary>The sums of the four scrambles among which a sample's is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Quad> SumsWith(int column, long group) =>
        sums.Span.Slice(((column * Quads) + (int)((ulong)group / SimdMath.Count % Quads)) * width, width);

    /// <summary>Samples whose every result is the origin add nothing but their number.</summary>
    private void CountOnly(int column, long firstGroup, int groups)
    {
        for (var later = 0; later < Min(groups, SampledDesign.Parts); later++)
        {
            var (group, times) = (firstGroup + later, 1 + ((groups - later - 1) / SampledDesign.Parts));
            Lanewise.Lane(ref SumsWith(column, group)[Samples], (int)(group % SimdMath.Count)) += times;
        }
    }

    /// <summary>
    /// Samples take the scrambles in turn, so four in a row go in the four lanes. A lane with no sample, or one that is
    /// left out, is given the origin for every result, which adds nothing.
    /// </summary>
    [MethodImpl(SimdMath.AtOnce)]
    private void AddTo(int column, long firstGroup, int groups, ReadOnlySpan<double> values, int stride)
    {
        var results = four.Span;
        for (var at = -(int)(firstGroup % SimdMath.Count); at < groups; at += SimdMath.Count)
        {
            if (at >= 0 && stride > 0 && !double.IsNaN(origins[column]))
            {
                at += AddWholeFours(column, firstGroup + at, values[(at * stride)..(groups * stride)]);
                if (at == groups)
                {
                    break;
                }
            }

            int Start(int lane) => stride * Clamp(at + lane, 0, groups - 1);
            var (i0, i1, i2, i3) = (Start(0), Start(1), Start(2), Start(3));
            var places = SimdMath.Of(at) + Quad.Indices;
            var whole = Vector256.IsPositive(places) & Vector256.LessThan(places, SimdMath.Of(groups));
            var drawn = whole;
            for (var i = 0; i < results.Length; i++)
            {
                var result = Vector256.Create(values[i0 + i], values[i1 + i], values[i2 + i], values[i3 + i]);
                (results[i], whole) = (result, whole & Vector256.IsFinite(result));
            }

            if (double.IsNaN(origins[column]) && SimdMath.Any(whole))
            {
                origins[column] = results[0][BitOperations.TrailingZeroCount(whole.ExtractMostSignificantBits())];
            }

            var origin = SimdMath.Of(origins[column]);
            if (!SimdMath.All(whole))
            {
                drawn &= Vector256.IsFinite(results[0]) & Vector256.IsFinite(results[1]);
                failedMixes[column] += BitOperations.PopCount((drawn & ~whole).ExtractMostSignificantBits());
                foreach (ref var result in results)
                {
                    result = SimdMath.Choose(whole, result, origin);
                }
            }

            if (SimdMath.Any(whole))
            {
                var own = SumsWith(column, firstGroup + at);
                own[Samples] += whole & Quad.One;
                AddSamples(results, origin, own);
            }
        }
    }

    /// <summary>The common case of <see cref="AddTo"/>, with the same sums: four samples that lack no result.</summary>
    /// <returns>How many samples it took before it met another case.</returns>
    [MethodImpl(SimdMath.AtOnce)]
    private int AddWholeFours(int column, long firstGroup, ReadOnlySpan<double> values)
    {
        var results = four.Span;
        var (origin, size, taken) = (SimdMath.Of(origins[column]), results.Length, 0);
        for (; values.Length >= SimdMath.Count * size; values = values[(SimdMath.Count * size)..])
        {
            var total = Quad.Zero;
            ref var first = ref MemoryMarshal.GetReference(values);
            foreach (ref var result in results)
            {
                ref var third = ref Unsafe.Add(ref first, 2 * size);
                result = Vector256.Create(first, Unsafe.Add(ref first, size), third, Unsafe.Add(ref third, size));
                total += result;
                first = ref Unsafe.Add(ref first, 1);
            }

            if (!SimdMath.All(Vector256.IsFinite(total)))
            {
                break;
            }

            var s = SumsWith(column, firstGroup + taken);
            s[Samples] += Quad.One;
            AddSamples(results, origin, s);
            taken += SimdMath.Count;
        }

        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSamples(ReadOnlySpan<Quad> results, Quad origin, Span<Quad> s)
    {
        var (a, b) = (results[0] - origin, results[1] - origin);
        s[Sum] += a + b;
        s[Squares] += (a * a) + (b * b);
        var drawn = results[0];
        ref var own = ref MemoryMarshal.GetReference(s.Slice(PerColumn, PerKey * keys));
        foreach (var mixed in results.Slice(2, keys))
        {
            var step = mixed - drawn;
            Unsafe.Add(ref own, Step) += step;
            Unsafe.Add(ref own, StepTimesB) += b * step;
            Unsafe.Add(ref own, StepSquared) += step * step;
            own = ref Unsafe.Add(ref own, PerKey);
        }

        for (int i = 0, pair = PerColumn + (PerKey * keys); design.SecondOrder && i < keys; i++)
        {
            s[PerColumn + (PerKey * i) + StepFromB] += results[2 + keys + i] - results[1];
            for (var j = i + 1; j < keys; j++)
            {
                s[pair++] += ((results[2 + keys + i] - origin) * (results[2 + j] - origin)) - (a * b);
            }
        }
    }
}
