using ReleaseModels.Costs;
using ReleaseModels.Keys;
using ReleaseModels.Planning;
using ReleaseModels.Solving;

namespace ReleaseModels.Studies.Deciding;

/// <summary>What a study must be like to end in one date.</summary>
internal static class DecisionRules
{
    public const string Key = "study.decide";

    /// <summary>How many points are looked at for kinks that move.</summary>
    private const int Sampled = 64;

    public static void Check(StudySection section)
    {
        if (section.IsListed || section.Name == "morris")
        {
            throw section.Settings.Refuse(
                Key,
                $"the points of a {section.Name} design are no fair sample, so they have no mean cost",
                "Use design = \"latin-hypercube\", \"sobol\" or \"bootstrap\", or set decide = false.");
        }

        if (section.Settings.Has(PatchingSolver.Section))
        {
            throw section.Settings.Refuse(
                Key, "a patching plan chooses three dates, and this chooses one", "Set decide = false.");
        }

        if (section.Variations.FirstOrDefault(variation => MovesTheAllowedDates(variation.Key)) is { } moving)
        {
            throw moving.Setting.Refuse(
                $"{moving.Key} says which dates are allowed, and one decision needs one set of them",
                "Run a study for each of its values, with --set. For an uncertain deadline, vary cost.delay.deadline.");
        }
    }

    /// <summary>A team that knew where a jump is would release just before it, and no date is tried there.</summary>
    public static IEnumerable<Warning> Warnings(Study study) =>
        from plan in Batch.Plans(study, new(0, Min(study.Design.Count, Sampled)))
        from term in plan?.Costs.OfType<CustomCost>() ?? []
        group string.Join(' ', term.Kinks) by term.Name into kinks
        where kinks.Distinct().Count() > DatePlacer.MostKinks
        select new Warning(
            "moving-kink",
            $"The kinks of cost.{kinks.Key} differ from point to point. If the cost jumps there, the keys that move "
            + "them may be worth more than their intervals say, up to the worth of knowing everything.");

    /// <summary>The goal that every point shares.</summary>
    public static Goal GoalOf(Settings settings, ICalendar? calendar) => Goal.Bind(new(settings, calendar, []))([]);

    private static bool MovesTheAllowedDates(string key) =>
        key == "cost.tools.start" || Settings.IsUnder(key, "goal") || Settings.IsUnder(key, "data");
}
