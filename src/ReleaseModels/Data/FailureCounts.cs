namespace ReleaseModels.Data;

/// <summary>The failures in each of a run of intervals, equal or not. The first starts at time 0.</summary>
public sealed class FailureCounts : FailureData
{
    /// <summary>Checks and copies the intervals.</summary>
    /// <param name="ends">The end of each interval: above 0, and rising.</param>
    /// <param name="counts">The failures in each.</param>
    /// <param name="effort">The effort spent in each, if known. It may stop short of the last intervals.</param>
    /// <exception cref="BadInputException">
    /// The ends do not rise, a count or effort is negative, or the lengths differ.
    /// </exception>
    public FailureCounts(ReadOnlySpan<double> ends, ReadOnlySpan<int> counts, ReadOnlySpan<double> effort = default)
        : base(ends.IsEmpty ? 0 : ends[^1], Sum(counts))
    {
        if (ends.IsEmpty || ends.Length != counts.Length || effort.Length > ends.Length)
        {
            throw new BadInputException(
                "counts",
                $"there are {ends.Length} intervals, {counts.Length} counts and {effort.Length} efforts",
                "Give at least one interval, and a count for each.");
        }

        for (var i = 0; i < ends.Length; i++)
        {
            if (!double.IsFinite(ends[i]) || ends[i] <= (i == 0 ? 0 : ends[i - 1]))
            {
                throw new BadInputException(
                    $"interval {i + 1}",
                    $"it ends at {Figure.Exact(ends[i])}, which is not after its start",
                    "Give finite ends above 0 that rise.");
            }

            if (counts[i] < 0 || (i < effort.Length && !(effort[i] >= 0 && double.IsFinite(effort[i]))))
            {
                throw new BadInputException(
                    $"interval {i + 1}", "its count or effort is negative or not a number", "Give numbers from 0 up.");
            }
        }

        (Ends, Counts, Effort) = ([.. ends], [.. counts], [.. effort]);
    }

    /// <summary>The end of each interval.</summary>
    public ImmutableArray<double> Ends { get; }

    /// <summary>The failures in each interval.</summary>
    public ImmutableArray<int> Counts { get; }

    /// <summary>The effort spent in each interval; empty where it is not known.</summary>
    public ImmutableArray<double> Effort { get; }

    /// <inheritdoc/>
    public override FailureData ObservedUntil(double end) =>
        end == End ? this
        : end > End && double.IsFinite(end) ? new FailureCounts([.. Ends, end], [.. Counts, 0], Effort.AsSpan())
        : throw EndsTooEarly(end, End);

    /// <summary>Whether another has the same intervals, counts and effort.</summary>
    public override bool Equals(object? obj) => obj is FailureCounts other
        && Ends.HasItemsOf(other.Ends) && Counts.HasItemsOf(other.Counts) && Effort.HasItemsOf(other.Effort);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Ends.HashOfItems(), Counts.HashOfItems());

    internal override FailureData? AsOf(double time)
    {
        var kept = Ends.Count(end => end <= time);
        var effort = Effort.AsSpan()[..Min(kept, Effort.Length)];
        return kept == 0 ? null : new FailureCounts(Ends.AsSpan()[..kept], Counts.AsSpan()[..kept], effort);
    }

    internal override IEnumerable<(double Time, long Failures)> Cumulative()
    {
        var total = 0L;
        for (var i = 0; i < Ends.Length; i++)
        {
            yield return (Ends[i], total += Counts[i]);
        }
    }

    private static long Sum(ReadOnlySpan<int> counts)
    {
        var total = 0L;
        foreach (var count in counts)
        {
            total += count;
        }

        return total;
    }
}
