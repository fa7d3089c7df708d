using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Keys;
using ReleaseModels.Solving;

namespace ReleaseActors.Output.Text;

/// <summary>A key that a campaign's plans do not agree on.</summary>
/// <param name="Key">Its dotted name, or <see cref="Data"/>.</param>
/// <param name="Values">For each study that can be read, its name and its value; null where the key is not set.</param>
internal sealed record PlanDifference(string Key, ImmutableArray<(string Study, Value? Value)> Values)
{
    /// <summary>Stands for what was read, since one file's name may have held other failures each time.</summary>
    public const string Data = "failure data";

    private const int LongestValue = 60;

    public static List<PlanDifference> In(Campaign campaign)
    {
        var studies = campaign.Studies.Where(study => study.Definition is not null).ToList();
        var keys = studies.SelectMany(study => study.Definition!.Settings.All.Select(setting => setting.Key))
            .Distinct()
            .Order(StringComparer.Ordinal);
        PlanDifference Of(string key, Func<CampaignStudy, Value?> value) =>
            new(key, [.. studies.Select(study => (study.Name, value(study)))]);
        var ofKeys = keys.Select(key => Of(key, study => ValueIn(study.Definition!.Settings, key)));
        return [.. ofKeys.Prepend(Of(Data, DataOf)).Where(difference => difference.IsOne())];
    }

    public static string Shown(Value? value)
    {
        var text = value switch
        {
            null => "not set",
            Value.Text words => words.Content,
            Value.EmptyTable => "set",
            _ => value.ToString(),
        };
        var line = Terminal.Plain(text).ReplaceLineEndings(" ");
        return line.Length > LongestValue ? string.Concat(line.EnumerateRunes().Take(LongestValue)) + "…" : line;
    }

    /// <summary>A section that is empty in one plan is still there in a plan that has keys in it.</summary>
    private static Value? ValueIn(Settings plan, string key) =>
        plan.Find(key)?.Value ?? (plan.Has(key) ? new Value.EmptyTable() : null);

    private static Value.Text? DataOf(CampaignStudy study) => study.Definition!.History is { Data: var data } history
        ? new($"{Figure.Of(data.Failures)} failures to {new TimeWords(history).Short(data.End)} "
            + $"(#{study.DataDigest[..6]})")
        : null;

    /// <summary>Every calibrated study is given the calibration's constants, so their absence is no news.</summary>
    private bool IsOne() => Values.Select(each => each.Value)
        .Where(value => value is not null || !CalibratedKeys.IsConstant(Key))
        .Distinct()
        .Count() > 1;
}
