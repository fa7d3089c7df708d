namespace ReleaseModels.Data;

/// <summary>The days from one to another, both included.</summary>
/// <param name="First">The first day.</param>
/// <param name="Last">The last.</param>
internal readonly record struct DateSpan(DateOnly First, DateOnly Last);

/// <summary>The days on which testing goes on: some days of the week, less the spans that are closed.</summary>
internal sealed record WorkingCalendar
{
    /// <summary>Day number 0 was a Monday.</summary>
    private const int FirstWeekday = (int)DayOfWeek.Monday;

    /// <summary>The working days among the first 0 to 7 of a week that starts on Monday.</summary>
    private readonly ImmutableArray<int> sinceMonday;

    /// <summary>Checks the days, and joins the closed spans that overlap.</summary>
    /// <exception cref="BadInputException">No day of the week is given, or a span runs backwards.</exception>
    public WorkingCalendar(IEnumerable<DayOfWeek> workdays, IEnumerable<DateSpan> closed)
    {
        Workdays = [.. workdays.Distinct().Order()];
        if (Workdays.IsEmpty)
        {
            throw new BadInputException("data.workdays", "it names no day", "Give some, such as mon-fri.");
        }

        sinceMonday = [.. Enumerable.Range(0, 8).Select(days => Workdays.Count(day => PlaceInWeek(day) < days))];
        Closed = Joined(closed);
    }

    /// <summary>Testing never stops.</summary>
    public static WorkingCalendar EveryDay { get; } = new(Enum.GetValues<DayOfWeek>(), []);

    /// <summary>The days of the week on which testing goes on.</summary>
    public ImmutableArray<DayOfWeek> Workdays { get; }

    /// <summary>The spans with no testing, past or to come, in order.</summary>
    public ImmutableArray<DateSpan> Closed { get; }

    /// <summary>Whether testing goes on that day.</summary>
    public bool IsWorking(DateOnly day) => CountThrough(day.DayNumber) > CountThrough(day.DayNumber - 1);

    /// <inheritdoc/>
    public bool Equals(WorkingCalendar? other) =>
        other is not null && Workdays.SequenceEqual(other.Workdays) && Closed.SequenceEqual(other.Closed);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Workdays.Length, Closed.Length);

    /// <summary>The working days that there have ever been, up to and including a day's number.</summary>
    internal int CountThrough(int day)
    {
        var count = WorkdaysThrough(day);
        foreach (var (first, last) in Closed)
        {
            if (first.DayNumber <= day)
            {
                count -= WorkdaysThrough(Min(day, last.DayNumber)) - WorkdaysThrough(first.DayNumber - 1);
            }
        }

        return count;
    }

    /// <summary>The working day at which <see cref="CountThrough"/> reaches a count. Null if none does.</summary>
    internal DateOnly? DayAt(double count)
    {
        var (before, reached) = (-1, DateOnly.MaxValue.DayNumber);
        if (!(count <= CountThrough(reached)))
        {
            return null;
        }

        while (reached - before > 1)
        {
            var middle = before + (reached - before) / 2;
            (before, reached) = CountThrough(middle) >= count ? (before, middle) : (middle, reached);
        }

        return DateOnly.FromDayNumber(reached);
    }

    private static int PlaceInWeek(DayOfWeek day) => ((int)day + 7 - FirstWeekday) % 7;

    private static ImmutableArray<DateSpan> Joined(IEnumerable<DateSpan> spans)
    {
        var joined = new List<DateSpan>();
        foreach (var span in spans.OrderBy(span => span.First))
        {
            if (span.Last < span.First)
            {
                throw new BadInputException(
                    "data.closed", $"{span.First:O}..{span.Last:O} ends before it starts", "Give the first day first.");
            }

            if (joined is [.., var before] && span.First.DayNumber <= before.Last.DayNumber + 1)
            {
                joined[^1] = before with { Last = span.Last > before.Last ? span.Last : before.Last };
            }
            else
            {
                joined.Add(span);
            }
        }

        return [.. joined];
    }

    private int WorkdaysThrough(int day) => (day + 1) / 7 * Workdays.Length + sinceMonday[(day + 1) % 7];
}
