namespace ReleaseModels.Keys;

/// <summary>Lets a key that takes a time be written as a date.</summary>
internal interface ICalendar
{
    /// <summary>The testing time in one unit of calendar time: 5/7 where the unit is a day and weekends are off.</summary>
    double WorkingShare { get; }

    /// <summary>The time at which <paramref name="day"/> ends.</summary>
    double TimeOf(DateOnly day);
}
