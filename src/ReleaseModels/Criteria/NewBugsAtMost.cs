using ReleaseModels.Forecasting;
using ReleaseModels.Keys;

namespace ReleaseModels.Criteria;

/// <summary>At most so many bugs are found in a span after shipping.</summary>
/// <param name="Name">What the team calls it.</param>
/// <param name="Most">The most bugs allowed.</param>
/// <param name="Within">The span's length.</param>
public sealed record NewBugsAtMost(string Name, int Most, double Within) : Criterion(Name)
{
    private static readonly Key MostKey = new("new_at_most", Counts), WithinKey = new("within", Domain.AboveZero);

    internal static readonly CriterionKind Kind = new(
        [MostKey.Name, WithinKey.Name], keys =>
            new NewBugsAtMost(keys.Name, keys.Count(MostKey), keys.Days(WithinKey)));

    /// <summary>The most bugs allowed.</summary>
    public int Most { get; init => field = (int)MostKey.Checked(value); } = (int)MostKey.Checked(Most);

    /// <summary>The span's length.</summary>
    public double Within { get; init => field = WithinKey.Checked(value); } = WithinKey.Checked(Within);

    internal override CriterionResult Judge(Part part, double ship)
    {
        var count = part.Count(ship, ship + Within);
        var chance = Min(1, count.AtMost(Most));
        return new(this, chance >= Confidence, Figures(("seen", part.Seen)))
        {
            Chance = chance,
            Forecast = count.Until(ship + Within),
            Warnings = [.. part.Law.Doubts(ship + Within)],
        };
    }

    internal override Predicate<PartReview> Test(Part part) => review =>
    {
        var share = Tag is null ? Share.Whole : Share.Of(part.Seen + review.Found, review.Law.Data.Failures);
        return review.Law.Count(review.Time, review.Time + Within).Thinned(share).AtMost(Most) >= Confidence;
    };

    internal override CriterionWords Describe(
        CriterionResult result, string? bugs, Func<double, bool, string> length) =>
        new(
            $"{AtMost(Most, bugs)} in {length(Within, true)}",
            $"{Figure.Of(result.Figures["seen"])} seen",
            Expected(result.Forecast!));
}
