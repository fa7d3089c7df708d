using ReleaseModels.Confidence;
using ReleaseModels.Keys;

namespace ReleaseModels.Criteria;

/// <summary>
/// A mean time between failures is demonstrated: its one-sided lower bound reaches a target. The rate is taken as
/// constant, and only the test so far counts, whatever the ship date.
/// </summary>
/// <param name="Name">What the team calls it.</param>
/// <param name="Target">The mean time between failures to demonstrate.</param>
/// <param name="Since">When the demonstration began.</param>
public sealed record MtbfAtLeast(string Name, double Target, double Since = 0) : Criterion(Name)
{
    private static readonly Key TargetKey = new("mtbf_at_least", Domain.AboveZero);
    private static readonly Key SinceKey = new("since", Domain.Instant, 0);

    internal static readonly CriterionKind Kind = new(
        [TargetKey.Name, SinceKey.Name], keys =>
            new MtbfAtLeast(keys.Name, keys.Number(TargetKey), keys.Past(SinceKey)));

    /// <summary>The mean time between failures to demonstrate.</summary>
    public double Target { get; init => field = TargetKey.Checked(value); } = TargetKey.Checked(Target);

    /// <summary>When the demonstration began.</summary>
    public double Since { get; init => field = SinceKey.Checked(value); } = SinceKey.Checked(Since);

    internal override CriterionResult Judge(Part part, double ship)
    {
        var test = Demonstration.Of(part.Failures, Since, Confidence);
        return new(this, test.LowerBound >= Target, Figures(test.Figures(Target))) { Warnings = [.. test.Doubts()] };
    }

    internal override Predicate<PartReview> Test(Part part)
    {
        var test = Demonstration.Of(part.Failures, Since, Confidence);
        return review =>
            (test with { Time = review.Time - Since, Failures = test.Failures + review.Found }).Shows(Target);
    }

    internal override CriterionWords Describe(CriterionResult result, string? bugs, Func<double, bool, string> length)
    {
        var (figures, of) = (result.Figures, bugs is null ? "" : $" for {bugs}");
        var failures = $"{Figure.Of(figures["failures"])} in {length(figures["time"], false)}";
        return new(
            $"MTBF{of} at least {length(Target, false)}", failures, $"at least {Figure.Of(figures["lower_bound"])}");
    }

    /// <summary>What is assumed, and what is still needed.</summary>
    internal override string Remark(CriterionResult result, Func<double, bool, string> length)
    {
        string More(string name) => length(result.Figures[name], false);
        const string Assumed = "The bound takes the failure rate as constant.";
        return result.IsMet ? Assumed : $"It needs {More("test_more")} more with no failure; "
            + $"{More("test_more_with_1")} with one, or {More("test_more_with_2")} with two. {Assumed}";
    }
}
