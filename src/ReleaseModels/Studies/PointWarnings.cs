using ReleaseModels.Confidence;
using ReleaseModels.Planning;
using ReleaseModels.Solving;

namespace ReleaseModels.Studies;

/// <summary>
/// Carries into a study what <c>plan</c> would warn of at its points. A row has no room for warnings, so some points
/// from all through the design are solved beforehand.
/// </summary>
internal static class PointWarnings
{
    /// <summary>This many show, 19 times in 20, a warning that holds at one point in 40.</summary>
    private const int MostTried = 128;

    /// <param name="study">The study.</param>
    /// <param name="baseline">The plan as it stands, if the design measures its points from that.</param>
    public static IEnumerable<Warning> Of(Study study, PointSolver? baseline)
    {
        var count = (int)Min(study.Design.Count, MostTried);
        var indices = Enumerable.Range(0, count).Select(i => i * (study.Design.Count - 1) / Max(1, count - 1));
        var found = indices.SelectMany(index => At(study, index).Select(warning => (Index: index, Warning: warning)));
        var tried = count < study.Design.Count ? " tried" : "";
        var ofPoints = found.GroupBy(point => point.Warning.Code).Select(points =>
        {
            var (first, warning) = points.First();
            var share = $"At {Figure.Of(points.Count())} of {Figure.Of(count)} points{tried}, such as point {first}";
            return points.Count(point => point.Warning == warning) == count
                ? warning
                : warning with { Message = $"{share}: {warning.Message}" };
        });
        var ofBaseline = (baseline is null ? [] : At(Study.OfOnePoint(baseline), 0))
            .Select(warning => warning with { Message = $"In the plan as it stands: {warning.Message}" });
        return [.. OfCovariates(study), .. ofPoints.Concat(ofBaseline).DistinctBy(warning => warning.Code)];
    }

    private static IEnumerable<Warning> At(Study study, long index)
    {
        var point = new Chunk(study, new(index, index + 1)).Fit(default).Optimize(default);
        if (point.PlanOf(0) is not { } plan)
        {
            return [];
        }

        var model = new CostModel(plan);
        var search = new GoalSearch(in model).Run();
        var outlook = search.Ending == SearchEnding.Found ? Planner.Outlook(model, search.Value, false) : null;
        var release = outlook is null ? null : new Decision.Release(outlook, search.Limit);
        return ReleaseWarnings.Of((GrowthBasis)point.BasisOf(0), plan, release, isJudged: false);
    }

    private static IEnumerable<Warning> OfCovariates(Study study) =>
        study.Variants.SelectMany(variant =>
            variant.Solver is ReleaseSolver { OwnBasis.Covariates: { Fit: { } fit } own }
                ? CovariateWarnings.Of(fit, CovariateIntervals.Of(fit, ConfidenceLevel.OfEstimates), own.Ranking)
                : []);
}
