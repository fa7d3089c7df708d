using MathNet.Numerics.Distributions;
using ReleaseModels.Data;
using ReleaseModels.Numerics;

namespace ReleaseModels.Forecasting;

/// <summary>The bugs that will be open: today's close at their pace, while new ones come and close in turn.</summary>
internal sealed class Backlog(IReadOnlyList<Bug> bugs, double today, ClosingPace pace)
{
    private readonly List<(long Count, double Age)> cohorts = pace.Cohorts(bugs, today);

    public long Open => cohorts.Sum(cohort => cohort.Count);

    /// <summary>Draws of the count at a later time, in order, and its exact mean.</summary>
    public (long[] Draws, double Mean) At(double time, Forecaster law, Share share, int count)
    {
        var old = cohorts.ConvertAll(one => (one.Count, Hazard: pace.Hazard(one.Age, one.Age + time - today)));
        var arrivals = pace.AgesUpTo(time - today)
            .Select(band => (
                Means: law.Count(time - band.Oldest, time - band.Youngest),
                Hazard: pace.Hazard(0, (band.Youngest + band.Oldest) / 2)))
            .ToList();
        var ages = bugs.Where(bug => bug.IsOpenAt(today)).Select(bug => today - bug.Found);
        var mean = ages.Sum(age => pace.MeanSurvival(pace.Hazard(age, age + time - today)))
            + share.Mean * pace.StaysOpen * arrivals.Sum(one => one.Means.Mean * pace.MeanSurvival(one.Hazard));
        var (random, draws) = (new Random(1), new long[count]);
        for (var i = 0; i < count; i++)
        {
            var (factor, scenario, lasting) = (pace.DrawFactor(random), LawForm.ScenarioAt((i + 0.5) / count), 0.0);
            foreach (var (open, hazard) in old)
            {
                draws[i] += BinomialDraw.Of(random, open, Exp(-factor * hazard));
            }

            foreach (var (means, hazard) in arrivals)
            {
                lasting += means.Means[scenario] * Exp(-factor * hazard);
            }

            var burst = Gamma.Sample(random, SimulatedFuture.BurstShape, SimulatedFuture.BurstShape);
            var added = Min(int.MaxValue / 2, lasting * burst * share.Draw(random) * pace.StaysOpen);
            draws[i] += added > 0 ? Poisson.Sample(random, added) : 0;
        }

        Array.Sort(draws);
        return (draws, mean);
    }

    /// <summary>One future of the count. Each call passes some time, in which some bugs were found.</summary>
    public Func<double, long, long> Future(Random random)
    {
        var (open, factor) = (cohorts.ToList(), pace.DrawFactor(random));
        return (length, found) =>
        {
            for (var i = 0; i < open.Count; i++)
            {
                var (count, age) = open[i];
                open[i] = (BinomialDraw.Of(random, count, Survival(age, age + length)), age + length);
            }

            if (found > 0)
            {
                var lasting = pace.AgesUpTo(length).Sum(
                    ages => (ages.Oldest - ages.Youngest) / length * Survival(0, (ages.Youngest + ages.Oldest) / 2));
                open.Add((BinomialDraw.Of(random, found, Min(1, pace.StaysOpen * lasting)), length / 2));
            }

            open.RemoveAll(cohort => cohort.Count == 0);
            return open.Sum(cohort => cohort.Count);
        };

        double Survival(double from, double to) => Exp(-factor * pace.Hazard(from, to));
    }
}
