using ReleaseModels.Solving;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Summaries;

/// <summary>
/// One point of a listed design. <paramref name="S"/> and <paramref name="Q"/> are Yang's relative changes of the best
/// time and of its cost.
/// </summary>
internal sealed record Change(
    long Index,
    ImmutableArray<Varied> Values,
    PointStatus Status,
    double ReleaseTime,
    double ExpectedCost,
    double S,
    double Q);

/// <summary>
/// A key's value at a point, as text and, if it is one, as a number. <paramref name="Fraction"/> is its relative change
/// from the plan's own.
/// </summary>
internal sealed record Varied(string Key, string Label, double Number, double Fraction);

/// <summary>Keeps the first points of a listed design, each beside the plan as it stands.</summary>
internal sealed class ChangeList(StudyDefinition definition, ListedDesign design)
{
    /// <summary>The rest of a longer list is in the export.</summary>
    private const int Most = 1000;

    private readonly List<Change> changes = [];
    private readonly int ofTime = Results.ReleaseTime.PlaceIn(definition.Columns);
    private readonly int ofCost = Results.ExpectedCost.PlaceIn(definition.Columns);

    public ImmutableArray<Change> All => [.. changes];

    public void Add(Block block)
    {
        for (var row = 0; row < block.Count && changes.Count < Most; row++)
        {
            changes.Add(ChangeAt(block, row));
        }
    }

    private static double Relative(double value, double own) => own == 0 ? double.NaN : (value - own) / Abs(own);

    private Change ChangeAt(Block block, int row)
    {
        var (index, time, cost) = (block.Start + row, block.ValueAt(row, ofTime), block.ValueAt(row, ofCost));
        ImmutableArray<Varied> values = [.. design.Factors.Zip(design.Point(index), VariedOf)];
        var moved = design is OneAtATime each ? [values[each.Moved(index).Factor]] : values;
        var (s, q) = (Relative(time, definition.OwnResult(ofTime)), Relative(cost, definition.OwnResult(ofCost)));
        return new(index, moved, block.Statuses[row], time, cost, s, q);
    }

    private Varied VariedOf(Factor factor, double value)
    {
        var own = definition.OwnValues.GetValueOrDefault(factor.Key, double.NaN);
        return new(factor.Key, factor.Label(value), factor.IsNumber ? value : double.NaN, Relative(value, own));
    }
}
