using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Keys;
using ReleaseModels.Planning;

namespace ReleaseModels.Criteria;

/// <summary>The keys of <c>[check]</c> and <c>[criteria]</c>. The rest of a plan is not read.</summary>
internal static class CheckKeys
{
    public const string Table = "check";

    public static readonly Key Every = new("check.every", Domain.AboveZero);

    private static readonly Key Confidence = new("check.confidence", Criterion.Levels, Criterion.UsualConfidence);

    private static readonly string[] Sections =
    [
        Table, CriterionKeys.Table, "data", "growth", "effort", "cost", "reliability", "risk", "goal", "study",
        "planned", "allocation", "patching",
    ];

    /// <summary>The criteria, and the time between reviews.</summary>
    public static (ExitCriteria Criteria, double Every) Bind(Settings settings, FailureData data, Timeline? timeline)
    {
        var own = settings with { All = [.. settings.Under(Table)] };
        new Binder(own, timeline, []).RefuseUnknown([ExitCriteria.ShipKey.Name, Confidence.Name, Every.Name]);
        var binder = new Binder(settings, timeline, []);
        var confidence = binder.Required(Confidence).Fixed;
        var all = CriterionKeys.NamesIn(settings)
            .Select(name => new CriterionKeys(name, binder, timeline, data.End).Bind(confidence));
        var constants = Calibration.KeysIn(settings).Select(key => binder.Required(key).Fixed);
        var criteria = new ExitCriteria([.. all], binder.Optional(ExitCriteria.ShipKey).OrNull([]))
        {
            Calibration = new([.. constants]),
        };

        var every = binder.Optional(Every).OrNull([]);
        return (criteria, timeline is null
            ? every ?? ReviewSchedule.UsualGap(data, null)
            : Max(1, Round((every ?? 7) * timeline.CalendarDay * timeline.DaysPerUnit)) / timeline.DaysPerUnit);
    }

    /// <summary>A slip in a section's name would otherwise lose a ship date or a criterion without a word.</summary>
    public static void RefuseUnknownSections(Settings settings)
    {
        foreach (var setting in settings.All)
        {
            var section = setting.Key.Split('.')[0];
            if (!Sections.Contains(section) || (section == setting.Key && setting.Value is not Value.EmptyTable))
            {
                throw setting.Refuse(
                    "there is no such key", $"Is it meant for [{Spelling.Nearest(section, Sections)}]?");
            }
        }
    }
}
