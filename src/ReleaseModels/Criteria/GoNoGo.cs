using ReleaseModels.Data;
using ReleaseModels.Forecasting;

namespace ReleaseModels.Criteria;

/// <summary>Go or no-go, and how each criterion stands.</summary>
/// <param name="AsOf">The end of the history.</param>
/// <param name="Ship">The ship date that was judged.</param>
/// <param name="Criteria">In the order given.</param>
public sealed record CheckResult(double AsOf, double Ship, ImmutableArray<CriterionResult> Criteria)
{
    /// <summary>Whether every criterion is met.</summary>
    public bool IsGo => Criteria.All(result => result.IsMet);

    /// <inheritdoc/>
    public bool Equals(CheckResult? other) =>
        other is not null && (AsOf, Ship) == (other.AsOf, other.Ship) && Criteria.SequenceEqual(other.Criteria);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(AsOf, Ship);
}

/// <summary>An earlier review, worked out again, and whether its forecast came true.</summary>
/// <param name="Result">What it would have said.</param>
/// <param name="Expected">The new bugs of every kind that it expected until the next review.</param>
/// <param name="Came">Those that came.</param>
public sealed record PastReview(CheckResult Result, Forecast Expected, long Came);

/// <summary>Judges a release against its exit criteria. It needs no costs.</summary>
public static class GoNoGo
{
    /// <summary>The chance of meeting each criterion on the ship date.</summary>
    /// <exception cref="BadInputException">
    /// The ship date has passed, or a criterion needs more than the history has.
    /// </exception>
    public static CheckResult Check(BugHistory history, ExitCriteria criteria) =>
        Check(Part.Whole(history, criteria.Calibration), criteria, criteria.ShipOn(history));

    /// <summary>The same criteria, on the bugs of each of <see cref="Bug.Groups"/>. The groups' means add up.</summary>
    /// <exception cref="BadInputException">As for <see cref="Check(BugHistory, ExitCriteria)"/>.</exception>
    public static IReadOnlyDictionary<string, CheckResult> ByGroup(BugHistory history, ExitCriteria criteria)
    {
        var (ship, whole) = (criteria.ShipOn(history), Part.Whole(history, criteria.Calibration));
        var parts = criteria.All.Select(criterion => whole.Tagged(criterion.Tag)).ToList();
        var members = parts.ConvertAll(Grouped);
        return Grouped(whole).ToDictionary(group => group.Key, group =>
        {
            var size = group.LongCount(bug => bug.Found >= 0);
            var results = criteria.All.Select(
                (criterion, i) => criterion.Judge(parts[i].Within([.. members[i][group.Key]], size), ship));
            return new CheckResult(whole.Today, ship, [.. results]);
        });

        static ILookup<string, Bug> Grouped(Part part) => (part.Bugs ?? [])
            .SelectMany(bug => bug.Groups, (bug, name) => (Bug: bug, Name: name))
            .ToLookup(member => member.Name, member => member.Bug);
    }

    /// <summary>
    /// Up to <paramref name="count"/> earlier reviews, oldest first. Each bug has the tags that it has today.
    /// </summary>
    /// <exception cref="BadInputException">As for <see cref="Check(BugHistory, ExitCriteria)"/>.</exception>
    public static ImmutableArray<PastReview> Reviews(BugHistory history, ExitCriteria criteria, double every, int count)
    {
        var (reviews, later) = (new List<PastReview>(), history.Failures);
        CheckKeys.Every.Checked(every);
        while (reviews.Count < count && history.AsOf((later.End - every) * CumulativeFailures.Nudge) is { } early
            && early.Failures.End < later.End)
        {
            var whole = Part.Whole(early, criteria.Calibration);
            var came = later.Failures - early.Failures.Failures;
            reviews.Insert(0, new(Check(whole, criteria, criteria.ShipOn(early)), whole.Law.Until(later.End), came));
            later = early.Failures;
        }

        return [.. reviews];
    }

    /// <summary>
    /// When a review is likely to say "go, if we shipped today", and the criterion that is most often the last to be
    /// met. That is null if all are met now.
    /// </summary>
    /// <exception cref="BadInputException">As for <see cref="Check(BugHistory, ExitCriteria)"/>.</exception>
    public static (Readiness Ready, Criterion? HeldBy) WhenReady(
        BugHistory history, ExitCriteria criteria, double every)
    {
        var whole = Part.Whole(history, criteria.Calibration);
        var now = Check(whole, criteria, (criteria with { Ship = null }).ShipOn(history));
        return now.IsGo ? (Readiness.Now(now.AsOf), null) : FutureChecks.Of(whole, now, CheckKeys.Every.Checked(every));
    }

    private static CheckResult Check(Part whole, ExitCriteria criteria, double ship) =>
        new(whole.Today, ship,
            [.. criteria.All.Select(criterion => criterion.Judge(whole.Tagged(criterion.Tag), ship))]);
}
