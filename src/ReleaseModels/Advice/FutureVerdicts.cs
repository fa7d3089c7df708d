using ReleaseModels.Costs;
using ReleaseModels.Forecasting;
using ReleaseModels.Planning;

namespace ReleaseModels.Advice;

/// <summary>Applies a plan's rule to histories that have not come yet.</summary>
internal static class FutureVerdicts
{
    /// <summary>Reviews on a grid finer than this share of the history are taken several steps at a time.</summary>
    private const double ShortestGap = 1.0 / 52;

    public static TimeGrid Grid(Plan plan) => new(plan.Goal.Step ?? 0);

    /// <summary>The last time at which the plan allows a release.</summary>
    public static double LastTime(Plan plan) =>
        (plan.Goal.Latest ?? plan.Costs.OfType<FieldFixCost>().FirstOrDefault()?.LifeCycle) is { } last
            ? Grid(plan).AtOrBefore(last)
            : double.MaxValue;

    /// <summary>Reviews simulated futures, each until the verdict is to release.</summary>
    public static Readiness Readiness(Forecaster law, Plan plan, double usualGap)
    {
        var today = law.Data.End;
        var gap = plan.Goal.Step is { } step ? step * Ceiling(Min(usualGap, ShortestGap * today) / step) : usualGap;
        var reviews = ReviewSchedule.Times(today, gap, Grid(plan), LastTime(plan));
        return Forecasting.Readiness.Of(reviews, [.. SimulatedFuture.Of(law).Select(FirstReady)]);

        int FirstReady(SimulatedFuture future)
        {
            foreach (var (place, time) in reviews.Index())
            {
                future.TestUntil(time);
                if (SaysRelease(future.Past, law.Calibration, plan))
                {
                    return place;
                }
            }

            return -1;
        }
    }

    /// <summary>Whether a review at the end of a history says "release now". The quickest tests come first.</summary>
    public static bool SaysRelease(CumulativeFailures past, Calibration calibration, Plan plan)
    {
        var shape = HistoryShape.Of(past, calibration.Form);
        if (!TooEarlyRule.HasSlowed(shape))
        {
            return false;
        }

        var law = Forecaster.Of(past, calibration, shape);
        return Planner.Best(Review.Under(law, plan)) is { } best
            && Review.IsToday(best.Time, past.End)
            && law.TooEarly is null;
    }
}
