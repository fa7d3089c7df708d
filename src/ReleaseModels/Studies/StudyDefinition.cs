using ReleaseModels.Data;
using ReleaseModels.Keys;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies;

/// <summary>
/// All that a study is, as plain data: what its folder keeps, and what a worker is sent. Its design can be had without
/// fitting anything.
/// </summary>
/// <param name="Settings">The plan, after <c>--set</c>.</param>
/// <param name="History">Its data.</param>
/// <param name="Columns">The results in a row.</param>
/// <param name="OwnValues">The plan's own value of each varied number, which listed designs change from.</param>
/// <param name="OwnResults">
/// The results of the plan as it stands, which S and Q are measured from. Empty if it has none.
/// </param>
/// <param name="Warnings">Reasons to doubt every point.</param>
internal sealed record StudyDefinition(
    Settings Settings,
    History? History,
    ImmutableArray<string> Columns,
    IReadOnlyDictionary<string, double> OwnValues,
    IReadOnlyDictionary<string, double> OwnResults,
    ImmutableArray<Warning> Warnings)
{
    /// <summary>The keys that may change between two runs of one study.</summary>
    public static readonly ImmutableArray<string> SizeKeys = ["study.samples", "study.tolerance"];

    private static readonly Warning KeptConstants = new(
        "kept-calibration",
        "The calibration has changed since this study began, and the study keeps the constants that it began with. "
        + "To use the new ones, give another folder with --out.");

    /// <summary>Given if the study decides.</summary>
    public CandidateDates? Dates { get; init; }

    public StudySection Section() => new(Settings, History?.Timeline);

    public DecisionFrame? Frame() =>
        Dates is null ? null : new(Dates, DecisionRules.GoalOf(Settings, History?.Timeline));

    public Design Design() => Section().Design(OwnValues);

    /// <summary>A result of the plan as it stands, or NaN.</summary>
    public double OwnResult(int column) => OwnResults.GetValueOrDefault(Columns[column], double.NaN);

    /// <summary>
    /// This study, with the samples and tolerance of <paramref name="next"/>, and deciding if that does. All else stays
    /// as it was first stored.
    /// </summary>
    public StudyDefinition ResizedAs(StudyDefinition next)
    {
        var (settings, was) = (Settings, Section());
        foreach (var key in SizeKeys.Add(DecisionRules.Key))
        {
            settings = next.Settings.Find(key) is { } size ? settings.With(size) : settings.Without(key);
        }

        if (was.Name == "latin-hypercube" && next.Section().Samples > was.Samples)
        {
            var sizes = was.GrownFrom.Add(was.Samples).Select(size => new Value.Number(size));
            settings = settings.With(new(StudySection.GrownFromKey, new Value.List([.. sizes]), Settings.Source));
        }

        var warnings = StudyDifferences.InConstants(this, next) ? [.. Warnings.Union([KeptConstants])] : next.Warnings;
        return this with { Settings = settings, Warnings = warnings, Dates = Dates ?? next.Dates };
    }

    /// <summary>
    /// What stops <paramref name="next"/> from using the points computed for this study. Empty if nothing does.
    /// </summary>
    public ImmutableArray<string> Differences(StudyDefinition next) => StudyDifferences.Between(this, next);
}
