using ReleaseModels.Data;
using ReleaseModels.Keys;

namespace ReleaseActors.Input;

/// <summary><c>data.workdays</c> and <c>data.closed</c>, and the days that keys and options give.</summary>
internal static class CalendarKeys
{
    private const int MostSpans = 1000;

    private static readonly DayOfWeek[] Week = Enum.GetValues<DayOfWeek>();

    public static DateOnly Today => DateOnly.FromDateTime(DateTime.Now);

    public static WorkingCalendar Read(Settings settings)
    {
        var workdays = settings.Has("data.workdays") ? Parts(settings, "data.workdays").SelectMany(Weekdays) : Week;
        var closed = Parts(settings, "data.closed").Select(Span).ToList();
        return closed.Count <= MostSpans
            ? new Binder(settings, null, []).Placed(() => new WorkingCalendar(workdays, closed))
            : throw settings.Refuse("data.closed", $"there are over {MostSpans:N0} spans", "Join those that are near.");

        IEnumerable<DayOfWeek> Weekdays(string text) => Ends(text.Replace("-", "..")).Select(Weekday).ToList() switch
        {
            [{ } only] => [only],
            [{ } first, { } last] =>
                Enumerable.Range((int)first, (last - first + 7) % 7 + 1).Select(day => Week[day % 7]),
            _ => throw settings.Refuse(
                "data.workdays",
                $"{Phrase.Quote(text)} is not a day of the week, or a span of them",
                "Write it as mon-fri, sun-thu or mon,wed,fri."),
        };

        DateSpan Span(string text) => Ends(text).Select(Day).ToList() switch
        {
            [{ } only] => new(only, only),
            [{ } first, { } last] => new(first, last),
            _ => throw settings.Refuse(
                "data.closed",
                $"{Phrase.Quote(text)} is not a day, or a span of days",
                "Write it as 2024-12-25 or 2024-12-21..2025-01-05."),
        };
    }

    /// <summary>A day written as year-month-day, or "today". Null for any other text.</summary>
    public static DateOnly? Day(string text) => text.Trim().Equals("today", StringComparison.OrdinalIgnoreCase) ? Today
        : DateOnly.TryParseExact(text.Trim().Replace('/', '-'), "yyyy-M-d", out var day) ? day
        : null;

    public static string Name(DayOfWeek day) => day.ToString()[..3].ToLowerInvariant();

    private static DayOfWeek? Weekday(string text) => Week.Cast<DayOfWeek?>().FirstOrDefault(
        day => text.Length >= 2 && $"{day}".StartsWith(text, StringComparison.OrdinalIgnoreCase));

    private static string[] Ends(string text) => text.Split("..", StringSplitOptions.TrimEntries);

    private static IEnumerable<string> Parts(Settings settings, string key) => settings.Items(key)
        .Select(item => item is Value.Text text ? text.Content : $"{item}")
        .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries));
}
