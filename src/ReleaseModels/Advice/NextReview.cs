using ReleaseModels.Forecasting;
using ReleaseModels.Planning;

namespace ReleaseModels.Advice;

/// <summary>When to plan again, and what would then say "release now".</summary>
/// <param name="Time">When.</param>
/// <param name="MostFailures">
/// The most failures from today to then with which the verdict is to release, wherever they fall. Null if it is not
/// even with none.
/// </param>
public sealed record NextReview(double Time, long? MostFailures)
{
    /// <summary>Counts are tried in steps of this factor until one forbids the release, then bisected.</summary>
    private const double Stride = 1.3;

    /// <summary>Only a history with more knots than this is coarsened, and then by too little to matter.</summary>
    private const int MostKnots = 20_000;

    /// <summary>The review one gap on, or on the date if that is sooner. Null if no later time is allowed.</summary>
    internal static NextReview? Of(Forecaster law, Plan plan, double? date, double gap)
    {
        var time = Min(date ?? FutureVerdicts.LastTime(plan), FutureVerdicts.Grid(plan).AtOrAfter(law.Data.End + gap));
        if (Review.IsToday(time, law.Data.End))
        {
            return null;
        }

        var past = law.Past.Coarsened(MostKnots);
        if (!Releases(0))
        {
            return new(time, null);
        }

        // More than have come in all would be a new peak, so that many never mean a release.
        var (allowed, barred) = (0L, 2 * law.Data.Failures);
        while (barred - allowed > 1)
        {
            var tried = Max(allowed + 1, Min((long)(Stride * allowed), (allowed + barred) / 2));
            (allowed, barred) = Releases(tried) ? (tried, barred) : (allowed, tried);
        }

        return new(time, allowed);

        // Failures weigh most at the last moment. The other two guard a plan whose limits make early ones worse.
        bool Releases(long failures) => Says(past.Then(time, 0).Then(time, failures))
            && Says(past.Then(time, failures))
            && Says(past.Then(past.End, failures).Then(time, 0));

        bool Says(CumulativeFailures later) => FutureVerdicts.SaysRelease(later, law.Calibration, plan);
    }
}
