using ReleaseModels.Risk;

namespace ReleaseModels.Planning;

/// <summary>The part of the cost that is not random, split by how its terms move.</summary>
internal readonly record struct CertainCost(double Rising, double Field, double Failure)
{
    public double Total => Rising + Field + Failure;
}

/// <summary>A release time, with the cost's distribution there.</summary>
internal readonly struct RiskProbe
{
    public readonly Probe Probe;
    public readonly CertainCost Certain;
    public readonly CostDistribution Cost;

    /// <summary>False where Huang's formula makes the field faults negative.</summary>
    public readonly bool IsDefined;

    public RiskProbe(in CostModel model, double time)
    {
        var probe = model.Probe(time, out var moment);
        this = model.RandomTerms.At(model, probe, moment);
    }

    public RiskProbe(in Probe probe, in CertainCost certain, in CostDistribution cost, bool isDefined) =>
        (Probe, Certain, Cost, IsDefined) = (probe, certain, cost, isDefined);

    public double Time => Probe.Time;

    /// <summary>The slope in time of the mean of the cost's random part. It is known only with scenarios.</summary>
    public double RandomSlope { get; init; }
}
