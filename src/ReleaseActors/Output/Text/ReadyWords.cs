using ReleaseModels;
using ReleaseModels.Forecasting;

namespace ReleaseActors.Output.Text;

/// <summary>When a team is likely to be ready, in the words that <c>plan</c> and <c>check</c> share.</summary>
internal static class ReadyWords
{
    /// <summary>"Even odds of being ready by 14 July; 80% by 4 August." Null if even odds are not in sight.</summary>
    public static string? Dates(Readiness ready, TimeWords words) => (ready.TimeWith(0.5), ready.TimeWith(0.8)) switch
    {
        (null, _) => null,
        ({ } even, { } surer) when even == surer => $"Likely to be ready by {words.Spoken(even)} (80% or more).",
        ({ } even, { } surer) => $"Even odds of being ready by {words.Spoken(even)}; 80% by {words.Spoken(surer)}.",
        ({ } even, null) => $"Even odds of being ready by {words.Spoken(even)}; {Furthest(ready, words)}.",
    };

    /// <summary>The same where they are not, as a clause.</summary>
    public static string OutOfSight(Readiness ready, TimeWords words) => ready.Chances.IsEmpty
        ? "No later review is allowed"
        : $"No date is in sight (the chance of being ready is {Furthest(ready, words)})";

    /// <summary>The doubts of a history that can move a date by months, for the end of the first line.</summary>
    public static string Proviso(IEnumerable<Warning> warnings) => warnings.Select(warning => warning.Code switch
    {
        "early-start" => " But the history may start before testing did: set --from first (see the warning).",
        "long-gap" => " But a quiet spell may be a shutdown: set --closed first if so (see the warning).",
        "export-limit" => " But the export may be cut short (see the warning).",
        _ => null,
    }).FirstOrDefault(words => words is not null) ?? "";

    /// <summary>A chance in whole percent. Real projects have not tested the far tails.</summary>
    public static string Chance(double chance) => chance switch
    {
        > 0 and < 0.01 => "under 1%",
        > 0.99 and < 1 => "over 99%",
        _ => $"{Math.Floor(100 * chance + 1e-9)}%",
    };

    private static string Furthest(Readiness ready, TimeWords words) =>
        $"{Chance(Math.Max(1e-9, ready.Chances[^1].Chance))} by {words.Spoken(ready.Chances[^1].Time)}";
}
