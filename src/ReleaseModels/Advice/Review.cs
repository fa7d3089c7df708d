using ReleaseModels.Forecasting;
using ReleaseModels.Planning;

namespace ReleaseModels.Advice;

/// <summary>What a team should do today.</summary>
public enum Verdict
{
    /// <summary>More testing is not expected to pay, and every limit is met.</summary>
    ReleaseNow,

    /// <summary>Test on until the decision's time.</summary>
    TestOn,

    /// <summary>The history cannot bear a date yet: see <see cref="Forecaster.TooEarly"/>.</summary>
    TooEarly,

    /// <summary>No time meets the limits, or later is always better.</summary>
    NoDate,
}

/// <summary>A plan's answer under the calibrated law.</summary>
/// <param name="Verdict">What to do today.</param>
/// <param name="Decision">The best time on average. While it is too early, that is not to be acted on.</param>
/// <param name="Next">When to look again, and what to look for. Null if no later time is allowed.</param>
public sealed record Review(Verdict Verdict, Decision Decision, NextReview? Next)
{
    /// <summary>Decides a plan by a law. The plan's own growth and data are replaced by the law's.</summary>
    /// <exception cref="BadInputException">The plan needs a curve, or has no warranty or life cycle.</exception>
    public static Review Of(Forecaster law, Plan plan)
    {
        var own = Under(law, plan);
        return Of(law, own, Planner.Decide(own), ReviewSchedule.UsualGap(law.Data, null));
    }

    /// <summary>When the verdict is likely to be "release now". It simulates some hundreds of futures.</summary>
    /// <exception cref="BadInputException">The plan needs a curve, or has no warranty or life cycle.</exception>
    public static Readiness WhenReady(Forecaster law, Plan plan) =>
        Of(law, plan).Readiness(law, plan, ReviewSchedule.UsualGap(law.Data, null));

    /// <summary>The review of a plan that is already the law's and is decided, and reviews are a gap apart.</summary>
    internal static Review Of(Forecaster law, Plan plan, Decision decision, double gap)
    {
        var time = (decision as Decision.Release)?.Time;
        var verdict = VerdictOf(law, time);
        var date = verdict == Verdict.TestOn ? time : null;
        return new(verdict, decision, verdict == Verdict.NoDate ? null : NextReview.Of(law, plan, date, gap));
    }

    internal static Plan Under(Forecaster law, Plan plan) => plan with { Growth = law.Process, Observed = law.Data };

    internal static bool IsToday(double time, double today) => time - today <= 1e-9 * time;

    internal Readiness Readiness(Forecaster law, Plan plan, double gap) => Verdict == Verdict.ReleaseNow
        ? Forecasting.Readiness.Now(law.Data.End)
        : FutureVerdicts.Readiness(law, plan, gap);

    private static Verdict VerdictOf(Forecaster law, double? time) =>
        law.TooEarly is not null ? Verdict.TooEarly
        : time is not { } best ? Verdict.NoDate
        : IsToday(best, law.Data.End) ? Verdict.ReleaseNow
        : Verdict.TestOn;
}
