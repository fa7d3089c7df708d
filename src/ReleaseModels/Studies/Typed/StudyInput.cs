using ReleaseModels.Keys;

namespace ReleaseModels.Studies;

/// <summary>
/// How one number of a plan varies. It is known by its key in a plan file, such as <c>cost.testing.rate</c>. Grids and
/// other lists take <see cref="Values"/>; the other designs take a distribution.
/// </summary>
public sealed record StudyInput
{
    private readonly string form;
    private readonly Value.List numbers;
    private readonly Value.List? weights;

    private StudyInput(string key, string form, ReadOnlySpan<double> numbers, ReadOnlySpan<double> weights = default)
    {
        (Key, this.form) = (key, form);
        this.numbers = ListOf(numbers);
        this.weights = weights.IsEmpty ? null : ListOf(weights);
    }

    /// <summary>The key.</summary>
    public string Key { get; init; }

    /// <summary>If given, only the part of the distribution from here up is drawn.</summary>
    public double? Min { get; init; }

    /// <summary>If given, only the part of the distribution up to here is drawn.</summary>
    public double? Max { get; init; }

    /// <summary>Whether draws are rounded to whole numbers.</summary>
    public bool Whole { get; init; }

    /// <summary>Keys of one group count as one in Sobol and Morris designs, and are valued jointly.</summary>
    public string? Group { get; init; }

    /// <summary>Each of some values.</summary>
    public static StudyInput Values(string key, params ReadOnlySpan<double> values) => new(key, "values", values);

    /// <summary>Evenly between two values.</summary>
    public static StudyInput Uniform(string key, double low, double high) => new(key, "uniform", [low, high]);

    /// <summary>Evenly in the logarithm.</summary>
    public static StudyInput LogUniform(string key, double low, double high) => new(key, "log_uniform", [low, high]);

    /// <summary>The triangular distribution.</summary>
    public static StudyInput Triangular(string key, double low, double mode, double high) =>
        new(key, "triangular", [low, mode, high]);

    /// <summary>Three guesses: the beta distribution with mean (low + 4·likely + high) / 6.</summary>
    public static StudyInput Pert(string key, double low, double likely, double high) =>
        new(key, "pert", [low, likely, high]);

    /// <summary>The normal distribution.</summary>
    public static StudyInput Normal(string key, double mean, double sd) => new(key, "normal", [mean, sd]);

    /// <summary>The log-normal distribution, by the mean and sd of the logarithm.</summary>
    public static StudyInput LogNormal(string key, double mu, double sigma) => new(key, "log_normal", [mu, sigma]);

    /// <summary>One of some values, with chances in proportion to their weights, or equal without those.</summary>
    public static StudyInput Choice(string key, ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default) =>
        new(key, "choice", values, weights);

    internal void WriteTo(PlanSettings settings) => settings.AddUnder(
        $"{Variation.Table}.{Key}",
        (form, numbers),
        ("weights", weights),
        ("min", Min),
        ("max", Max),
        ("whole", Whole ? true : null),
        ("group", Group));

    private static Value.List ListOf(ReadOnlySpan<double> numbers) =>
        new([.. numbers.ToArray().Select(number => new Value.Number(number))]);
}
