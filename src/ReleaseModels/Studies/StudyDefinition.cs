using ReleaseModels.Data;
using ReleaseModels.Keys;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies;

/// <summary>All that a study is, as plain data: what its folder keeps, and what a worker is sent. Its design can be had without fitting anything.</summary>
/// <param name="Settings">The plan, after <c>--set</c>.</param>
/// <param name="History">Its data.</param>
/// <param name="Columns">The results in a row.</param>
/// <param name="OwnValues">The plan's own value of each varied number, which listed designs change from.</param>
/// <param name="OwnResults">The results of the plan as it stands, which S and Q are measured from. Empty if it has none.</param>
/// <param name="Warnings">Reasons to doubt every point.</param>
internal sealed record StudyDefinition(
    Settings Settings,
    History? History,
    ImmutableArray<string> Columns,
    IReadOnlyDictionary<string, double> OwnValues,
    IReadOnlyDictionary<string, double> OwnResults,
    ImmutableArray<Warning> Warnings)
{
    private static readonly ImmutableArray<string> SizeKeys = ["study.samples", "study.tolerance"];

    public StudySection Section() => new(Settings);

    public Design Design() => Section().Design(OwnValues);

    /// <summary>This study, with the samples and tolerance of <paramref name="next"/>. All else stays as it was first stored.</summary>
    public StudyDefinition ResizedAs(StudyDefinition next)
    {
        var settings = SizeKeys.Aggregate(Settings, (plan, key) => next.Settings.Find(key) is { } size ? plan.With(size) : plan.Without(key));
        return this with { Settings = settings, Warnings = next.Warnings };
    }

    /// <summary>What stops <paramref name="next"/> from using the points computed for this study. Empty if nothing does.</summary>
    public ImmutableArray<string> Differences(StudyDefinition next)
    {
        var (was, now) = (Section(), next.Section());
        var samplesFit = was.Samples == now.Samples || (was.CanGrow && now.Samples > was.Samples) || was.IsListed;

        // Of [data], only what was read matters, and what the core does with it afterwards.
        bool Matters(string key) => key is "data.end" or "data.outliers" || !(SizeKeys.Contains(key) || Settings.IsUnder(key, "data"));
        static string Shown(Setting? setting) => setting?.Value.ToString() ?? "not set";
        List<string> found =
        [
            .. Settings.All.Concat(next.Settings.All).Select(setting => setting.Key).Distinct()
                .Where(key => Matters(key) && Settings.Find(key)?.Value != next.Settings.Find(key)?.Value)
                .Select(key => $"{key} was {Shown(Settings.Find(key))} and is now {Shown(next.Settings.Find(key))}"),
        ];
        if (!samplesFit && was.Name == now.Name)
        {
            found.Add($"study.samples was {was.Samples} and is now {now.Samples}, and {(was.CanGrow ? "can only be raised" : $"a {was.Name} cannot change its size")}");
        }

        if (!Numbers(History?.Data).SequenceEqual(Numbers(next.History?.Data)) || History?.Timeline != next.History?.Timeline)
        {
            found.Add("the failure data differs");
        }

        if (found.Count == 0 && !was.Variations.Select(variation => variation.Key).SequenceEqual(now.Variations.Select(variation => variation.Key)))
        {
            found.Add("the keys of study.vary are in another order");
        }

        return found.Count == 0 && !Columns.SequenceEqual(next.Columns) ? ["it was begun by a version that gives other results"] : [.. found];
    }

    private static IEnumerable<double> Numbers(FailureData? data) => data switch
    {
        FailureTimes times => [0, times.End, .. times.Times],
        FailureCounts counts => [counts.Ends.Length, .. counts.Ends, .. counts.Counts.Select(count => (double)count), .. counts.Effort],
        _ => [],
    };
}
