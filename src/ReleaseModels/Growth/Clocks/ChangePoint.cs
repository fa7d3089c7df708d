using ReleaseModels.Keys;

namespace ReleaseModels.Growth;

/// <summary>Huang's change-point: from a given time on, testing finds faults faster or more slowly.</summary>
/// <param name="At">When it changes.</param>
/// <param name="Factor">How many times as fast the clock then runs.</param>
public sealed record ChangePoint(double At, double Factor)
{
    internal static readonly Key AtKey = new("growth.change.at", Domain.Instant);
    internal static readonly Key FactorKey = new("growth.change.factor", Domain.AboveZero);

    /// <summary>When it changes.</summary>
    public double At { get; init => field = AtKey.Checked(value); } = AtKey.Checked(At);

    /// <summary>How many times as fast the clock then runs.</summary>
    public double Factor { get; init => field = FactorKey.Checked(value); } = FactorKey.Checked(Factor);
}
