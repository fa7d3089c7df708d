using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using ReleaseModels;
using ReleaseModels.Data;

namespace ReleaseActors.Input.Histories;

/// <summary>Rows to failures, for a table whose times are numbers.</summary>
internal sealed class TimedHistory(KeptRows kept)
{
    /// <summary>The fewest rows in which a regular pattern is no accident.</summary>
    public const int Pattern = 5;

    private static readonly string[] DatedKeys = ["from", "to", "workdays", "closed"];

    /// <summary>The history, and how its rows were taken, as in "failure times from column FT".</summary>
    public (History History, string How) Build()
    {
        var (layout, options) = (kept.Layout, kept.Options);

        // Without dates, --per can only name the unit.
        var named = layout.Leading.Meaning.Unit;
        var unit = options.Per is { } per ? DayNumbers.UnitOf(per) : named;
        var dated = DatedKeys.FirstOrDefault(options.Has) ?? (unit != (named ?? unit) ? "per" : null);
        if (dated is not null)
        {
            const string Cure = "Leave it out. To observe for longer, give the time at which testing ended (--end).";
            throw options.Refuse(dated, $"{kept.Table.Name} is read with no dates", Cure);
        }

        unit = options.Unit ?? unit;
        if (kept.Count == 0)
        {
            var none = new FailureTimes([], options.End);
            return (new(none, Unit: unit), $"a test with no failure, from {unit ?? "time"} 0 to {none.End:G10}");
        }

        var intervals = new IntervalRows(kept);
        var (data, how) = layout.Indicator is not null ? intervals.Indicated(layout.Indicator)
            : layout.HasCounts ? intervals.Counts()
            : new FailureRows(kept).Times();
        var covariates = CountColumns.Covariates(kept, data, intervals.RowEnds);
        var history = new History(data, Unit: unit) { Covariates = covariates };
        return (history, $"{how}, from {unit ?? "time"} 0 to {Math.Max(data.End, options.End ?? 0):G10}");
    }

    /// <summary>The failures one by one, if they were asked for.</summary>
    public BugList? Bugs() => kept.Bugs?.Timed(
        kept.Layout.Time is { } time ? kept.NumbersOf(time) : kept.NumbersOf(kept.Layout.Gap!).RunningSums());

    /// <summary>
    /// Whether nearly all of the history lies before its first row, as when the times are a calendar's.
    /// </summary>
    public static bool StartsLate(List<double> times) => times.Count >= 3 && times[0] > 0.9 * times[^1];

    public static Suggestion AsUnsorted => new("To sort them, as one failure each", "kind", "unsorted");

    /// <summary>Whether nine steps in ten go one way. Then the numbers are times, not gaps or lengths.</summary>
    public static bool AreNearlySorted(List<double> times)
    {
        var steps = times.Zip(times.Skip(1), (time, next) => Math.Sign(next - time)).Where(sign => sign != 0).ToList();
        return steps.Count >= 2 * Pattern && Math.Abs(steps.Sum()) >= 0.8 * steps.Count;
    }

    public static void RequireRising(KeptRows kept, List<double> times, bool strictly, params Suggestion[] otherwise)
    {
        for (var i = 1; i < times.Count; i++)
        {
            if (times[i] < times[i - 1] || (strictly && times[i] == times[i - 1]))
            {
                var change = times[i] < times[i - 1] ? $"falls from {Figure.Exact(times[i - 1])} to" : "repeats";
                var cure = $"Put the rows in order{(strictly ? ", one for each interval" : "")}.";
                throw kept.Refuse(i, $"{kept.Layout.Leading} {change} {Figure.Exact(times[i])}", cure, otherwise);
            }
        }

        if (times[^1] is 0 or > double.MaxValue / 4)
        {
            const string Cure = "Give the time since testing began, in any everyday unit.";
            throw kept.Refuse(times.Count - 1, $"testing ends at time {Figure.Exact(times[^1])}", Cure);
        }
    }
}
