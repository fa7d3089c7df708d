using ReleaseModels.Studies.Summaries;

namespace ReleaseModels.Studies.Deciding;

// A study's folder keeps these records under these names. A number that does not exist is NaN.

/// <summary>The one date that is best over a study's doubt, and what it would be worth to doubt less.</summary>
/// <param name="Status">
/// <c>ok</c>; <c>infeasible</c> if no date is allowed; <c>unending</c> if later is always better;
/// <c>too-early</c> if the history cannot bear a date yet.
/// </param>
/// <param name="Points">How many points it rests on.</param>
internal sealed record StudyDecision(string Status, long Points)
{
    public const string Ok = "ok", Infeasible = "infeasible", Unending = "unending", TooEarly = "too-early";

    /// <summary>Why there is no date, and what to do.</summary>
    public string? Message { get; init; }

    /// <summary>Whether it rests on a curve that the data gives no reason to trust.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>Whether the goal is the highest reliability, and not the least cost.</summary>
    public bool SeeksReliability { get; init; }

    public Estimate ReleaseTime { get; init; } = Estimate.Unknown;

    public Estimate ExpectedCost { get; init; } = Estimate.Unknown;

    /// <summary>The limit that holds the date where it is, or that no date meets, if any.</summary>
    public string? Limit { get; init; }

    /// <summary>What each limit is held against, at the date.</summary>
    public ImmutableArray<LimitMean> Limits { get; init; } = [];

    /// <summary>The value of knowing everything.</summary>
    public Estimate WorthOfAll { get; init; } = Estimate.Unknown;

    /// <summary>The value of knowing each key, and then each group of keys.</summary>
    public ImmutableArray<KeyWorth> Keys { get; init; } = [];

    /// <summary>How many draws make up the spread of the loss at the date. Few means heavy tails.</summary>
    public double EffectivePoints { get; init; } = double.NaN;

    /// <summary>The mean cost at each date that was tried.</summary>
    public ImmutableArray<DatedCost> Costs { get; init; } = [];
}

internal sealed record LimitMean(string Key, double Allowed, double Mean);

internal sealed record KeyWorth(string Key, Estimate Worth);

internal sealed record DatedCost(double Time, double Cost);
