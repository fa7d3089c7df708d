using ReleaseModels.Fitting;
using ReleaseModels.Planning;

namespace ReleaseModels.Advice;

/// <summary>A solved plan, with all that a person needs to judge the answer.</summary>
/// <param name="Basis">The data and the curve.</param>
/// <param name="Plan">The plan; null if no curve fits.</param>
/// <param name="Decision">The answer; null if no curve fits.</param>
internal sealed record PlanAnswer(GrowthBasis Basis, Plan? Plan, Decision? Decision)
{
    /// <summary>How many runner-up curves are compared.</summary>
    private const int MostRivals = 4;

    /// <summary>Whether the time was given, and not searched for.</summary>
    public bool IsJudged { get; init; }

    public ImmutableArray<Warning> Warnings { get; init; } = [];

    /// <summary>Every curve's free fit to the data, best first; empty if nothing was fitted.</summary>
    public ImmutableArray<GrowthFit> Ranking { get; init; } = [];

    /// <summary>The runner-up curves, and what each would decide (Kim's comparison).</summary>
    public ImmutableArray<Rival> Rivals { get; init; } = [];

    public LimitPrices? Prices { get; init; }

    public ToolsVerdict? Tools { get; init; }

    public Outlook? Outlook => (Decision as Decision.Release)?.Outlook;

    /// <summary>Whether the data is too thin, or shows too little growth, for any date to be trusted.</summary>
    public bool IsDoubtful => Warnings.Any(FitWarnings.Undermines);

    /// <summary>Explains the one point of a plan, as the pipeline solved it; or judges the time <paramref name="at"/> on its curve.</summary>
    /// <exception cref="BadInputException">The plan has no best time, or <paramref name="at"/> is not a possible one.</exception>
    public static PlanAnswer Of(ReleaseSolver solver, GrowthBasis basis, Verdict verdict, double time, double? at)
    {
        var ranking = solver.Growth.IsFitted ? solver.Growth.Rank(basis) : [];
        if (basis.Process is null)
        {
            return new(basis, null, null) { Ranking = ranking, Warnings = solver.Warnings };
        }

        var plan = solver.PlanOf(basis, []);
        var decision = at is { } given ? new Decision.Release(Planner.Evaluate(plan, given), null)
            : verdict.Status == PointStatus.Ok ? Planner.Explain(plan, time)
            : verdict.Status == PointStatus.Infeasible ? Planner.Decide(plan)
            : throw solver.Refuse(verdict.Message!);
        var answer = new PlanAnswer(basis, plan, decision) { IsJudged = at is not null, Ranking = ranking };
        var rivals = ranking.Where(fit => fit.Model != basis.Fit!.Model && GrowthFitter.CanServe(fit, solver.Growth.NeedsTotal)).Take(MostRivals);
        return answer with
        {
            Warnings = [.. solver.Warnings, .. PlanWarnings.Of(answer)],
            Rivals = [.. rivals.Select(fit => new Rival(fit, Planner.Best(plan with { Growth = fit.Process! })))],
            Prices = at is null && answer.Outlook is { } chosen ? LimitPrices.Of(plan, chosen) : null,
            Tools = at is null && answer.Outlook is { } best ? ToolsVerdict.Of(plan, best) : null,
        };
    }
}

/// <summary>Another curve that fits the data, and the best release if it is the right one. That is null if it allows none.</summary>
internal sealed record Rival(GrowthFit Fit, Outlook? Best);
