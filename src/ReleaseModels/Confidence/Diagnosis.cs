using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Numerics;

namespace ReleaseModels.Confidence;

/// <summary>How far one fit can be trusted, and what it says of today.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Intervals">An interval on each parameter.</param>
/// <param name="Test">Whether the curve could have made the data.</param>
/// <param name="Ahead">How well it foretold the data.</param>
/// <param name="Remaining">The faults that the curve has yet to give; infinite if it has no total.</param>
/// <param name="Rate">The failure rate at the end of the data.</param>
internal sealed record Diagnosis(
    GrowthFit Fit, ImmutableArray<Interval> Intervals, FitTest? Test, StepAhead? Ahead, double Remaining, double Rate)
{
    public required ConfidenceLevel Level { get; init; }

    /// <summary>An interval on the mean time between failures now; null where the rate is 0.</summary>
    public Interval? MeanTimeInterval { get; init; }

    /// <summary>
    /// Diagnoses those of the fits that are ok. They must be free fits on one clock, with no change-point, best first.
    /// </summary>
    public static ImmutableArray<Diagnosis> Of(FailureData data, IEnumerable<GrowthFit> fits, ConfidenceLevel level)
    {
        var sound = fits.Where(fit => fit.Status == FitStatus.Ok).ToList();
        if (sound.Count == 0)
        {
            return [];
        }

        var sample = ProfileLikelihood.Prepare(Sample.Of(data, sound[0].Request.Effort));
        var merged = Coarsening.Of(data, sound[0].Process!);
        return [.. sound.Select(Diagnose)];

        Diagnosis Diagnose(GrowthFit fit)
        {
            var today = fit.Process!.At(data.End);
            var intervals = ProfileLikelihood.Of(fit, sample, level);
            return new(fit, intervals, FitTest.Of(fit, merged), StepAhead.Of(fit, merged), today.Left, today.Rate)
            {
                Level = level,
                MeanTimeInterval = RateProfile.Of(fit, sample, data.End, level)?.Reciprocal(),
            };
        }
    }

    /// <summary>
    /// The testing still needed until the mean time between failures stays above a target; infinite if it never does.
    /// </summary>
    public double TimeToReach(double meanTime, double today)
    {
        const double Never = 1e15;
        var process = Fit.Process!;
        var early = Max(today, process.LastPeak);
        double Excess(double time) => process.Intensity(time) * meanTime - 1;
        if (double.IsFinite(early) && Excess(early) <= 0)
        {
            return 0;
        }

        var late = 2 * early;
        while (late < Never * today && Excess(late) > 0)
        {
            (early, late) = (late, 2 * late);
        }

        if (late >= Never * today)
        {
            return double.PositiveInfinity;
        }

        var bracket = new RootBracket(late, Excess(late), early, Excess(early));
        while (bracket.Next(out var time))
        {
            bracket.Narrow(time, Excess(time));
        }

        return bracket.Inside - today;
    }

    public IEnumerable<Warning> Doubts()
    {
        if (Test is { Rejects: true })
        {
            yield return new("poor-fit",
                $"The data strays from the {Fit.Model} curve by more than chance would "
                + $"(p = {Figure.Of(Test.PValue, 2)}), so its intervals are too narrow. "
                + "Look for a change in the testing (--change-point), and prefer the calibrated forecast (--until).");
        }
    }
}
