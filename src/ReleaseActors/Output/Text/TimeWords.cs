using ReleaseModels;
using ReleaseModels.Data;

namespace ReleaseActors.Output.Text;

/// <summary>
/// Times in the data's own terms: dates where it had dates, and its unit where it named one. They, and costs, get no
/// more digits than their doubt allows.
/// </summary>
internal sealed class TimeWords(History? history)
{
    public bool HasDates => history?.Timeline is not null;

    /// <summary>The day that the answer stands on, where the data has dates.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>Whether the times and costs are estimates from data.</summary>
    public bool IsRough { get; init; }

    /// <summary>Such as ", as of Mon 30 June 2025"; empty with no dates.</summary>
    public string AsOfClause => AsOf is { } day ? $", as of {day:ddd d MMMM yyyy}" : "";

    public string Unit => history?.Unit ?? "time unit";

    private int Digits => IsRough ? 2 : 4;

    /// <summary>As people say it: "14 July", with the year if it is another; or "hour 36" with no dates.</summary>
    public string Spoken(double time) => history?.Timeline?.DateOf(time) is { } day ? Spoken(day) : Count(time);

    public string Spoken(DateOnly day) => day.ToString(day.Year == AsOf?.Year ? "d MMMM" : "d MMMM yyyy");

    /// <summary>A span of testing time as the calendar time that it stands for, as a warranty is written.</summary>
    public string CalendarLength(double length) => Length(length / (history?.Timeline?.WorkingShare ?? 1), 4, Unit);

    /// <summary>The same in days where the data has dates, whatever its unit.</summary>
    public string CalendarDays(double length) =>
        history?.Timeline is { } timeline ? Length(length / timeline.CalendarDay, 4, "day") : Length(length);

    public string Cost(double cost) => IsRough ? Figure.About(cost) : Figure.Of(cost);

    /// <summary>A time that is known, such as the end of the data or a review, and so is not rounded.</summary>
    public string Exactly(double time) => HasDates ? Spoken(time) : $"{history?.Unit ?? "time"} {Figure.Of(time)}";

    public string? Date(double time) => history?.Timeline?.DateOf(time)?.ToString("O");

    /// <summary>Such as "2024-03-15 (day 19.2)", "week 36.08" or "time 36.08".</summary>
    public string Instant(double time) =>
        Date(time) is not { } date ? Count(time) : IsRough ? date : $"{date} ({Count(time)})";

    /// <summary>Such as "on 2024-03-15 (day 19.2)" or "at time 36.08".</summary>
    public string When(double time) => (Date(time) is null ? "at " : "on ") + Instant(time);

    /// <summary>The date, or the number with the data's unit if it has one: "2024-03-15", "week 36.08".</summary>
    public string Short(double time) => Date(time) ?? (history?.Unit is null ? Figure.Of(time, Digits) : Count(time));

    /// <summary>The date or the bare number, for a table or an axis.</summary>
    public string Brief(double time) => Date(time) ?? Figure.Of(time, Digits);

    /// <summary>Such as "3.5 weeks" or "11.08 time units".</summary>
    public string Length(double length, int digits = 4) =>
        Length(length, Math.Min(digits, Digits), history?.Timeline?.WorkingShare < 1 ? $"working {Unit}" : Unit);

    private static string Length(double length, int digits, string unit)
    {
        var number = Figure.Of(length, digits);
        return number == "1" ? $"1 {unit}" : $"{number} {unit}s";
    }

    private string Count(double time) => $"{history?.Unit ?? "time"} {Figure.Of(time, Digits)}";
}
