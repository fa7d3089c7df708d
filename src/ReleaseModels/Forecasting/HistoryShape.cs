using ReleaseModels.Numerics;

namespace ReleaseModels.Forecasting;

/// <summary>
/// All that the calibrated law sees of a history. Time is counted in lengths of the history, so no unit is left.
/// Each term is measured so that quiet time, or one failure fewer at the end, cannot make the outlook worse: no window
/// is tied to a grid.
/// </summary>
/// <param name="Failures">The failures so far.</param>
/// <param name="Established">Those of them that came before the latest fifth.</param>
/// <param name="RecentRate">Their rate, with weights that fade into the past.</param>
/// <param name="ShareOfPeak">That rate over the busiest quarter's.</param>
/// <param name="Fall">The log of that rate over the mean rate.</param>
/// <param name="Momentum">The log of how far the very last failures outrun that rate.</param>
/// <param name="Roughness">How unevenly they came. Only the first form sees it: quiet time can raise it.</param>
internal readonly record struct HistoryShape(
    double Failures,
    double Established,
    double RecentRate,
    double ShareOfPeak,
    double Fall,
    double Momentum,
    double Roughness)
{
    /// <summary>Where a history is counted in equal cells, this many part evenly into quarters and eighths.</summary>
    public const int Cells = 48;

    /// <summary>The shares of the history over which a failure's weight falls by a factor e.</summary>
    public const double RecentMemory = 0.15, LatestMemory = 0.06;

    /// <summary>Added to a count before its logarithm, so that a quiet spell does not mean silence for ever.</summary>
    public const double HalfFailure = 0.5;

    /// <summary>Added on both sides of the momentum's ratio, so that a failure or two cannot swing it.</summary>
    public const double Ballast = 2;

    private static readonly double RecentTime = FadedTime(RecentMemory), LatestTime = FadedTime(LatestMemory);

    public static HistoryShape Of(CumulativeFailures past, int form) =>
        form == LawForm.First ? FirstFormShape.Of(past.Cells(Cells)) : Of(past);

    /// <summary>The shape of a history that might as well have come: each cell's count is drawn again.</summary>
    public static HistoryShape Redrawn(CumulativeFailures past, int form, ref RandomStream random)
    {
        var cells = past.Cells(Cells);
        for (var i = 0; i < Cells; i++)
        {
            cells[i] = cells[i] > 0 ? random.NextPoisson(cells[i]) : 0;
        }

        return form == LawForm.First ? FirstFormShape.Of(cells) : Of(CumulativeFailures.OfCells(cells, past.End));
    }

    private static HistoryShape Of(CumulativeFailures past)
    {
        var (failures, length) = (past.Total, past.End);
        var rate = (past.Faded(RecentMemory * length) + HalfFailure) / RecentTime;
        var momentum = Log((past.Faded(LatestMemory * length) + Ballast) / (rate * LatestTime + Ballast));
        var peakRate = 4 * (past.Busiest(length / 4) + HalfFailure);

        // Each term is held to the range of the public histories: a straight line says nothing beyond it.
        var fall = Clamp(Log(rate / Max(1, failures)), -3, 1.5);
        return new(failures, past.By(0.8 * length), rate, rate / peakRate, fall, momentum, Roughness: 0);
    }

    private static double FadedTime(double memory) => memory * (1 - Exp(-1 / memory));
}
