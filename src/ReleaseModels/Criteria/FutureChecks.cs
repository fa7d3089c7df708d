using ReleaseModels.Forecasting;
using ReleaseModels.Numerics;
using ReleaseModels.Planning;

namespace ReleaseModels.Criteria;

/// <summary>A criterion's bugs at a review in a simulated future.</summary>
/// <param name="Time">The review's time.</param>
/// <param name="Found">Those found since today.</param>
/// <param name="Open">Those open, if the criterion asks.</param>
/// <param name="Forecast">The law of all bugs then, which is made only if asked for.</param>
internal readonly record struct PartReview(double Time, long Found, long Open, Lazy<Forecaster> Forecast)
{
    public Forecaster Law => Forecast.Value;
}

/// <summary>
/// Applies exit criteria to simulated futures. All see the same bugs come; criteria with different tags each take their
/// own share of them, which is cautious where their bugs overlap.
/// </summary>
internal static class FutureChecks
{
    public static (Readiness Ready, Criterion HeldBy) Of(Part whole, CheckResult now, double every)
    {
        var criteria = now.Criteria.Select(result => result.Criterion).ToList();
        var tags = criteria.Select(criterion => criterion.Tag).Distinct().ToList();
        var (parts, partOf) = (tags.ConvertAll(whole.Tagged), criteria.ConvertAll(one => tags.IndexOf(one.Tag)));
        var tests = criteria.Select((criterion, i) => criterion.Test(parts[partOf[i]])).ToList();
        var tracksOpen = tags.ConvertAll(tag => criteria.Exists(one => one.Tag == tag && one.NeedsClosings));
        var reviews = ReviewSchedule.Times(whole.Today, every, new(0), double.MaxValue);
        var (random, lastUnmet) = (new Random(1), new int[criteria.Count]);
        var ready = Readiness.Of(reviews, [.. SimulatedFuture.Of(whole.Law).Select(FirstReady)]);
        return (ready, criteria[Array.IndexOf(lastUnmet, lastUnmet.Max())]);

        int FirstReady(SimulatedFuture future)
        {
            var shares = parts.ConvertAll(part => part.Share.Draw(random));
            var backlogs = parts.Select((part, i) => tracksOpen[i] ? part.Backlog.Future(random) : null).ToList();
            var states = new PartReview[parts.Count];
            var (met, place) = (now.Criteria.Select(result => result.IsMet).ToList(), 0);
            for (; place < reviews.Length; place++)
            {
                var (time, length) = (reviews[place], reviews[place] - future.Past.End);
                var came = future.TestUntil(time);
                var law = new Lazy<Forecaster>(() => Forecaster.Of(future.Past, whole.Law.Calibration), false);
                for (var i = 0; i < states.Length; i++)
                {
                    var own = BinomialDraw.Of(random, came, shares[i]);
                    states[i] = new(time, states[i].Found + own, backlogs[i]?.Invoke(length, own) ?? 0, law);
                }

                var later = tests.Select((test, i) => test(states[partOf[i]])).ToList();
                if (!later.Contains(false))
                {
                    break;
                }

                met = later;
            }

            for (var i = 0; i < met.Count; i++)
            {
                lastUnmet[i] += met[i] ? 0 : 1;
            }

            return place < reviews.Length ? place : -1;
        }
    }
}
