using ReleaseModels.Fitting;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Deciding;

/// <summary>Folds the points' profiles, in the order of their indices, into the sums that a decision needs.</summary>
internal sealed class Decider
{
    /// <summary>How many dates a piece of a curve passes through; and how many in the check on that.</summary>
    public const int FineOrder = 6, RoughOrder = 4;

    /// <summary>A cost that has overflowed counts as this, whose fourth power can still be added up.</summary>
    private const double Ruinous = 1e70;

    private readonly DecisionFrame frame;
    private readonly SampledDesign design;
    private readonly int results, time, cost;
    private readonly ProfileRow row;
    private readonly PartSums profiles, ownCosts = new(2);
    private readonly PartialValueOfInformation[] keys;
    private readonly KeyGroup[] groups;
    private readonly Lazy<Study> study;
    private double[] points = [];

    /// <param name="definition">A study that decides.</param>
    /// <param name="design">Its points.</param>
    /// <param name="bind">Gives its solvers, which are needed only for points that were stored with no profile.</param>
    public Decider(StudyDefinition definition, SampledDesign design, Func<Study> bind)
    {
        (frame, this.design, study) = (definition.Frame()!, design, new(bind));
        var columns = definition.Columns;
        (results, time, cost) =
            (columns.Length, Results.ReleaseTime.PlaceIn(columns), Results.ExpectedCost.PlaceIn(columns));
        row = new(frame, new double[ProfileRow.WidthOf(frame)]);
        profiles = new(row.All.Length);
        var inputs = design.Factors.Zip(design.Inputs.Draws);
        keys = [.. inputs.Select(key => PartialValueOfInformation.Of(frame, key.First, key.Second))];
        var section = definition.Section();
        groups =
        [
            .. from key in section.Variations.Index()
               group key.Index by section.ValuedGroupOf(key.Item) into named
               where named.Key is not null
               select new KeyGroup(named.Key, [.. named], new(frame, design, [.. named])),
        ];
    }

    public void Add(Block block)
    {
        if (!frame.CoversAll(design.Count))
        {
            AddOwnCosts(block);
        }

        if (!frame.CoversAny(block.Range))
        {
            return;
        }

        // A block from before the study was asked to decide is priced now.
        var first = block.Columns.Length > results ? results : 0;
        var priced = first > 0 ? block : new Chunk(study.Value, block.Range).Profiles(frame, block, cost);
        points = points.Length < block.Count * keys.Length ? new double[block.Count * keys.Length] : points;
        design.Fill(block.Start, block.Count, points);
        for (var i = 0; i < block.Count; i++)
        {
            if (priced.Statuses[i] == PointStatus.Error || !frame.Covers(block.Start + i))
            {
                continue;
            }

            var part = design.PartOf(block.Start + i);
            Read(priced, i, first);
            profiles.Add(part, row.All);
            for (var key = 0; key < keys.Length; key++)
            {
                keys[key].Add(points[(i * keys.Length) + key], part, row.All);
            }

            foreach (var group in groups)
            {
                group.Value.Add(points.AsSpan(i * keys.Length, keys.Length), part, block.ValueAt(i, time), row.All);
            }
        }
    }

    /// <summary>Null until some point has a profile.</summary>
    /// <param name="allHaveAnAnswer">Whether no point so far is infeasible.</param>
    /// <param name="doubts">The plan's warnings.</param>
    public StudyDecision? Decide(bool allHaveAnAnswer, ImmutableArray<Warning> doubts)
    {
        if (EarlyVerdict.IsIn(doubts))
        {
            return DecisionWords.TooEarly;
        }

        var useEveryPoint = allHaveAnAnswer && !frame.CoversAll(design.Count);
        var estimator = new DecisionEstimator(frame, design, profiles, useEveryPoint ? ownCosts : null);
        var decision = estimator.Decide(keys, groups);
        return decision is null ? null : decision with { IsDoubtful = doubts.Any(FitWarnings.Undermines) };
    }

    private void AddOwnCosts(Block block)
    {
        for (var i = 0; i < block.Count; i++)
        {
            if (block.Statuses[i] == PointStatus.Ok)
            {
                ownCosts.Add(design.PartOf(block.Start + i), [1, block.ValueAt(i, cost)]);
            }
        }
    }

    private void Read(Block block, int i, int first)
    {
        var curves = row.Curves;
        for (var place = 0; place < curves.Length; place++)
        {
            curves[place] = block.ValueAt(i, first + place) is var value && value < Ruinous ? value : Ruinous;
        }

        row.Complete(ownCost: block.ValueAt(i, first + frame.CurvesWidth));
    }
}
