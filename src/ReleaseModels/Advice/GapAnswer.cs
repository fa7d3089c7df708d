using ReleaseModels.Confidence;
using ReleaseModels.Data;
using ReleaseModels.Fitting.Gaps;

namespace ReleaseModels.Advice;

/// <summary>What the models of the gaps say of failure times.</summary>
/// <param name="Fits">Each fit, best first, with its intervals unless it is unbounded.</param>
/// <param name="Ties">How many gaps are 0.</param>
internal sealed record GapAnswer(ImmutableArray<(GapFit Fit, GapIntervals? Intervals)> Fits, int Ties)
{
    /// <summary>Null for counts.</summary>
    public static GapAnswer? Of(FailureData data, ConfidenceLevel level)
    {
        if (data is not FailureTimes { Times: var times })
        {
            return null;
        }

        var ties = times.Where((time, i) => time == (i == 0 ? 0 : times[i - 1])).Count();
        return new([.. GapFit.Rank(data).Select(fit => (fit, GapIntervals.Of(fit, level)))], ties);
    }

    public IEnumerable<Warning> Doubts()
    {
        if (Fits.Select(one => one.Fit.Model).Where(model => model.IsDegenerate).ToList() is [_, ..] degenerate)
        {
            yield return new("tied-times", "So many failures are tied at time 0 that these models of the gaps have no "
                + $"maximum: {string.Join(", ", degenerate.Select(model => model.Name))}. "
                + "Give finer times, or counts per interval.");
        }
    }
}
