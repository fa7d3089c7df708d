using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Patching;
using ReleaseModels.Planning;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Summaries;

namespace ReleaseModels.Studies;

/// <summary>
/// A plan at many points, each with some of its numbers replaced. A point depends only on the study and its index, and
/// the study never changes, so threads may share it.
/// </summary>
public sealed class ReleaseStudy
{
    /// <summary>How many points are solved at a time.</summary>
    private const int AtOnce = 256;

    /// <summary>Checks a study of a release plan.</summary>
    /// <exception cref="BadInputException">
    /// The plan or the design is bad, or a varied key is one that the plan never uses.
    /// </exception>
    public ReleaseStudy(Plan plan, StudyDesign design)
        : this(Written(plan, design), plan.Observed, ModelCatalogue.Of(plan), design)
    {
    }

    /// <summary>Checks a study of a patching plan.</summary>
    /// <exception cref="BadInputException">The design is bad, or varies a key that the plan does not have.</exception>
    public ReleaseStudy(PatchingPlan plan, StudyDesign design)
        : this(Written(plan), null, ModelCatalogue.BuiltIn, design)
    {
    }

    private ReleaseStudy(PlanSettings written, FailureData? data, ModelCatalogue catalogue, StudyDesign design)
    {
        design.WriteTo(written);
        written.Add(ModelCatalogue.UsedKey, catalogue.Signatures.Any() ? catalogue.Signatures : null);
        Catalogue = catalogue;
        var history = data is null ? null : new History(data);
        (Definition, Study) = new StudyBinder(catalogue.Bind).Define(written.Settings, history, []);
    }

    /// <summary>How many points it has. With a tolerance it may need fewer.</summary>
    public long Count => Study.Design.Count;

    /// <summary>The study as plain data, which <see cref="Catalogue"/> binds again.</summary>
    internal StudyDefinition Definition { get; }

    internal ModelCatalogue Catalogue { get; }

    internal Study Study { get; }

    /// <summary>Solves one point. One that has no answer says why, and does not throw.</summary>
    /// <param name="index">From 0 up to, but not, <see cref="Count"/>.</param>
    public StudyPoint Solve(long index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
        return PointsOf(Batch.Solve(Study, new(index, index + 1))).Single();
    }

    /// <summary>Every point in order, solved a few at a time as they are asked for.</summary>
    public IEnumerable<StudyPoint> Points() => Blocks(default).SelectMany(PointsOf);

    /// <summary>Summarises the first points, or all. It stops reading them once a tolerance is met.</summary>
    /// <param name="points">This study's points in order, from index 0.</param>
    /// <exception cref="BadInputException">A point is out of order, or is another study's.</exception>
    public StudyOutcome Summarise(IEnumerable<StudyPoint> points)
    {
        var due = 0L;
        return Summarise(points.Select(point => point.IsOf(Study) && point.Index == due++
            ? point.Row
            : throw new BadInputException(
                $"point {point.Index}",
                point.IsOf(Study) ? $"it comes where point {due - 1} is due" : "another study solved it",
                "Give this study's points in the order of their indices, from 0.")));
    }

    /// <summary>Solves and summarises the whole study on this thread, in memory that does not grow with it.</summary>
    public StudyOutcome Run(CancellationToken stop = default) => Summarise(Blocks(stop));

    private static PlanSettings Written(PatchingPlan plan)
    {
        var written = new PlanSettings();
        written.Add(plan);
        return written;
    }

    private static PlanSettings Written(Plan plan, StudyDesign design)
    {
        PlanRules.CheckAsGiven(plan);
        var (calibration, refits) = (design.Calibration ?? Calibration.Shipped, design.Refits || design.IsBootstrap);
        var isCalibrated = plan.Growth.Curve is MixedCurve;
        if (plan.Observed is null && (refits || isCalibrated))
        {
            throw new BadInputException(
                nameof(plan.Observed), "the study learns from the failures so far", "Give them in the plan.");
        }

        if (isCalibrated && new Forecaster(plan.Observed!, calibration).Process.Curve != plan.Growth.Curve)
        {
            throw new BadInputException(
                nameof(plan.Growth),
                "it is not the calibrated forecast from the plan's observed failures",
                "Give the forecaster's data as Observed, and its calibration in the design.");
        }

        var written = new PlanSettings();
        written.Add(plan, refits, calibration);
        return written;
    }

    private IEnumerable<StudyPoint> PointsOf(Block block) => StudyPoint.AllOf(block, Study.Design, Study.Columns);

    private IEnumerable<Block> Blocks(CancellationToken stop)
    {
        for (var start = 0L; start < Count; start += AtOnce)
        {
            yield return Batch.Fit(Study, new(start, Min(start + AtOnce, Count)), stop).Optimize(stop).AssessRisk(stop);
        }
    }

    private StudyOutcome Summarise(IEnumerable<Block> blocks)
    {
        var summariser = new Summariser(Definition, Study);
        using var each = blocks.GetEnumerator();
        while (!summariser.IsComplete && each.MoveNext())
        {
            summariser.Add(each.Current);
        }

        return new(summariser.Summary());
    }
}
