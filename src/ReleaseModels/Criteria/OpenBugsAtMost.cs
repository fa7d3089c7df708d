using ReleaseModels.Keys;

namespace ReleaseModels.Criteria;

/// <summary>At most so many bugs are open at the end of the ship date.</summary>
/// <param name="Name">What the team calls it.</param>
/// <param name="Most">The most bugs allowed.</param>
public sealed record OpenBugsAtMost(string Name, int Most) : Criterion(Name)
{
    private static readonly Key MostKey = new("open_at_most", Counts);

    internal static readonly CriterionKind Kind =
        new([MostKey.Name], keys => new OpenBugsAtMost(keys.Name, keys.Count(MostKey)));

    /// <summary>The most bugs allowed.</summary>
    public int Most { get; init => field = (int)MostKey.Checked(value); } = (int)MostKey.Checked(Most);

    internal override bool NeedsClosings => true;

    internal override CriterionResult Judge(Part part, double ship)
    {
        var (forecast, atMost) = part.OpenAt(ship);
        var chance = atMost(Most);
        return new(this, chance >= Confidence, Figures(("open", part.Backlog.Open)))
        {
            Chance = chance,
            Forecast = forecast,
            Warnings = [.. part.Law.Doubts(ship)],
        };
    }

    internal override Predicate<PartReview> Test(Part part) => review => review.Open <= Most;

    internal override CriterionWords Describe(CriterionResult result, string? bugs, Func<double, bool, string> length)
    {
        var (open, forecast) = (Figure.Of(result.Figures["open"]), result.Forecast!);
        var expected = forecast.Low == forecast.High ? Figure.Of(forecast.Low) : Expected(forecast);
        return new($"{AtMost(Most, bugs)} open on the day", $"{open} open", expected);
    }
}
