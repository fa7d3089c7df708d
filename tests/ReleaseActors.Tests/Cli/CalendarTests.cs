using ReleaseActors.Input;
using ReleaseActors.Tests.Input;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cli;

/// <summary>Working days, the day that an answer stands on, and the first line's warnings.</summary>
public sealed class CalendarTests : IDisposable
{
    private const string Keys =
        "data.file = 'data.csv'\ngrowth.model = 'calibrated'\ncost.testing.rate = 500\ncost.field_fix.each = 2000\n";

    private static readonly DateOnly Monday = new(2025, 9, 1);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("workdays=mon-fri", "from 2025-09-04 1:1 2:0 3:3 4:0 5:1")]
    [InlineData("workdays=Sunday-Thursday", "from 2025-09-04 1:1 2:2 3:1 4:0 5:1")]
    [InlineData("workdays=mon,wed&per=week", "from 2025-09-04 1:5")]
    [InlineData("closed=2025-09-05..2025-09-08", "from 2025-09-04 1:1 2:3 3:1")]
    [InlineData("workdays=mon-fri&closed=2025-09-10", "from 2025-09-04 1:1 2:0 3:3 4:0 5:1")]
    [InlineData("workdays=mon-fri&to=2025-09-07", "from 2025-09-04 1:1 2:2")]
    public void A_bug_on_a_day_off_counts_on_the_next_working_day(string options, string expected) => Assert.Equal(
        expected,
        Sample.Read("created\n2025-09-04\n2025-09-06\n2025-09-07\n2025-09-08\n2025-09-10\n", options).Summary());

    [Fact]
    public void A_closed_week_of_a_table_takes_no_time_and_loses_no_failure() => Assert.Equal(
        "from 2025-09-01 1:8 2:6",
        Sample.Read(Table([8, 1, 5], week => Monday.AddDays(7 * week)), "closed=2025-09-08..2025-09-14").Summary());

    [Theory]
    [InlineData("workdays=mon-fry", "not a day of the week")]
    [InlineData("closed=2025-09-09..2025-09-01", "ends before it starts")]
    [InlineData("closed=christmas", "not a day")]
    [InlineData("closed=2025-01-01..2025-12-31&to=2025-10-01", "no working day")]
    [InlineData("unit=hours", "days, weeks or months")]
    public void A_bad_calendar_is_refused(string options, string cause) =>
        Assert.Contains(cause, Sample.Refusal("created\n2025-09-04\n", options));

    [Fact]
    public async Task Working_days_give_the_plan_of_the_same_counts_without_dates_and_a_shorter_warranty()
    {
        int[] counts = [.. Enumerable.Range(0, 40).Select(day => 12 - day / 4)];
        var dated = Plan(Table(counts, day => Monday.AddDays(day / 5 * 7 + day % 5)), "data.workdays = 'mon-fri'", 70);
        var run = await Tool.RunAsync("plan", dated, "--closed", "2025-10-27..2025-11-07", "--json");
        var rows = counts.Select((count, day) => $"{day + 1},{count}\n");
        var plain = await Tool.RunAsync("plan", Plan("time,count\n" + string.Concat(rows), "", 50), "--json");

        Assert.Equal(plain.Number("expected_cost"), run.Number("expected_cost"), 1e-6);
        Assert.Equal(("2025-10-24", "2025-11-14"), (run.Text("as_of"), run.Text("look_again", "date")));
        var days = run.At("ready", "chances").EnumerateArray().Select(review => review.GetProperty("date").GetString());
        Assert.All(days.Append(run.Text("release_date")), day =>
            Assert.InRange(DateOnly.Parse(day!).DayOfWeek, DayOfWeek.Monday, DayOfWeek.Friday));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public async Task A_shutdown_is_warned_of_and_once_closed_is_no_sign_of_growth(int rate)
    {
        var plan = Plan(Table([.. Enumerable.Repeat(rate, 42)], day => Monday.AddDays(day < 40 ? day : day + 15)));
        var run = await Tool.RunAsync("plan", plan, "--json");
        Assert.Matches("long-gap.* --closed 2025-10-11..2025-10-25 ", run.Error);
        var told = await Tool.RunAsync("plan", plan, "--closed", "2025-10-11..2025-10-25", "--json");
        Assert.Equal("too-early", told.Text("verdict"));
        Assert.DoesNotContain("long-gap", told.WarningCodes);
    }

    [Theory]
    [InlineData("date,count\n2025-09-01,3\n2025-09-08,0\n2025-09-15,1\n2025-10-06,1\n", true)]
    [InlineData("date,count\n2025-09-01,3\n2025-09-08,2\n2025-09-15,1\n2025-10-06,1\n", false)]
    [InlineData("date,count\n2025-09-04,3\n2025-09-05,0\n2025-09-08,1\n2025-09-09,1\n", false)]
    [InlineData("date,count\n2025-09-04,3\n2025-09-05,0\n2025-09-15,1\n2025-09-16,1\n", true)]
    [InlineData("time,count\n1,4\n2,0\n3,3\n4,1\n5,2\n9,1\n10,0\n", true)]
    public void Rows_are_missed_only_in_a_table_that_writes_its_zeros_out(string table, bool isWarned) =>
        Assert.Equal(isWarned, Sample.Read(table).Warnings.Any(warning => warning.Code == "missing-rows"));

    [Theory]
    [InlineData("Updated", true)]
    [InlineData("Erledigt am", true)]
    [InlineData("Due date", false)]
    [InlineData("Planned fix date", false)]
    public void An_exports_own_later_dates_show_quiet_days(string column, bool isWarned)
    {
        var warnings = Sample.Read($"Key,Created,{column}\nA-1,2025-09-01,2025-09-20\nA-2,2025-09-04,\n").Warnings;
        Assert.Equal(isWarned, warnings.Any(warning => warning.Message.Contains("--to 2025-09-20")));
    }

    [Fact]
    public async Task An_old_answer_says_so_unless_its_day_was_just_asked_for()
    {
        var plan = Plan(Falling(Monday));
        Assert.Contains("stale-data", await CodesAsync(plan));
        Assert.DoesNotContain("stale-data", await CodesAsync(plan, "--to", "2025-10-01"));
        var untilToday = await Tool.RunAsync("plan", plan, "--to", "today", "--json");
        Assert.Equal($"{CalendarKeys.Today:O}", untilToday.Text("as_of"));
        Assert.Contains("later-rows", await CodesAsync(Plan(Falling(Monday), "data.to = 2025-09-20")));
        Assert.DoesNotContain("stale-data", await CodesAsync(Plan(Falling(CalendarKeys.Today.AddDays(-45)))));
    }

    [Theory]
    [InlineData("", "--per=week", true)]
    [InlineData("", "--set=data.per=month", true)]
    [InlineData("data.per = 'weeks'", "--per=week", false)]
    [InlineData("data.per = 'week'\ndata.unit = 'day'", "--to=2025-10-05", true)]
    public async Task A_change_of_unit_under_a_plans_numbers_is_warned_of(string keys, string option, bool isWarned) =>
        Assert.Equal(isWarned, (await CodesAsync(Plan(Falling(Monday), keys), option)).Contains("unit-changed"));

    [Fact]
    public async Task The_first_line_says_when_a_deadline_forces_the_release_or_a_cost_is_below_zero()
    {
        var plan = Plan(Falling(Monday), "goal.latest = 2025-10-10");
        var forced = await Tool.RunAsync("plan", plan, "--set", "cost.testing.rate=1");
        Assert.Matches("^Release now, as of Fri 10 October 2025. The latest date allowed forces", forced.Out);
        var negative = await Tool.RunAsync("plan", Tool.Example("huang.toml"), "--set", "cost.tools.gain=0.1");
        Assert.StartsWith("Do not rely on this: cost.field_fix comes out below zero.", negative.Out);
    }

    [Fact]
    public async Task Init_offers_the_working_days_that_the_bugs_show_and_data_without_dates_takes_a_unit()
    {
        var days = Table([.. Enumerable.Repeat(2, 20)], day => Monday.AddDays(day / 5 * 7 + day % 5 - 1));
        var init = await Tool.RunAsync("init", scratch.Write("days.csv", days), "--out", scratch.PathOf("new.toml"));
        Assert.Contains("--workdays sun-thu", init.Out);
        var misra = Plan(File.ReadAllText(Tool.Example("misra.csv")), "data.unit = 'hours'");
        Assert.Contains(" hour 30", (await Tool.RunAsync("plan", misra)).Out);
    }

    private static string Table(int[] counts, Func<int, DateOnly> day) =>
        "date,count\n" + string.Concat(counts.Select((count, i) => $"{day(i):O},{count}\n"));

    private static string Falling(DateOnly first) =>
        Table([.. Enumerable.Range(0, 40).Select(day => 10 - day / 4)], first.AddDays);

    private static async Task<List<string?>> CodesAsync(string plan, params string[] options) =>
        [.. (await Tool.RunAsync(["plan", plan, "--json", .. options])).WarningCodes];

    private string Plan(string data, string more = "", int warranty = 90)
    {
        scratch.Write("data.csv", data);
        return scratch.Write("plan.toml", $"{Keys}cost.field_fix.warranty = {warranty}\n{more}");
    }
}
