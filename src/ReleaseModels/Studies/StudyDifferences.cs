using ReleaseModels.Data;
using ReleaseModels.Keys;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Deciding;

namespace ReleaseModels.Studies;

/// <summary>Says, in words, what stops one study from using the points that were computed for another.</summary>
internal static class StudyDifferences
{
    public static ImmutableArray<string> Between(StudyDefinition stored, StudyDefinition next)
    {
        var (was, now) = (stored.Section(), next.Section());
        ImmutableArray<string> found =
        [
            .. OfKeys(stored.Settings, next.Settings),
            .. OfSize(was, now),
            .. OfDeciding(was, now),
            .. OfData(stored.History, next.History),
        ];
        return !found.IsEmpty ? found
            : !VariedKeys(was).SequenceEqual(VariedKeys(now)) ? ["the keys of study.vary are in another order"]
            : !stored.Columns.SequenceEqual(next.Columns) ? ["it was begun by a version that gives other results"]
            : [];
    }

    /// <summary>Whether the calibration has changed. That stops nothing: a stored study keeps its own.</summary>
    public static bool InConstants(StudyDefinition stored, StudyDefinition next) => stored.Settings.All.Any(
        setting => CalibratedKeys.IsConstant(setting.Key) && setting.Value != next.Settings.Find(setting.Key)?.Value);

    private static IEnumerable<string> VariedKeys(StudySection section) =>
        section.Variations.Select(variation => variation.Key);

    private static IEnumerable<string> OfKeys(Settings was, Settings now) =>
        from key in was.All.Concat(now.All).Select(setting => setting.Key).Distinct()
        where Matters(key) && was.Find(key)?.Value != now.Find(key)?.Value
        select $"{key} was {Shown(was.Find(key))} and is now {Shown(now.Find(key))}";

    /// <summary>Of <c>[data]</c>, only what was read matters, and what the core does with it afterwards.</summary>
    private static bool Matters(string key) =>
        key is "data.end" or "data.outliers"
        || !(MayChange(key) || Settings.IsUnder(key, "data") || CalibratedKeys.IsConstant(key));

    private static bool MayChange(string key) =>
        StudyDefinition.SizeKeys.Contains(key) || key is DecisionRules.Key or StudySection.GrownFromKey;

    private static string Shown(Setting? setting) => setting?.Value.ToString() ?? "not set";

    private static IEnumerable<string> OfSize(StudySection was, StudySection now)
    {
        if (!was.IsListed && was.Name == now.Name && now.Samples < was.Samples)
        {
            yield return $"study.samples was {was.Samples} and is now {now.Samples}, and can only be raised";
        }

        // A plan need not know how its study has grown. One that says so must agree.
        long[] stored = [.. was.GrownFrom, .. now.Samples > was.Samples ? [was.Samples] : (long[])[]];
        if (!now.GrownFrom.SequenceEqual(stored.Take(now.GrownFrom.Length)))
        {
            yield return $"{StudySection.GrownFromKey} is not the study's own, [{string.Join(", ", stored)}]";
        }
    }

    private static IEnumerable<string> OfDeciding(StudySection was, StudySection now) =>
        was.Decides && !now.Decides ? [$"{DecisionRules.Key} was true, and can be turned on but not off"] : [];

    private static IEnumerable<string> OfData(History? was, History? now)
    {
        var isSame = was?.Timeline is { HasEqualMonths: true } months
            ? months with { HasEqualMonths = false } == now?.Timeline && Dated(was).SequenceEqual(Dated(now))
            : Equals(was?.Data, now?.Data) && was?.Timeline == now?.Timeline;
        if (!isSame || !CovariatesOf(was).SequenceEqual(CovariatesOf(now)))
        {
            yield return "the failure data differs";
        }
    }

    /// <summary>The failures by each day, which do not depend on how long a month is taken to be.</summary>
    private static IEnumerable<(DateOnly?, long)> Dated(History history) =>
        history.Data.Cumulative().Select(row => (history.Timeline!.DateOf(row.Time), (long)row.Failures));

    private static IEnumerable<double> CovariatesOf(History? history) =>
        (history?.Covariates ?? []).SelectMany(covariate => covariate.Values);
}
