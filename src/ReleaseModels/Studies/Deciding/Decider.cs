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
    private readonly int results, cost;
    private readonly ProfileRow row;
    private readonly PartSums profiles, ownCosts = new(2);
    private readonly PartialValueOfInformation[] keys;
    private double[] points = [];

    /// <param name="frame">The dates and the goal.</param>
    /// <param name="design">The points.</param>
    /// <param name="columns">The results, which come before the profile in a block.</param>
    public Decider(DecisionFrame frame, SampledDesign design, ImmutableArray<string> columns)
    {
        (this.frame, this.design) = (frame, design);
        (results, cost) = (columns.Length, Results.ExpectedCost.PlaceIn(columns));
        row = new(frame, new double[ProfileRow.WidthOf(frame)]);
        profiles = new(row.All.Length);
        var inputs = design.Factors.Zip(design.Inputs.Draws);
        keys = [.. inputs.Select(key => new PartialValueOfInformation(frame, key.First, key.Second))];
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

        points = points.Length < block.Count * keys.Length ? new double[block.Count * keys.Length] : points;
        design.Fill(block.Start, block.Count, points);
        for (var i = 0; i < block.Count; i++)
        {
            if (block.Statuses[i] == PointStatus.Error || !frame.Covers(block.Start + i))
            {
                continue;
            }

            var part = design.PartOf(block.Start + i);
            Read(block, i);
            profiles.Add(part, row.All);
            for (var key = 0; key < keys.Length; key++)
            {
                keys[key].Add(points[(i * keys.Length) + key], part, row.All);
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
        var decision = new DecisionEstimator(frame, design, profiles, useEveryPoint ? ownCosts : null).Decide(keys);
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

    private void Read(Block block, int i)
    {
        var curves = row.Curves;
        for (var place = 0; place < curves.Length; place++)
        {
            curves[place] = block.ValueAt(i, results + place) is var value && value < Ruinous ? value : Ruinous;
        }

        row.Complete(ownCost: block.ValueAt(i, results + frame.CurvesWidth));
    }
}
