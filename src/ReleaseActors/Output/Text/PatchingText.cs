using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Patching;

namespace ReleaseActors.Output.Text;

/// <summary>A patching plan's results, for people.</summary>
internal static class PatchingText
{
    /// <summary>A saving under this share of the cost is rounding.</summary>
    public const double Negligible = 1e-9;

    public static void Write(Terminal terminal, PatchingPlan plan, PatchingOutcome outcome, bool isHeld)
    {
        var (output, best) = (terminal.Out, outcome.Recommended);
        var patches = best.TestEnd > best.ReleaseTime;
        var release = Figure.Of(best.ReleaseTime) + (isHeld ? " as given" : "");
        var end = patches ? $"go on testing and patching until {Figure.Of(best.TestEnd)}" : "stop testing then";
        var headline = $"Start testing at {Figure.Of(best.TestStart)}, release at {release}, and {end}.";
        output.WriteLine(terminal.Bold(headline));

        var atRelease = Figure.Of(PatchingPlanner.FaultsAt(plan, best, best.ReleaseTime), 3);
        var atEnd = patches ? $", and {Figure.Of(best.FaultsLeft, 3)} when testing ends" : "";
        output.WriteLine($"The expected cost is {Figure.Of(best.ExpectedCost)}. "
            + $"About {atRelease} faults are left at release{atEnd}.\n");
        TextTable.Write(output, "lrrrrr",
        [
            ["", "test from", "release", "test until", "faults left", "cost"],
            RowOf("   recommended", best),
            RowOf("A  start testing at any time", outcome.Free),
            RowOf("B  start as early as you can", outcome.EarliestStart),
            RowOf("C  start after development", outcome.AfterDevelopment),
            RowOf("D  as C, and stop at release", outcome.NoPatching),
        ]);
        output.WriteLine();
        foreach (var saving in Savings(plan, outcome))
        {
            output.WriteLine(saving);
        }
    }

    public static string[] RowOf(string name, Schedule schedule) =>
    [
        name,
        Figure.Of(schedule.TestStart),
        Figure.Of(schedule.ReleaseTime),
        Figure.Of(schedule.TestEnd),
        Figure.Of(schedule.FaultsLeft, 3),
        Figure.Of(schedule.ExpectedCost),
    ];

    /// <summary>What patching, an early start, and a yet earlier one each save, in sentences.</summary>
    public static IEnumerable<string> Savings(PatchingPlan plan, PatchingOutcome outcome)
    {
        yield return Saved(outcome.NoPatching, outcome.AfterDevelopment) is { } patching
            ? $"Patching saves {patching}: C against D."
            : "Testing after release does not pay.";

        var whyNotEarly = plan.EarliestTest < plan.DevelopmentEnd
            ? "Testing before development ends does not pay."
            : "Testing cannot start before development ends.";
        yield return Saved(outcome.AfterDevelopment, outcome.Recommended) is { } early
            ? $"Starting early saves {early}: the recommendation against C."
            : whyNotEarly;

        if (Saved(outcome.Recommended, outcome.Free) is { } more)
        {
            yield return $"If testing could start at {Figure.Of(outcome.Free.TestStart)}, "
                + $"before patching.earliest_test, that would save {more} more: A.";
        }
    }

    private static string? Saved(Schedule dearer, Schedule cheaper)
    {
        var saved = dearer.ExpectedCost - cheaper.ExpectedCost;
        return saved > Negligible * dearer.ExpectedCost
            ? $"{Figure.Of(saved)} ({Figure.Percent(saved / dearer.ExpectedCost)})"
            : null;
    }
}
