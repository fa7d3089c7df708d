namespace ReleaseModels.Forecasting;

/// <summary>The chance that some review up to a time says to release.</summary>
/// <param name="Time">The time of the last such review.</param>
/// <param name="Chance">The chance.</param>
public readonly record struct ReadyChance(double Time, double Chance);

/// <summary>When the team is likely to be ready, from futures that are simulated under the calibrated law.</summary>
/// <param name="Chances">
/// One for each coming review, as far as the law was tried or the plan allows; or today's alone, if it is ready now.
/// </param>
public sealed record Readiness(ImmutableArray<ReadyChance> Chances)
{
    /// <summary>The first review by which the team is ready with this chance. Null if none is in sight.</summary>
    public double? TimeWith(double chance) =>
        Chances.Where(review => review.Chance >= chance).Select(review => (double?)review.Time).FirstOrDefault();

    /// <inheritdoc/>
    public bool Equals(Readiness? other) => other is not null && Chances.SequenceEqual(other.Chances);

    /// <inheritdoc/>
    public override int GetHashCode() => Chances.Length;

    internal static Readiness Now(double today) => new([new(today, 1)]);

    /// <param name="reviews">The times of the reviews, in order.</param>
    /// <param name="firstReady">For each future, the place of the first review that says to release, or −1.</param>
    internal static Readiness Of(ImmutableArray<double> reviews, IReadOnlyCollection<int> firstReady)
    {
        var needed = firstReady.Contains(-1) ? reviews.Length : firstReady.Max() + 1;
        return new([.. reviews.Take(needed).Select((time, place) => new ReadyChance(time, ShareBy(place)))]);

        double ShareBy(int place) => firstReady.Count(first => first >= 0 && first <= place) / (double)firstReady.Count;
    }
}
