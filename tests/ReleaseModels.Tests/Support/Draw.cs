using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Planning;

namespace ReleaseModels.Tests.Support;

/// <summary>Seeded random curves and plans, with times in a unit of <paramref name="unit"/>.</summary>
internal sealed class Draw(int seed, double unit = 1)
{
    private readonly Random random = new(seed);

    /// <summary>The seeds of a property test. PROPERTY_SCALE multiplies their number, for a longer hunt.</summary>
    public static IEnumerable<int> Seeds(int count) => Enumerable.Range(1, count * int.Parse(Environment.GetEnvironmentVariable("PROPERTY_SCALE") ?? "1"));

    public double Between(double low, double high) => low + (high - low) * random.NextDouble();

    public double Around(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    public bool Chance(double share) => random.NextDouble() < share;

    /// <summary>A curve of a family, drawn over the coordinates that a fit starts from, which does most of its growing by about time 30.</summary>
    public GrowthCurve Curve(CurveFamily family, double faults = 100)
    {
        var values = family.Parameters.Select(p => p.ValueAt(p.Starts[0] + Between(-1.2, 1.5), 30 * unit)).ToArray();
        values[0] = 1;
        var shape = family.Create(values);
        values[0] = faults / (double.IsFinite(shape.Total) ? 1 : shape.Mean(30 * unit));
        return family.Create(values);
    }

    public FailureProcess Process(double faults) => new(
        Curve(Catalogue.All[random.Next(Catalogue.All.Length)], faults),
        !Chance(0.25) ? null
            : Chance(0.5) ? EffortCurve.Weibull(Around(30, 200) * unit, Around(0.02, 0.2) / unit, Around(0.6, 3))
            : EffortCurve.GeneralizedLogistic(Around(30, 200) * unit, Around(2, 500), Around(0.05, 0.4) / unit, Around(0.5, 3)),
        Chance(0.25) ? new(Around(3, 80) * unit, Around(0.2, 5)) : null);

    public FixCost Fix(double mean) => Chance(0.4) ? FixCost.Each(mean) : FixCost.Timed(mean, 1, Chance(0.5) ? 2 + Around(0.01, 30) : null);

    /// <summary>A plan with any terms, and no limits but those on time.</summary>
    public Plan Plan()
    {
        var growth = Process(Around(3, 1000));
        var finite = double.IsFinite(growth.Curve.Total);
        var (exponent, perEffort) = (Chance(0.5) ? 1 : Around(0.4, 2), growth.Effort is not null && Chance(0.5));
        var (lateness, horizon) = (Chance(0.5) ? 1 : Around(0.5, 3), Between(finite ? 0 : 0.34, 1));
        List<CostTerm> costs = [new TestingCost(Around(1, 1000) / Math.Pow(unit, exponent), exponent, perEffort), new TestFixCost(Fix(Around(1, 300)))];
        costs.Add(new FieldFixCost(Fix(Around(30, 5000)), horizon is > 0.33 and < 0.7 ? Around(1, 100) * unit : null, horizon >= 0.7 ? Around(40, 400) * unit : null));
        costs.AddRange(Chance(0.3) ? [new SetupCost(Around(1, 1e5))] : []);
        costs.AddRange(Chance(0.4) ? [new FailureCost(Around(100, 1e5))] : []);
        costs.AddRange(!Chance(0.4) ? []
            : Chance(0.3) ? [new DelayCost(Around(1, 500), Around(3, 80) * unit, 1, Around(0.01, 0.3) / unit, Chance(0.5))]
            : [new DelayCost(Around(1, 500) / Math.Pow(unit, lateness), Around(3, 80) * unit, lateness, null, Chance(0.5))]);
        costs.AddRange(Chance(0.15) ? [new ToolsCost(Around(1, 30) * unit, Around(0.001, 0.1), 100, Around(1, 100) / Math.Pow(unit, lateness), lateness)] : []);
        var today = Around(2, 30) * unit;
        return new(growth, [.. costs])
        {
            Reliability = finite && Chance(0.2) ? Reliability.FoundFraction : Chance(0.5) ? Reliability.Operational(Around(0.02, 5) * unit) : Reliability.Testing(Around(0.02, 5) * unit),
            Observed = Chance(0.25) ? new FailureCounts([today], [(int)growth.Mean(today)]) : null,
            Goal = new() { Latest = horizon < 0.7 && Chance(0.3) ? Around(35, 300) * unit : null, Step = Chance(0.3) ? Around(0.3, 8) * unit : null },
        };
    }
}
