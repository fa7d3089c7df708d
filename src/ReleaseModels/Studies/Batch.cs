using ReleaseModels.Planning;

namespace ReleaseModels.Studies;

/// <summary>
/// A range of points on its way through the three stages. It has one owner at a time, which runs a stage and hands it
/// on.
/// </summary>
internal sealed class Batch
{
    /// <summary>The values and results of this many points stay in the processor's nearest caches.</summary>
    private const int ShortChunk = 256;

    private readonly Study study;
    private readonly IndexRange range;
    private readonly BlockBuilder block;

    /// <summary>Null if only the search has work to do. That then takes one short stretch after another.</summary>
    private readonly Chunk? whole;

    private Batch(Study study, IndexRange range, CancellationToken stop)
    {
        (this.study, this.range, block) = (study, range, new(range, study.Columns.Length));
        var onlySearches = study.SharedBasis is not null && !study.AssessesRisk && !HasProfiles;
        whole = onlySearches ? null : new Chunk(study, range).Fit(stop);
    }

    private bool HasProfiles => study.Frame?.CoversAny(range) == true;

    /// <summary>All three stages at once.</summary>
    public static Block Solve(Study study, IndexRange range) =>
        Fit(study, range, default).Optimize(default).AssessRisk(default);

    public static Batch Fit(Study study, IndexRange range, CancellationToken stop) => new(study, range, stop);

    /// <summary>Each point as a plan; null where it is in error.</summary>
    public static Plan?[] Plans(Study study, IndexRange range)
    {
        var points = new Chunk(study, range).Fit(default).Optimize(default);
        return [.. Enumerable.Range(0, (int)range.Count).Select(points.PlanOf)];
    }

    public Batch Optimize(CancellationToken stop)
    {
        whole?.Optimize(stop);
        for (var start = range.Start; whole is null && start < range.End; start += ShortChunk)
        {
            new Chunk(study, new(start, Min(start + ShortChunk, range.End))).Fit(stop).Optimize(stop).MoveTo(block);
        }

        return this;
    }

    /// <summary>The last stage, after which the batch is spent.</summary>
    public Block AssessRisk(CancellationToken stop)
    {
        whole?.AssessRisk(stop);
        var profiles = HasProfiles ? whole!.Profiles(study.Frame!, stop) : [];
        whole?.MoveTo(block);
        return block.With(profiles);
    }
}
