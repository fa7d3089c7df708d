using ReleaseModels.Data;

namespace ReleaseModels.Tests.Data;

public class TimelineTests
{
    [Fact]
    public void Every_day_is_the_date_of_the_time_at_which_it_ends()
    {
        var firstDays = ((int[])[1, 15, 31]).Select(day => new DateOnly(2024, 1, day));
        var timelines = Enum.GetValues<Period>().SelectMany(_ => firstDays, (period, day) => new Timeline(day, period));
        foreach (var timeline in timelines)
        {
            var days = Enumerable.Range(0, 800).Select(timeline.FirstDay.AddDays);
            Assert.All(days, day => Assert.Equal(day, timeline.DateOf(timeline.TimeOf(day))));
        }
    }

    [Fact]
    public void Time_passes_only_on_working_days()
    {
        DayOfWeek[] week = [DayOfWeek.Sunday, DayOfWeek.Monday, DayOfWeek.Tuesday, DayOfWeek.Thursday];
        DateSpan[] closed =
        [
            new(new(2024, 12, 21), new(2025, 1, 5)), new(new(2024, 12, 30), new(2025, 1, 2)),
            new(new(2024, 10, 1), new(2024, 11, 5)), new(new(2025, 1, 6), new(2025, 1, 6)),
        ];
        var timeline = new Timeline(new(2024, 11, 1), Period.Week) { Calendar = new(week, closed) };
        var worked = 0;
        foreach (var day in Enumerable.Range(0, 200).Select(timeline.FirstDay.AddDays))
        {
            var works = week.Contains(day.DayOfWeek) && !closed.Any(span => span.First <= day && day <= span.Last);
            worked += works ? 1 : 0;
            Assert.Equal((works, worked / 4.0), (timeline.Calendar.IsWorking(day), timeline.TimeOf(day)));
            Assert.Equal(works, timeline.DateOf(timeline.TimeOf(day)) == day);
        }
    }

    [Fact]
    public void A_month_is_as_long_as_its_days()
    {
        var timeline = new Timeline(new DateOnly(2023, 1, 1), Period.Month);
        Assert.Equal(59.0 / 31, timeline.TimeOf(new(2023, 2, 28)) / timeline.TimeOf(new(2023, 1, 31)), 1e-12);
        Assert.Equal(4800, timeline.TimeOf(new(2422, 12, 31)), 1e-9);
    }

    [Fact]
    public void In_a_study_of_format_2_a_month_is_one_unit_whatever_its_length()
    {
        var timeline = new Timeline(new DateOnly(2024, 1, 1), Period.Month) { HasEqualMonths = true };
        Assert.Equal(2, timeline.TimeOf(new DateOnly(2024, 2, 29)));
        Assert.Equal(3.5, timeline.TimeOf(new DateOnly(2024, 4, 15)));
        Assert.Equal(new DateOnly(2024, 3, 1), timeline.DateOf(2.001));
    }

    [Fact]
    public void A_time_off_the_calendar_has_no_date() =>
        Assert.All([-1, 3.9e6, 1e300, double.NaN], time =>
            Assert.Null(new Timeline(new DateOnly(2024, 1, 1), Period.Month).DateOf(time)));
}
