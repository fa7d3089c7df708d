using ReleaseActors.Store;
using ReleaseModels.Data;

namespace ReleaseActors.Logging;

/// <summary>A study's answer as the end of an event's template, and the values of its properties.</summary>
internal static class AnswerEvent
{
    public static (string Template, object[] Values) Of(StudyAnswer answer, Timeline? timeline)
    {
        const string Status = "The answer is {Answer:l}";
        const string Figures = Status + " ({Basis:l}): an expected cost of {ExpectedCost:0.##}, "
            + "and release at {ReleaseTime:0.##} ({Spread:l}: {ReleaseTimeLow:0.##} to {ReleaseTimeHigh:0.##})";
        if (!answer.HasFigures)
        {
            return (Status, [answer.Status]);
        }

        var (time, low, high) = answer.Time;
        object[] values = [answer.Status, answer.Basis, answer.Cost.Value, time, answer.Spread, low, high];
        return timeline?.DateOf(time) is { } date
            ? (Figures + ", on {ReleaseDate:l}", [.. values, date.ToString("O")])
            : (Figures, values);
    }
}
