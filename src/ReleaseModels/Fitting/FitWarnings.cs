using ReleaseModels.Data;

namespace ReleaseModels.Fitting;

/// <summary>The reasons to doubt data, or a curve fitted to it.</summary>
internal static class FitWarnings
{
    /// <summary>
    /// With fewer failures than this, the count alone is uncertain by over a fifth, and a curve's shape by far more.
    /// </summary>
    private const int Few = 20;

    /// <summary>Whether a warning means that no date from this fit can be trusted.</summary>
    public static bool Undermines(Warning warning) => warning.Code is "few-failures" or "no-growth" or "weak";

    public static IEnumerable<Warning> OfData(FailureData data)
    {
        if (data.Failures < Few)
        {
            yield return new("few-failures", $"Failures seen: {data.Failures}. "
                + $"A curve fitted to fewer than {Few} is little more than a guess. Test on, and fit again.");
        }

        if (Trend.Laplace(data) is var laplace && !(laplace < Trend.Significant))
        {
            var figure = laplace is { } statistic
                ? $" (Laplace statistic {Figure.Of(statistic, 3)}; below -1.645 would show one)"
                : "";
            yield return new("no-growth", $"The data shows no significant fall in the failure rate{figure}. "
                + "Do not rely on a date from it: test on, and fit again.");
        }
    }

    public static IEnumerable<Warning> OfFit(FailureData data, GrowthFit? fit)
    {
        if (fit?.Process?.Curve.Total is { } total && total > 2.0 * data.Failures)
        {
            var claim = double.IsFinite(total)
                ? $"puts the total at {Figure.Of(total, 3)} faults, of which only {Figure.Of(data.Failures)} are found"
                : "has no finite total of faults";
            yield return new("weak", $"The {fit.Model} curve {claim}. "
                + "What it says of the future rests on its shape more than on the data: compare the other curves.");
        }

        if (fit is { Status: FitStatus.Boundary })
        {
            var simpler = fit.Limit is null ? "the edge of its range" : $"the simpler {fit.Limit.Model} curve";
            yield return new("boundary",
                $"On this data the {fit.Model} curve tends to {simpler}, which is used in its place.");
        }
    }

    public static IEnumerable<Warning> OfEffort(FailureData data, EffortFit? effort)
    {
        if (effort is { Status: FitStatus.Boundary })
        {
            yield return EffortBoundary(effort);
        }

        if (effort is { FitsTotal: true, Curve: var curve }
            && curve.Spent(data.End) is var spent
            && curve.Planned > 2 * spent)
        {
            yield return new(
                "weak-effort",
                $"The effort curve says that {Figure.Of(curve.Planned, 3)} will be spent in all, of which only "
                + $"{Figure.Of(spent, 3)} is so far. If you know the plan, give effort.total.");
        }
    }

    public static Warning EffortBoundary(EffortFit effort) => new("effort-boundary", effort.Curve.Values[^1] < 1
        ? "The effort curve's shape runs to 0, where it becomes Gompertz's curve. "
            + "That limit is used; its offset, rate and shape mean nothing apart."
        : "The effort curve's shape runs to infinity, where effort stops at once. "
            + "That limit is used; give effort.shape or effort.total for a sounder one.");

    /// <summary>Says which curves could not be fitted at all, and why.</summary>
    public static IEnumerable<Warning> OfSkipped(FailureData data, IReadOnlyCollection<FitRequest> requests)
    {
        if (Names(requests.Where(request => !request.HasEnough(data))) is { Length: > 0 } starved)
        {
            yield return new("too-little-data",
                "There are fewer failures or intervals than parameters to fit, "
                + $"so these curves are left out: {starved}.");
        }

        if (Names(requests.Where(request => request.IsRuledOutByZero(data))) is { Length: > 0 } ruledOut)
        {
            yield return new("failure-at-zero",
                $"A failure at time 0 rules out the curves whose failure rate there is zero or infinite: {ruledOut}.");
        }
    }

    private static string Names(IEnumerable<FitRequest> requests) =>
        string.Join(", ", requests.Select(request => request.Family.Name));
}
