using ReleaseModels.Forecasting;
using ReleaseModels.Risk;

namespace ReleaseModels.Studies;

/// <summary>The points at which a <see cref="ReleaseStudy"/> solves its plan: a plan file's <c>[study]</c>.</summary>
public sealed record StudyDesign
{
    private readonly string name;

    private StudyDesign(string name, long? samples, ReadOnlySpan<StudyInput> inputs) =>
        (this.name, Samples, Inputs) = (name, samples, [.. inputs]);

    /// <summary>The numbers that vary.</summary>
    public ImmutableArray<StudyInput> Inputs { get; init; }

    /// <summary>How many samples are drawn. Null for a list.</summary>
    public long? Samples { get; init; }

    /// <summary>Picks the random numbers.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether to find the one release time with the least mean cost over all the points.</summary>
    public bool Decides { get; init; }

    /// <summary>Pairs of keys that move together, with Spearman's ρ.</summary>
    public ImmutableArray<(string Key, string Other, double Rank)> Correlations { get; init; } = [];

    /// <summary>For a Sobol design: stop once no interval on an index is wider than this.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether each point also gives the quantiles of its cost. The plan needs risk settings.</summary>
    public bool CostQuantiles { get; init; }

    /// <summary>
    /// Whether those of the curve's parameters that do not vary are fitted again to the plan's observed failures, at
    /// each point. Otherwise they stay as in the plan. A bootstrap always refits.
    /// </summary>
    public bool Refits { get; init; }

    /// <summary>Under the calibrated law: the constants of the forecaster, if not the shipped ones.</summary>
    public Calibration? Calibration { get; init; }

    internal bool IsBootstrap => name == "bootstrap";

    private (string, long?, long, bool, double?, bool, bool, Calibration?) Parts =>
        (name, Samples, Seed, Decides, Tolerance, CostQuantiles, Refits, Calibration);

    /// <summary>Every combination of the values, the last key fastest.</summary>
    public static StudyDesign Grid(params ReadOnlySpan<StudyInput> inputs) => new("grid", null, inputs);

    /// <summary>Each key's values in turn, with the others as in the plan.</summary>
    public static StudyDesign OneAtATime(params ReadOnlySpan<StudyInput> inputs) => new("one-at-a-time", null, inputs);

    /// <summary>Lists of one length, in step.</summary>
    public static StudyDesign Paired(params ReadOnlySpan<StudyInput> inputs) => new("paired", null, inputs);

    /// <summary>A Latin hypercube, which gives first-order indices and rank correlations.</summary>
    public static StudyDesign LatinHypercube(long samples, params ReadOnlySpan<StudyInput> inputs) =>
        new("latin-hypercube", samples, inputs);

    /// <summary>Morris's elementary effects, from samples × (keys + 1) points.</summary>
    public static StudyDesign Morris(long samples, params ReadOnlySpan<StudyInput> inputs) =>
        new("morris", samples, inputs);

    /// <summary>Sobol's first-order and total indices, from samples × (keys + 2) points.</summary>
    public static StudyDesign Sobol(long samples, params ReadOnlySpan<StudyInput> inputs) =>
        new("sobol", samples, inputs);

    /// <summary>Each point redraws the plan's observed failures, and learns from them again.</summary>
    public static StudyDesign Bootstrap(long samples, params ReadOnlySpan<StudyInput> inputs) =>
        new("bootstrap", samples, inputs);

    /// <summary>Whether another design has equal parts, in the same order.</summary>
    public bool Equals(StudyDesign? other) => other is not null && Parts.Equals(other.Parts)
        && Inputs.HasItemsOf(other.Inputs) && Correlations.HasItemsOf(other.Correlations);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Parts, Inputs.HashOfItems());

    internal void WriteTo(PlanSettings settings)
    {
        if (Inputs.CountBy(input => input.Key).FirstOrDefault(key => key.Value > 1).Key is { } repeated)
        {
            throw new BadInputException(repeated, "it is varied twice", "Keep one of the two inputs.");
        }

        settings.Add(RiskSettings.StudyQuantilesName, CostQuantiles ? true : null);
        settings.AddUnder(
            "study",
            ("design", name),
            ("samples", Samples),
            ("seed", Seed),
            ("decide", Decides),
            ("tolerance", Tolerance));
        foreach (var (entry, (key, other, rank)) in Correlations.Index())
        {
            string[] keys = [key, other];
            settings.AddUnder($"{CorrelationReader.Table}.{entry + 1}", ("keys", keys), ("rank", rank));
        }

        foreach (var input in Inputs)
        {
            input.WriteTo(settings);
        }
    }
}
