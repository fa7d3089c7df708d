using ReleaseModels.Studies.Designs;
using ReleaseModels.Studies.Summaries;

namespace ReleaseModels.Studies.Deciding;

/// <summary>
/// What knowing several keys together would save. All that they can tell a team is which date to pick, so they are
/// reduced to one number, the date that they predict, and that is valued as one key is. A flaw in the prediction costs
/// only its square, since a cost is level at its least. The first points train the predictor, and are kept until then.
/// </summary>
/// <param name="frame">The dates and the goal.</param>
/// <param name="design">The points.</param>
/// <param name="keys">The places of the group's keys.</param>
internal sealed class GroupValueOfInformation(DecisionFrame frame, SampledDesign design, ImmutableArray<int> keys)
{
    /// <summary>Each term of a predictor then loses under a thousandth of what the other keys are worth.</summary>
    private const int TrainingDraws = 2048;

    private readonly List<(TrainingPoint Point, double[] Row)> waiting = [];
    private Valuation[]? trained;

    /// <summary>Takes a point's values, its own best time, and its weight and curves.</summary>
    public void Add(ReadOnlySpan<double> values, int part, double time, ReadOnlySpan<double> row)
    {
        foreach (var (predictor, value) in trained ?? [])
        {
            value.Add(predictor.Predict(values, part), part, row);
        }

        if (trained is null)
        {
            waiting.Add((new([.. values], part, time), [.. row[..(1 + frame.CurvesWidth)]]));
            trained = design.DrawsIn(waiting.Count) < TrainingDraws ? null : Train();
            waiting.RemoveAll(_ => trained is not null);
        }
    }

    /// <summary>A predictor can only lose, so the interval reaches as far up as a rougher one falls short.</summary>
    public Estimate Worth(double[] decided, int[] parts, double draws)
    {
        var worths = Array.ConvertAll(trained ?? Train(), each => each.Value.Worth(decided, parts, draws));
        var (fine, rough) = (worths[0], worths[1]);
        var best = fine.Value >= rough.Value ? fine : rough;
        return best with { High = Max(fine.High, rough.High) + Abs(fine.Value - rough.Value) };
    }

    private Valuation[] Train() => [Train(isRough: false), Train(isRough: true)];

    private Valuation Train(bool isRough)
    {
        var predictor = new DatePredictor(keys, waiting.ConvertAll(each => each.Point), isRough);
        var dates = waiting.ConvertAll(each => predictor.Predict(each.Point.Values, each.Point.Part));
        var sorted = dates.Order().ToArray();
        var movesAKink = keys.Any(key => PartialValueOfInformation.IsKink(design.Factors[key].Key));
        var value = new PartialValueOfInformation(frame, share => sorted[(int)(share * sorted.Length)], movesAKink);
        foreach (var (date, (point, row)) in dates.Zip(waiting))
        {
            value.Add(date, point.Part, row);
        }

        return new(predictor, value);
    }

    private sealed record Valuation(DatePredictor Predictor, PartialValueOfInformation Value);
}

/// <summary>Keys that share a <c>group</c>, by their places, and what they are worth together.</summary>
internal sealed record KeyGroup(string Name, ImmutableArray<int> Keys, GroupValueOfInformation Value);
