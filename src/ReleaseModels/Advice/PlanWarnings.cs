using ReleaseModels.Fitting;
using ReleaseModels.Planning;
using ReleaseModels.Solving;

namespace ReleaseModels.Advice;

/// <summary>The reasons to doubt a plan's answer, beyond those of its fit.</summary>
internal static class PlanWarnings
{
    public static IEnumerable<Warning> Of(PlanAnswer answer) =>
        ReleaseWarnings.Of(answer.Basis, answer.Plan!, answer.Decision as Decision.Release, answer.IsJudged);

    public static Warning EffortBoundary(EffortFit effort) => FitWarnings.EffortBoundary(effort);
}
