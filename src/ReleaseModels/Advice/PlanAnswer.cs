using ReleaseModels.Confidence;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Forecasting;
using ReleaseModels.Planning;
using ReleaseModels.Solving;

namespace ReleaseModels.Advice;

/// <summary>The bugs that are open today, and those of them that are severe.</summary>
internal sealed record OpenBugs(int All, int Severe)
{
    public const string Code = "open-bugs";
}

/// <summary>A solved plan, with all that a person needs to judge the answer.</summary>
/// <param name="Basis">The data, and the curve or the calibrated law.</param>
/// <param name="Plan">The plan; null if no curve fits.</param>
/// <param name="Decision">The answer; null if no curve fits.</param>
internal sealed record PlanAnswer(GrowthBasis Basis, Plan? Plan, Decision? Decision)
{
    /// <summary>How many runner-up curves are compared, beside any more that fit as well as the best.</summary>
    private const int MostRivals = 4;

    /// <summary>Whether the time was given, and not searched for.</summary>
    public bool IsJudged { get; init; }

    public ImmutableArray<Warning> Warnings { get; init; } = [];

    /// <summary>The level that the user asked for, in place of each interval's usual one.</summary>
    public ConfidenceLevel? Asked { get; private init; }

    /// <summary>That of the ranges on dates, costs and counts.</summary>
    public ConfidenceLevel Level => Asked ?? ConfidenceLevel.OfRanges;

    /// <summary>The runner-up curves, and what each would decide (Kim's comparison).</summary>
    public ImmutableArray<Rival> Rivals { get; init; } = [];

    /// <summary>How sure the answer is; null unless it was learned from data and is a release.</summary>
    public DateRange? Range { get; init; }

    /// <summary>The verdict, whatever time is judged. Null unless the plan uses the calibrated law.</summary>
    public Review? Review { get; init; }

    /// <summary>When that verdict is likely to be "release now".</summary>
    public Readiness? Ready { get; init; }

    /// <summary>The allowed times round the best one that cost nearly the same, under that law.</summary>
    public Interval? Window { get; init; }

    /// <summary>What that law expects of the release, if there is one.</summary>
    public Expectations? Expectations { get; init; }

    /// <summary>The law's failures from today to the release, and to the end of the warranty or life cycle.</summary>
    public ImmutableArray<Forecast> Forecasts { get; init; } = [];

    /// <summary>The effects, and where the next effort should go; null unless the plan is on covariates.</summary>
    public CovariateAnswer? Covariates { get; init; }

    /// <summary>Null unless the data says which bugs are open.</summary>
    public OpenBugs? Open { get; private init; }

    public LimitPrices? Prices { get; init; }

    public ToolsVerdict? Tools { get; init; }

    public Outlook? Outlook => (Decision as Decision.Release)?.Outlook;

    public bool HasCosts => Plan is { Costs.IsEmpty: false };

    /// <summary>Whether its figures are estimates from data, and not the exact ones of a given curve.</summary>
    public bool IsEstimated => Basis is { Law: not null } or { Fit: not null } or { Covariates: not null };

    /// <summary>
    /// What each term has cost by today, whenever the release is. Empty unless the plan starts today.
    /// </summary>
    public IReadOnlyDictionary<string, double> Spent => Plan?.Observed is { End: var today } && Outlook is not null
        ? Plan.Costs.Where(term => term is not (FieldFixCost or FailureCost or ToolsCost))
            .ToDictionary(term =>
                term.Name, term => Planner.Outlook(new(Plan), today, withRisk: false).CostTerms[term.Name])
        : [];

    /// <summary>The upper end of the whole cost's range; null if the cost is certain.</summary>
    public double? Budget => IsWithheld || Outlook is null ? null
        : (Expectations is null ? Expectations.CostOf(new(Plan!), Outlook, Level) : Expectations.Cost)?.High;

    /// <summary>Whether the data is too thin, or shows too little growth, for any date to be trusted.</summary>
    public bool IsDoubtful => Warnings.Any(FitWarnings.Undermines);

    /// <summary>Whether the decision is only provisional, so that people are not shown its date.</summary>
    public bool IsWithheld => Review?.Verdict == Verdict.TooEarly && !IsJudged;

    /// <summary>The same, with a warning if the answer is to release now and that would leave severe bugs.</summary>
    public PlanAnswer WithOpen(OpenBugs open)
    {
        var isNow = Review is { } review
            ? review.Verdict == Verdict.ReleaseNow
            : Outlook is { } outlook && Review.IsToday(outlook.Time, Basis.Data!.End);
        var warning = new Warning(
            OpenBugs.Code,
            $"Severe bugs still open: {Figure.Of(open.Severe)}. The costs count only bugs that are yet to be found. "
            + "`release-actors check` judges the open ones against your exit criteria.");
        return this with { Open = open, Warnings = isNow && open.Severe > 0 ? Warnings.Add(warning) : Warnings };
    }

    public bool WarnsOf(string code) => Warnings.Any(warning => warning.Code == code);

    /// <summary>Explains a plan's one point, as the pipeline solved it; or judges a given time.</summary>
    /// <exception cref="BadInputException">The plan has no best time, or the given one is not possible.</exception>
    public static PlanAnswer Of(
        ReleaseSolver solver,
        GrowthBasis basis,
        PointOutcome outcome,
        double? at,
        Timeline? timeline,
        ConfidenceLevel? asked)
    {
        var explained = basis.Covariates is null
            ? null
            : CovariateAnswer.Of(basis.Covariates, asked ?? ConfidenceLevel.OfEstimates);
        if (basis.Process is null)
        {
            return new(basis, null, null) { Warnings = solver.Warnings, Covariates = explained };
        }

        var plan = solver.PlanOf(basis, []);
        var decision = at is { } given ? new Decision.Release(Planner.Evaluate(plan, given), null)
            : outcome.Status != PointStatus.Error ? Searched()
            : throw solver.Refuse(outcome.Message!);
        var answer = new PlanAnswer(basis, plan, decision)
        {
            IsJudged = at is not null,
            Covariates = explained,
            Asked = asked,
        };
        answer = basis.Law is { } law ? answer.WithVerdict(law, at is null ? decision : Searched(), timeline)
            : basis.Fit is not null ? answer.WithRivals(solver.Growth.NeedsTotal)
            : basis.Covariates is { } covariates ? answer.WithHazards(covariates)
            : answer;
        var ofRelease = ReleaseWarnings.Of(basis, plan, decision as Decision.Release, answer.IsJudged);
        var best = at is null && !answer.IsWithheld ? answer.Outlook : null;
        return answer with
        {
            Warnings = [.. solver.Warnings, .. ofRelease, .. answer.Covariates?.Doubts() ?? []],
            Prices = best is null ? null : LimitPrices.Of(plan, best),
            Tools = best is null ? null : ToolsVerdict.Of(plan, best),
        };

        Decision Searched() => outcome.Status == PointStatus.Error
            ? new Decision.Unending(outcome.Message!)
            : Planner.Explain(plan, outcome.Search);
    }

    private PlanAnswer WithVerdict(Forecaster law, Decision searched, Timeline? timeline)
    {
        var gap = ReviewSchedule.UsualGap(law.Data, timeline);
        var review = Review.Of(law, Plan!, searched, gap);
        return this with
        {
            Review = review,
            Ready = review.Readiness(law, Plan!, gap),
            Window = IsJudged ? null : CostWindow.Of(Plan!, searched),
            Expectations = Outlook is null ? null : Expectations.Of(law, Plan!, Outlook, Level),
            Range = Outlook is null ? null : ScenarioRange.Of(law, Plan!, Outlook, !IsJudged, Level),
            Forecasts = ForecastsBy(law),
        };
    }

    private PlanAnswer WithHazards(CovariateBasis own)
    {
        var fits = own.Ranking.Where(fit => fit == own.Fit || fit.Status == FitStatus.Ok).ToList();
        var range = Outlook is null ? null : DateRange.Of(Plan!, Outlook, !IsJudged, fits, own.Planned, Level);
        return this with { Range = range };
    }

    private PlanAnswer WithRivals(bool needsTotal)
    {
        var (plan, data) = (Plan!, Basis.Data!);
        var (own, ranking) = Comparison.Of(Basis);
        var others = ranking.Where(fit => fit.Model != own.Model && GrowthFitter.CanServe(fit, needsTotal)).ToList();
        var tie = others.Select(fit => fit.Aic).Append(own.Aic).Min() + AkaikeWeights.Tie;
        var compared = others.Where((fit, place) => place < MostRivals || fit.Aic <= tie);
        return this with
        {
            Rivals = [.. compared.Select(fit => Rival.Of(plan, Outlook, fit, fit.Aic - own.Aic))],
            Range = Outlook is null ? null : DateRange.Of(plan, Outlook, !IsJudged, data, own, others, Level),
            Forecasts = ForecastsBy(new Forecaster(data)),
        };
    }

    /// <summary>Where the plan names no time ahead, the forecast looks as far on as the data is long.</summary>
    private ImmutableArray<Forecast> ForecastsBy(Forecaster law)
    {
        if (Outlook?.Time is not { } release)
        {
            return [];
        }

        var today = law.Data.End;
        var field = Plan!.Costs.OfType<FieldFixCost>().FirstOrDefault();
        double[] named = [release, release + field?.Warranty ?? field?.LifeCycle ?? 0];
        var ahead = named.Where(time => time > today && time >= release && double.IsFinite(time)).Distinct();
        return [.. ahead.DefaultIfEmpty(2 * today).Select(time => law.Until(time, Level))];
    }
}
