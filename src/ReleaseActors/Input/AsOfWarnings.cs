using ReleaseModels;
using ReleaseModels.Keys;

namespace ReleaseActors.Input;

/// <summary>Warns where an answer stands on an older day than its reader would think.</summary>
internal static class AsOfWarnings
{
    /// <summary>Two weekly reviews, or more than one row of a monthly table.</summary>
    private const double StaleDays = 14, StaleUnits = 1.5;

    public static IEnumerable<Warning> Of(Reading reading, Settings settings, DateOnly today)
    {
        // A day on the command line was chosen just now. One in a plan may be long forgotten.
        var end = settings.Find("data.end") ?? settings.Find("data.to");
        if (reading is not { History.Timeline: { } timeline, Days: { } days } || end?.Origin is ['-', '-', ..])
        {
            yield break;
        }

        var asOf = days.AsOf;
        var age = today.DayNumber - asOf.DayNumber;
        if (end is not null && days.Export > asOf)
        {
            yield return new(
                "later-rows",
                $"This is as of {asOf:O}, by {end.Key}, but the data runs on to {days.Export:O}. "
                + $"To use all of it, remove {end.Key} from the plan.");
        }
        else if (age > Math.Max(StaleDays, StaleUnits * timeline.DaysPerUnit))
        {
            yield return new(
                "stale-data",
                $"This is as of {asOf:O}, which is {Phrase.Count(age, "day")} ago. " + (days.IsPulled
                    ? "Pull the bugs again."
                    : "Bring the data up to date; or, if testing has gone on with no new failure, add --to today."));
        }
    }
}
