namespace ReleaseModels.Forecasting;

/// <summary>
/// Whether a history is far enough on for a date. A release is final and testing on is not, so the cheapest time on
/// average is too eager while a great wave of failures may still be coming. No cost or horizon enters here.
/// </summary>
internal static class TooEarlyRule
{
    /// <summary>The recent rate must be under this share of the busiest quarter's.</summary>
    private const double MostShareOfPeak = 0.5;

    /// <summary>The highest chance allowed that testing as long again finds more than has been found.</summary>
    private const double MostChanceOfDoubling = 0.08;

    /// <summary>The tests that need only the shape, and so are quick.</summary>
    public static bool HasSlowed(in HistoryShape shape) => HasEnough(shape) && shape.ShareOfPeak < MostShareOfPeak;

    public static Warning? Doubt(Forecaster law)
    {
        var (seen, today) = (law.Data.Failures, law.Data.End);
        if (seen < LawForm.FewFailures)
        {
            return new(
                "few-failures",
                $"Failures seen: {seen}. Fewer than {LawForm.FewFailures} say too little of those to come.");
        }

        if (!(law.Shape.ShareOfPeak < MostShareOfPeak))
        {
            var share = Figure.Of(Floor(100 * law.Shape.ShareOfPeak));
            return new(
                "no-growth",
                $"Failures have not slowed enough: they come at {share}% of the busiest quarter's rate, "
                + $"and a date needs under {100 * MostShareOfPeak}%.");
        }

        var doubling = 1 - law.Count(today, 2 * today).AtMost(seen);
        if (!(doubling < MostChanceOfDoubling))
        {
            return new(
                "weak",
                $"Most failures may be still to come: the chance is {Figure.Percent(doubling)} that testing as long "
                + $"again would find more than the {Figure.Of(seen)} so far, "
                + $"and a date needs under {100 * MostChanceOfDoubling}%.");
        }

        return HasEnough(law.Shape) ? null : new(
            "few-failures",
            $"Failures seen: {seen}, of which {Floor(law.Shape.Established)} before the latest fifth of the "
            + $"history. A date needs {LawForm.FewFailures}, and then a quieter spell.");
    }

    /// <summary>The latest failures do not count here, or one more of them could be what allows a release.</summary>
    private static bool HasEnough(in HistoryShape shape) =>
        shape.Established * CumulativeFailures.Nudge >= LawForm.FewFailures;
}
