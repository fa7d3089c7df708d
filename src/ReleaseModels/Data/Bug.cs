namespace ReleaseModels.Data;

/// <summary>One bug, which is open from the time at which it was found until that at which it was closed.</summary>
/// <param name="Found">When it was found. Below 0, it is from before testing, and counts only while it is open.</param>
/// <param name="Closed">When it was resolved; null if it has not been.</param>
public sealed record Bug(double Found, double? Closed = null)
{
    /// <summary>What a criterion may pick it by, such as its severity.</summary>
    public ImmutableArray<string> Tags { get; init; } = [];

    /// <summary>The groups that it is in, such as its components.</summary>
    public ImmutableArray<string> Groups { get; init; } = [];

    /// <summary>Whether it is open at the end of a time.</summary>
    public bool IsOpenAt(double time) => Found <= time && !(Closed <= time);

    /// <inheritdoc/>
    public bool Equals(Bug? other) => other is not null && (Found, Closed) == (other.Found, other.Closed)
        && Tags.SequenceEqual(other.Tags) && Groups.SequenceEqual(other.Groups);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Found, Closed);
}
