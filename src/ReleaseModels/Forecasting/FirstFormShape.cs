using static ReleaseModels.Forecasting.HistoryShape;

namespace ReleaseModels.Forecasting;

/// <summary>
/// A history's shape as the law's first form measures it, on fixed cells and with the fall taken from the peak.
/// Calibration files and studies that name no form hold constants that were learned on these terms.
/// </summary>
internal static class FirstFormShape
{
    public static HistoryShape Of(double[] cells)
    {
        var failures = cells.Sum();
        var (recent, recentTime) = Faded(cells, RecentMemory);
        var (latest, latestTime) = Faded(cells, LatestMemory);
        var rate = (recent + HalfFailure) / recentTime;
        var momentum = Log((latest + Ballast) / (rate * latestTime + Ballast));

        const int Quarter = Cells / 4;
        var busiest = Enumerable.Range(0, Cells - Quarter + 1).Max(first => cells.Skip(first).Take(Quarter).Sum());
        var share = rate / (4 * (busiest + HalfFailure));

        // A tenth of the mean count is added too, so that an empty eighth of a large history is no bottomless drop.
        var logs = cells.Chunk(Cells / 8).Select(part => Log(part.Sum() + HalfFailure + failures / 80)).ToArray();
        var roughness = Sqrt(logs.Zip(logs.Skip(1), (before, after) => Pow(after - before, 2)).Average());
        var fall = Clamp(Log(share), -3.3, 0.25);
        return new(failures, failures, rate, share, fall, momentum, Clamp(roughness, 0.17, 1.4));
    }

    /// <summary>The failures and the time, each with weights that fade into the past.</summary>
    private static (double Failures, double Time) Faded(double[] cells, double memory)
    {
        double failures = 0, time = 0;
        for (var i = 0; i < Cells; i++)
        {
            var age = 1 - (i + 0.5) / Cells;
            var weight = Exp(-age / memory);
            failures += weight * cells[i];
            time += weight / Cells;
        }

        return (failures, time);
    }
}
