using ReleaseActors.Input.Histories;
using ReleaseModels;
using ReleaseModels.Keys;

namespace ReleaseActors.Input.Plans;

/// <summary>Warns where a plan's numbers were written for one unit of time, and the data is read in another.</summary>
internal static class UnitChange
{
    /// <summary>The keys and tables whose numbers are times, or amounts for a unit of time.</summary>
    private static readonly string[] Timed =
    [
        "cost.testing.rate", "cost.field_fix.warranty", "cost.field_fix.life_cycle", "cost.delay", "cost.tools",
        "reliability.mission", "goal.earliest", "goal.latest", "goal.step", "growth.b", "growth.change.at", "data.end",
    ];

    /// <param name="written">The plan's file.</param>
    /// <param name="settings">The same, after the command line.</param>
    /// <param name="reading">The data.</param>
    public static IEnumerable<Warning> Of(Settings written, Settings settings, Reading? reading)
    {
        if (reading is not { History.Unit: { } unit, Days.Spacing: var spacing })
        {
            yield break;
        }

        var per = written.Find("data.per")?.Value is Value.Text text ? text.Content.Trim().TrimEnd('s') : null;
        var meant = new ReadOptions(settings).Unit ?? per?.ToLowerInvariant() ?? DayNumbers.UnitOf(spacing);
        var keys = written.All
            .Where(setting => setting.Value is Value.Number && settings.Find(setting.Key) == setting)
            .Select(setting => setting.Key)
            .Where(key => Timed.Any(timed => key == timed || Settings.IsUnder(key, timed)))
            .ToList();
        if (meant != unit && keys.Count > 0)
        {
            yield return new(
                "unit-changed",
                $"The plan was written in {meant}s, but the data is read in {unit}s, so these now mean {unit}s: "
                + $"{string.Join(", ", keys)}. Convert them and set data.unit = \"{unit}\", or add --per {meant}.");
        }
    }
}
