using ReleaseModels;
using ReleaseModels.Advice;

namespace ReleaseActors.Output.Text;

/// <summary>A plan's mean time between failures, in sentences that the terminal and the report share.</summary>
internal static class MeanTimeWords
{
    public static IEnumerable<string> Of(PlanAnswer answer, TimeWords words)
    {
        if (MeanTimeBounds.Of(answer) is not { } bounds)
        {
            return [];
        }

        var isToday = answer is { Outlook.Time: var time, Basis.Data.End: var today } && time == today;
        var atRelease = answer.IsWithheld || isToday ? null : bounds.AtRelease;
        string?[] parts =
        [
            Stated(bounds.Now, "now", words, answer.Level), Stated(atRelease, "at the release", words, answer.Level),
        ];
        var known = parts.OfType<string>().ToList();
        return known.Count == 0 ? [] : [$"The mean time between failures is {string.Join(", and ", known)}."];
    }

    public static string Note(PlanAnswer answer) => "It is 1 over the failure rate under testing. " + answer switch
    {
        { Review: not null } =>
            $"The low end of a range is a {answer.Level.OneSided} lower bound, by the calibrated model.",
        { Range: not null } =>
            $"The low end of a range is a {answer.Level.OneSided} lower bound, if one of the curves is right.",
        _ => "It holds only if the curve does.",
    };

    private static string? Stated(MeanTime? meanTime, string when, TimeWords words, ConfidenceLevel level)
    {
        if (meanTime is null)
        {
            return null;
        }

        var length = double.IsFinite(meanTime.Value) ? words.Length(meanTime.Value, digits: 3) : "without end";
        var bounds = meanTime.Range is { } range ? $" ({level} range: {DoubtWords.Ends(range, digits: 2)})" : "";
        return $"{length} {when}{bounds}";
    }
}
