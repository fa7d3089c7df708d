using ReleaseModels.Advice;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Planning;
using ReleaseModels.Tests.Support;
using static ReleaseModels.Tests.Forecasting.ForecasterTests;

namespace ReleaseModels.Tests.Advice;

/// <summary>
/// The verdict keeps its word, on bursty histories of every size. Testing is priced where the verdict is about to
/// turn, since a price far from that would hide any fault.
/// </summary>
public class VerdictPromiseTests
{
    private static IEnumerable<Random> Seeds => Draw.Seeds(300).Select(seed => new Random(seed));

    [Fact]
    public void A_quiet_interval_never_makes_the_verdict_more_cautious() => AssertNeverMoreCautious(random =>
    {
        var counts = AnyCounts(random);
        return (Daily(counts), Daily(counts).ObservedUntil(counts.Length + (random.Next(2) == 0 ? 1 : 0.1)));
    });

    [Fact]
    public void Nor_does_quiet_time_after_failure_times() => AssertNeverMoreCautious(random =>
    {
        var counts = AnyCounts(random);
        var times = counts
            .SelectMany((count, day) => Enumerable.Repeat(day, count).Select(at => at + random.NextDouble()));
        var data = new FailureTimes([.. times.Order()], counts.Length);
        return (data, data.ObservedUntil(data.End + random.NextDouble()));
    });

    [Fact]
    public void Nor_does_one_failure_fewer_in_the_latest_tenth() => AssertNeverMoreCautious(random =>
    {
        var fewer = AnyCounts(random);
        int[] more = [.. fewer];
        more[^random.Next(1, more.Length / 10 + 1)]++;
        return (Daily(more), Daily(fewer));
    });

    [Fact]
    public void The_count_to_look_for_holds_wherever_the_failures_fall()
    {
        var promises = 0;
        foreach (var random in Seeds)
        {
            var counts = AnyCounts(random);
            var law = new Forecaster(Daily(counts));
            var plan = PlanNearTheTurn(law, random, 0.5 + random.NextDouble()) with { Goal = new() { Step = 1 } };
            if (Review.Of(law, plan).Next is not { MostFailures: { } most, Time: var time })
            {
                continue;
            }

            promises += most > 0 ? 1 : 0;
            for (var trial = 0; trial < 8; trial++)
            {
                var later = new int[(int)time - counts.Length];
                var (came, from) = (trial < 5 ? most : random.NextInt64(most + 1), random.Next(later.Length));
                for (var i = 0; i < came; i++)
                {
                    later[trial == 0 ? 0 : trial == 1 ? from : random.Next(from, later.Length)]++;
                }

                Assert.Equal(Verdict.ReleaseNow, Review.Of(new(Daily([.. counts, .. later])), plan).Verdict);
            }
        }

        Assert.True(promises > 50);
    }

    private static void AssertNeverMoreCautious(Func<Random, (FailureData Worse, FailureData Better)> draw)
    {
        var seen = new HashSet<Verdict>();
        foreach (var random in Seeds)
        {
            var (worse, better) = draw(random);
            var plan = PlanNearTheTurn(new(worse), random, 1.0001);
            var (before, after) = (Review.Of(new(worse), plan).Verdict, Review.Of(new(better), plan).Verdict);
            Assert.True(after <= before, $"{before} became {after}: {string.Join(' ', worse.Cumulative())}");
            seen.Add(before);
        }

        Assert.Superset(new HashSet<Verdict> { Verdict.ReleaseNow, Verdict.TooEarly }, seen);
    }

    /// <summary>Testing costs a multiple of what its next moment saves, under a warranty or a life cycle.</summary>
    private static Plan PlanNearTheTurn(Forecaster law, Random random, double multiple)
    {
        var (today, span) = (law.Data.End, law.Data.End * (0.3 + 2 * random.NextDouble()));
        var field = random.Next(2) == 0
            ? new FieldFixCost(FixCost.Each(1), Warranty: span)
            : new FieldFixCost(FixCost.Each(1), LifeCycle: today + 2 + span);
        var saving = -new CostModel(new(law.Process, [field]) { Observed = law.Data }).Probe(today).Slope;
        return new(law.Process, [new TestingCost(multiple * saving), field]);
    }

    private static int[] AnyCounts(Random random)
    {
        var counts = new int[random.Next(10, 120)];
        var (size, fall) = (Math.Exp(3 + 4 * random.NextDouble()) / counts.Length, 5 * random.NextDouble());
        var (bursts, quiet) = (1.5 * random.NextDouble(), random.Next(3) == 0 ? random.Next(counts.Length * 2 / 3) : 0);
        for (var i = 0; i < counts.Length - quiet; i++)
        {
            var noise = bursts * MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
            var mean = size * (1 + fall) * Math.Exp(noise - fall * i / counts.Length);
            counts[i] = MathNet.Numerics.Distributions.Poisson.Sample(random, mean);
        }

        return counts;
    }
}
