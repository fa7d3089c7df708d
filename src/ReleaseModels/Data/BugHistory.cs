namespace ReleaseModels.Data;

/// <summary>What a release is judged on: the failures so far, and the bugs one by one if they are known.</summary>
public sealed class BugHistory
{
    /// <summary>A tracker's bugs as they stood at <paramref name="end"/>. There may be none.</summary>
    /// <exception cref="BadInputException">A time is not finite, or a bug was closed before it was found.</exception>
    public BugHistory(IEnumerable<Bug> bugs, double end)
    {
        Bugs = [.. bugs.Select(Checked).Where(bug => bug.Found <= end)];
        Failures = new FailureTimes([.. Bugs.Select(bug => bug.Found).Where(time => time >= 0).Order()], end);
    }

    /// <summary>Failures alone. No criterion can then pick among them, or ask which are open.</summary>
    public BugHistory(FailureData failures) => Failures = failures;

    internal BugHistory(FailureData failures, IEnumerable<Bug>? bugs) =>
        (Failures, Bugs) = (failures, bugs?.Where(bug => bug.Found <= failures.End).ToImmutableArray());

    /// <summary>The failures since testing began.</summary>
    public FailureData Failures { get; }

    internal IReadOnlyList<Bug>? Bugs { get; }

    /// <summary>The history as it stood at an earlier time. Null if nothing had been observed.</summary>
    internal BugHistory? AsOf(double time) => Failures.AsOf(time) is { } early ? new(early, Bugs) : null;

    private static Bug Checked(Bug bug, int place) =>
        double.IsFinite(bug.Found) && (bug.Closed ?? bug.Found) >= bug.Found
        ? bug
        : throw new BadInputException(
            $"bug {place + 1}", "its times are not finite, or are out of order",
                "Close it no earlier than it was found.");
}
