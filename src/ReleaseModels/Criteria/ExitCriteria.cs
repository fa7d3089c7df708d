using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Keys;

namespace ReleaseModels.Criteria;

/// <summary>What must hold for a release to ship, and when it is to ship.</summary>
/// <param name="All">The criteria, each with a name of its own.</param>
/// <param name="Ship">The ship date, as a time; by default the end of the history.</param>
public sealed record ExitCriteria(ImmutableArray<Criterion> All, double? Ship = null)
{
    internal static readonly Key ShipKey = new("check.ship", Domain.Instant);

    /// <summary>The constants of the forecast.</summary>
    public Calibration Calibration { get; init; } = Calibration.Shipped;

    /// <inheritdoc/>
    public bool Equals(ExitCriteria? other) => other is not null && All.SequenceEqual(other.All) && Ship == other.Ship
        && Calibration.Constants.SequenceEqual(other.Calibration.Constants);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(All.Length, Ship);

    /// <summary>The ship date, once these are known to suit a history.</summary>
    internal double ShipOn(BugHistory history)
    {
        if (All.IsDefaultOrEmpty || All.DistinctBy(criterion => criterion.Name).Count() < All.Length)
        {
            throw new BadInputException(CriterionKeys.Table, "there is none, or two have one name", "Name each once.");
        }

        if (history.Bugs is null && All.FirstOrDefault(one => one.Tag is not null || one.NeedsClosings) is { } picky)
        {
            throw new BadInputException(
                $"{CriterionKeys.Table}.{picky.Name}",
                "it needs to know each bug, and the data has only counts",
                "Give a tracker's export, with a row for each bug.");
        }

        var ship = ShipKey.Checked(Ship ?? history.Failures.End);
        return ship >= history.Failures.End ? ship : throw new BadInputException(
            ShipKey.Name,
            "the ship date is before the end of the data",
            "Give the new ship date; or add --to, to see how things stood on an earlier day.");
    }
}
