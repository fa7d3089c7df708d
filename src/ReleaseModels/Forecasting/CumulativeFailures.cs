using ReleaseModels.Data;

namespace ReleaseModels.Forecasting;

/// <summary>
/// The failures by any time, as a line through knots that starts at (0, 0). An interval's failures are spread evenly
/// over it, and two knots at one time make a step.
/// </summary>
internal sealed class CumulativeFailures
{
    /// <summary>A time times this is past every time that equals it but for rounding, whatever the unit.</summary>
    public const double Nudge = 1 + 1e-12;

    private readonly double[] times, found;

    private CumulativeFailures(double[] times, double[] found) => (this.times, this.found) = (times, found);

    public double End => times[^1];

    public double Total => found[^1];

    public static CumulativeFailures Of(FailureData data)
    {
        List<double> times = [0], found = [0];
        foreach (var (time, failures) in data.Cumulative())
        {
            if (data is FailureTimes)
            {
                Add(time, failures - 1);
            }

            Add(time, failures);
        }

        Add(data.End, data.Failures);
        return new([.. times], [.. found]);

        void Add(double time, double failures)
        {
            times.Add(time);
            found.Add(failures);
        }
    }

    /// <summary>A history of equal cells, with these failures in each.</summary>
    public static CumulativeFailures OfCells(double[] cells, double end)
    {
        var (times, found) = (new double[cells.Length + 1], new double[cells.Length + 1]);
        for (var i = 1; i <= cells.Length; i++)
        {
            (times[i], found[i]) = (i < cells.Length ? end / cells.Length * i : end, found[i - 1] + cells[i - 1]);
        }

        return new(times, found);
    }

    /// <summary>The same, and then more failures, spread evenly from the end to <paramref name="time"/>.</summary>
    public CumulativeFailures Then(double time, double failures) => new([.. times, time], [.. found, Total + failures]);

    /// <summary>The same with few knots, so that it is quick to go through many times.</summary>
    public CumulativeFailures Coarsened(int mostCells)
    {
        if (times.Length <= mostCells)
        {
            return this;
        }

        double[] ends = [.. Enumerable.Range(0, mostCells).Select(cell => End / mostCells * cell), End];
        return new(ends, ByCell(mostCells));
    }

    /// <summary>The failures by a time, those at that very time included.</summary>
    public double By(double time)
    {
        var knot = 0;
        return By(time, ref knot);
    }

    /// <summary>The failures in each of some equal cells.</summary>
    public double[] Cells(int count)
    {
        var by = ByCell(count);
        return [.. by.Zip(by.Skip(1), (start, end) => end - start)];
    }

    /// <summary>The failures, each with a weight that falls by a factor e over <paramref name="memory"/>.</summary>
    public double Faded(double memory)
    {
        var sum = 0.0;
        for (var i = 1; i < times.Length; i++)
        {
            if (found[i] > found[i - 1])
            {
                var width = (times[i] - times[i - 1]) / memory;
                var meanWeight = width > 1e-4 ? (1 - Exp(-width)) / width : 1 - width / 2;
                sum += (found[i] - found[i - 1]) * meanWeight * Exp((times[i] - End) / memory);
            }
        }

        return sum;
    }

    /// <summary>The most failures in any window of a length. Such a window starts or ends at a knot.</summary>
    public double Busiest(double length)
    {
        var (most, ahead, behind) = (0.0, 0, 0);
        for (var i = 0; i < times.Length; i++)
        {
            var (after, before) = (By(times[i] + length, ref ahead), By(times[i] - length, ref behind));
            most = Max(most, Max(after - found[i], found[i] - before));
        }

        return most;
    }

    /// <summary>0, and then the failures by the end of each of some equal cells.</summary>
    private double[] ByCell(int cells)
    {
        var (by, knot) = (new double[cells + 1], 0);
        for (var i = 1; i < cells; i++)
        {
            by[i] = By(End / cells * i, ref knot);
        }

        by[cells] = Total;
        return by;
    }

    /// <summary>The search for the knot goes on from where that for an earlier time left it.</summary>
    private double By(double time, ref int knot)
    {
        while (knot < times.Length && times[knot] <= time * Nudge)
        {
            knot++;
        }

        if (knot == 0 || knot == times.Length)
        {
            return knot == 0 ? 0 : Total;
        }

        var passed = (time - times[knot - 1]) / (times[knot] - times[knot - 1]);
        return found[knot - 1] + Max(0, passed) * (found[knot] - found[knot - 1]);
    }
}
