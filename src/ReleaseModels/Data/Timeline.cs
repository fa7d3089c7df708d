using ReleaseModels.Keys;

namespace ReleaseModels.Data;

internal enum Period
{
    Day,
    Week,
    Month,
}

/// <summary>
/// Ties times to the calendar. Time 0 is the start of <paramref name="FirstDay"/>, and time passes only on working
/// days. One unit is the working days of an ordinary <paramref name="Period"/>, so a month is as long as its days.
/// </summary>
internal sealed record Timeline(DateOnly FirstDay, Period Period) : ICalendar
{
    /// <summary>A time this close after midnight, in days, is rounding and still belongs to the day before.</summary>
    private const double Midnight = 1e-6;

    private const double DaysPerMonth = 30.436875;

    public WorkingCalendar Calendar { get; init; } = WorkingCalendar.EveryDay;

    /// <summary>Whether each month is one unit whatever its days, as in the studies of store formats 1 and 2.</summary>
    public bool HasEqualMonths { get; init; }

    public double WorkingShare => Period == Period.Day ? Calendar.Workdays.Length / 7.0 : 1;

    /// <summary>The working days in one unit of time.</summary>
    public double DaysPerUnit => Period switch
    {
        Period.Day => 1,
        Period.Week => Calendar.Workdays.Length,
        _ => DaysPerMonth * Calendar.Workdays.Length / 7,
    };

    /// <summary>The time in one calendar day, on average over a week.</summary>
    public double CalendarDay => Calendar.Workdays.Length / 7.0 / DaysPerUnit;

    private int DaysBefore => Calendar.CountThrough(FirstDay.DayNumber - 1);

    /// <summary>The time at which <paramref name="day"/> ends.</summary>
    public double TimeOf(DateOnly day)
    {
        var days = Calendar.CountThrough(day.DayNumber) - DaysBefore;
        if (!HasEqualMonths)
        {
            return days / DaysPerUnit;
        }

        var months = (12 * (day.Year - FirstDay.Year)) + day.Month - FirstDay.Month;
        months -= DaysIn(months) >= days ? 1 : 0;
        return months + ((days - DaysIn(months)) / (DaysIn(months + 1) - DaysIn(months)));
    }

    /// <summary>
    /// The working day on which <paramref name="time"/> falls, its end included. Null if that is off the calendar.
    /// </summary>
    public DateOnly? DateOf(double time)
    {
        if (!(time >= 0 && time < 4e6))
        {
            return null;
        }

        var whole = (int)time;
        var days = HasEqualMonths
            ? DaysIn(whole) + ((time - whole) * (DaysIn(whole + 1) - DaysIn(whole)))
            : time * DaysPerUnit;
        return Calendar.DayAt(DaysBefore + Max(1, Ceiling(days - Midnight)));
    }

    private double DaysIn(int months)
    {
        var year = FirstDay.Year + ((FirstDay.Month - 1 + months) / 12.0);
        var isOnCalendar = year is >= 1 and < 10000;
        return isOnCalendar
            ? FirstDay.AddMonths(months).DayNumber - FirstDay.DayNumber
            : Ceiling(months * DaysPerMonth) + Sign(months);
    }
}
