using ReleaseModels.Forecasting;
using ReleaseModels.Keys;

namespace ReleaseModels.Criteria;

/// <summary>A kind of criterion in a plan file.</summary>
/// <param name="Keys">Its own keys. The first tells it from the others.</param>
/// <param name="Bind">Takes those keys of the criterion with a name.</param>
internal sealed record CriterionKind(string[] Keys, Func<CriterionKeys, Criterion> Bind)
{
    public static ImmutableArray<CriterionKind> All => [NewBugsAtMost.Kind, OpenBugsAtMost.Kind, MtbfAtLeast.Kind];
}

/// <summary>A criterion's row for people: what it asks, how things stand, and what is expected.</summary>
internal sealed record CriterionWords(string Rule, string Now, string Expected);

/// <summary>How a criterion stands.</summary>
/// <param name="Criterion">The criterion.</param>
/// <param name="IsMet">Whether it is met.</param>
/// <param name="Figures">
/// What its kind reports, by their names in JSON, such as <c>open</c> or <c>lower_bound</c>.
/// </param>
public sealed record CriterionResult(Criterion Criterion, bool IsMet, IReadOnlyDictionary<string, double> Figures)
{
    /// <summary>
    /// The chance that its count is within its limit. Null for a demonstration, which forecasts nothing.
    /// </summary>
    public double? Chance { get; init; }

    /// <summary>The forecast of that count.</summary>
    public Forecast? Forecast { get; init; }

    /// <summary>Reasons to doubt it.</summary>
    public ImmutableArray<Warning> Warnings { get; init; } = [];

    /// <inheritdoc/>
    public bool Equals(CriterionResult? other) => other is not null && Figures.SequenceEqual(other.Figures)
        && (Criterion, IsMet, Chance, Forecast) == (other.Criterion, other.IsMet, other.Chance, other.Forecast);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Criterion, IsMet, Chance);
}

/// <summary>An exit criterion: something that must hold for a release to ship.</summary>
public abstract record Criterion
{
    internal const double UsualConfidence = 0.8;

    internal static readonly Domain Levels = new(1e-6, 1 - 1e-9, "a chance between 0 and 1, such as 0.8 for 80%");

    private protected static readonly Domain Counts = new(0, int.MaxValue, "a whole number from 0 up");

    private static readonly Key ConfidenceKey = new("confidence", Levels);

    private protected Criterion(string name) => Name = name;

    /// <summary>What the team calls it.</summary>
    public string Name { get; init; }

    /// <summary>If given, only the bugs with this tag count.</summary>
    public string? Tag { get; init; }

    /// <summary>The chance that it needs, or the level of its bound.</summary>
    public double Confidence { get; init => field = ConfidenceKey.Checked(value); } = UsualConfidence;

    /// <summary>Whether it asks when bugs were closed.</summary>
    internal virtual bool NeedsClosings => false;

    internal abstract CriterionResult Judge(Part part, double ship);

    /// <summary>Whether it would be met at a review to come, if the team shipped that day.</summary>
    internal abstract Predicate<PartReview> Test(Part part);

    /// <param name="result">How it stands.</param>
    /// <param name="bugs">What to call its bugs, such as "Blocker or Critical"; null for all.</param>
    /// <param name="length">Spells a length of time, and is told whether that is calendar time.</param>
    internal abstract CriterionWords Describe(CriterionResult result, string? bugs, Func<double, bool, string> length);

    /// <summary>A sentence or two to stand under the table, if its row cannot say all.</summary>
    internal virtual string? Remark(CriterionResult result, Func<double, bool, string> length) => null;

    private protected static string AtMost(int most, string? bugs) =>
        $"{(most == 0 ? "no" : $"at most {Figure.Of(most)}")} {bugs ?? (most <= 1 ? "bug" : "bugs")}";

    private protected static string Expected(Forecast forecast) =>
        $"{Figure.Of(forecast.Typical)} ({Figure.Of(forecast.Low)} to {Figure.Of(forecast.High)})";

    private protected static IReadOnlyDictionary<string,
        double> Figures(params (string Name, double Value)[] figures) =>
        new NumberTable<string>(figures.Select(figure => KeyValuePair.Create(figure.Name, figure.Value)));
}
