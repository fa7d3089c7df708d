using ReleaseModels.Data;
using ReleaseModels.Forecasting;

namespace ReleaseModels.Criteria;

/// <summary>A go or no-go, with all that a meeting needs to judge it.</summary>
/// <param name="History">The bugs.</param>
/// <param name="Criteria">What was asked.</param>
/// <param name="Every">The time between reviews.</param>
/// <param name="Result">How each criterion stands.</param>
internal sealed record CheckAnswer(BugHistory History, ExitCriteria Criteria, double Every, CheckResult Result)
{
    /// <summary>The warnings under which no criterion can be trusted to be met.</summary>
    public const string Placeholders = "placeholder", CutShort = "partial-export";

    private const int PastReviews = 8;

    /// <summary>Null where the backlog's future is not known, or a warning bars a go.</summary>
    public Readiness? Ready { get; private init; }

    public Criterion? HeldBy { get; private init; }

    public ImmutableArray<PastReview> Reviews { get; private init; } = [];

    /// <summary>Whether it is known when bugs were closed, and not only which are.</summary>
    public bool HasClosingTimes { get; private init; }

    /// <summary>Whether the criteria can be judged on any day but today.</summary>
    public bool CanLookBack => HasClosingTimes || !Criteria.All.Any(criterion => criterion.NeedsClosings);

    /// <summary>The groups, the riskiest first. Null unless they were asked for.</summary>
    public IReadOnlyList<KeyValuePair<string, CheckResult>>? Groups { get; private init; }

    public ImmutableArray<Warning> Warnings { get; private init; } = [];

    /// <summary>The warning that gives a no-go whatever the criteria say, if there is one.</summary>
    public Warning? Bar => Warnings.FirstOrDefault(warning => warning.Code is Placeholders or CutShort);

    /// <summary>The criterion that is furthest from the chance that it needs, of those that forecast a count.</summary>
    public int? Riskiest => Result.Criteria.Index()
        .Where(one => one.Item.Forecast?.Failures > 0)
        .OrderBy(one => one.Item.Chance - one.Item.Criterion.Confidence)
        .Select(one => (int?)one.Index)
        .FirstOrDefault();

    public bool IsGo(CheckResult result) => result.IsGo && Bar is null;

    public static CheckAnswer Of(
        BugHistory history, ExitCriteria criteria, double every, IEnumerable<Warning> doubts, bool hasClosingTimes)
    {
        var answer = new CheckAnswer(history, criteria, every, GoNoGo.Check(history, criteria));
        answer = answer with
        {
            HasClosingTimes = hasClosingTimes,
            Reviews = GoNoGo.Reviews(history, criteria, every, PastReviews),
            Warnings = [.. doubts, .. answer.Doubts()],
        };
        if (answer.Bar is not null || !(answer.CanLookBack || answer.Result.IsGo))
        {
            return answer;
        }

        var (ready, heldBy) = GoNoGo.WhenReady(history, criteria, every);
        return answer with { Ready = ready, HeldBy = heldBy };
    }

    public CheckAnswer WithGroups()
    {
        var groups = GoNoGo.ByGroup(History, Criteria).OrderBy(group => group.Value.IsGo);
        var riskiest = Riskiest;
        double Expected(CheckResult group) => riskiest is { } place ? group.Criteria[place].Forecast!.Failures : 0;
        return this with
        {
            Groups = [.. groups.ThenByDescending(one => Expected(one.Value))
                .ThenBy(one => one.Key, StringComparer.Ordinal)],
        };
    }

    private IEnumerable<Warning> Doubts()
    {
        var own = Result.Criteria.SelectMany(result => result.Warnings).DistinctBy(warning => warning.Code);
        var (seen, isForecast) = (History.Failures.Failures,
            Result.Criteria.Any(one => one.Forecast?.Until > Result.AsOf));
        return seen >= LawForm.FewFailures || !isForecast ? own : own.Append(new(
            "few-failures",
            $"Bugs seen: {seen}. The forecast takes so few for a small project in full testing. "
            + "If testing has hardly begun, far more will come than it says."));
    }
}
