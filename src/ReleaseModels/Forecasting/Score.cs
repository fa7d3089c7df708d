using MathNet.Numerics.Statistics;

namespace ReleaseModels.Forecasting;

/// <summary>How a rule's forecasts did. Errors and widths are shares of the failures up to each one's end.</summary>
/// <param name="MedianError">The median distance of the truth from the typical count.</param>
/// <param name="Coverage">The share of 90% intervals that held the truth.</param>
/// <param name="IntervalScore">
/// The mean of the width, and 20 times the distance by which the truth fell outside (Gneiting and Raftery, 2007).
/// </param>
/// <param name="Overrun">The share of upper ends, which are 95% limits, that the truth exceeded.</param>
internal sealed record Score(double MedianError, double Coverage, double IntervalScore, double Overrun)
{
    public static Score Of(IReadOnlyCollection<Trial> trials, Func<Trial, Forecast> rule)
    {
        var rows = trials
            .Select(trial => (Said: rule(trial), trial.Actual, Total: (double)trial.Seen + trial.Actual))
            .ToList();
        var errors = rows.Select(row => Abs(row.Said.Typical - row.Actual) / row.Total);
        var held = rows.Select(row => Miss(row.Said, row.Actual) == 0 ? 1.0 : 0);
        var scores = rows.Select(row => Penalty(row.Said, row.Actual) / row.Total);
        var overruns = rows.Select(row => row.Actual > row.Said.High ? 1.0 : 0);
        return new(errors.Median(), held.Mean(), scores.Mean(), overruns.Mean());
    }

    public static double Miss(Forecast said, double actual) => Max(0, Max(said.Low - actual, actual - said.High));

    private static double Penalty(Forecast said, double actual) =>
        said.High - said.Low + Miss(said, actual) / Forecast.Tail;
}
