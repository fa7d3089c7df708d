using ReleaseModels;
using ReleaseModels.Data;

namespace ReleaseActors.Output.Charts;

/// <summary>A linear scale with a title and labelled ticks.</summary>
internal sealed record Axis(double From, double To, string Title, ImmutableArray<(double At, string Label)> Ticks)
{
    /// <summary>As many labels as fit across a phone.</summary>
    private const int MostTicks = 7, MostDates = 5;

    /// <summary>Whether each tick names a column of its own, so that none may be left out.</summary>
    public bool NamesColumns { get; init; }

    /// <summary>
    /// An axis with round ticks. An empty or broken span is given some width, so that there is always something to draw
    /// on.
    /// </summary>
    public static Axis Of(double from, double to, string title, Func<double, string>? label = null)
    {
        from = double.IsFinite(from) ? from : 0;
        if (!(double.IsFinite(to - from) && to - from > Math.Max(1e-10 * Math.Abs(from), 1e-290)))
        {
            (from, to) = from == 0 ? (0, 1) : (from - 0.1 * Math.Abs(from), from + 0.1 * Math.Abs(from));
        }

        var step = RoundStep(to - from);
        var first = Math.Ceiling(from / step - 1e-9);
        var last = Math.Floor(to / step + 1e-9);
        var ticks = Enumerable.Range(0, (int)(last - first) + 1).Select(i => (first + i) * step);

        var size = Math.Max(Math.Abs(from), Math.Abs(to));
        var digits = Math.Max(1, (int)Math.Floor(Math.Log10(size)) - (int)Math.Floor(Math.Log10(step)) + 1);
        label ??= value => Abbreviated(value, size, digits);
        return new(from, to, title, [.. ticks.Select(at => (at, label(at)))]);
    }

    /// <summary>An axis that holds the finite values, with a little room beyond any end that is not 0.</summary>
    public static Axis Around(IEnumerable<double> values, string title, Func<double, string>? label = null)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (low, high) = (finite.Min(), finite.Max());
        return Of(low == 0 ? 0 : low - 0.06 * (high - low), high + 0.06 * (high - low), title, label);
    }

    /// <summary>An axis of time: in dates where the data had them, and otherwise in its unit.</summary>
    public static Axis OfTime(double from, double to, History? history, string title = "Time")
    {
        var unnamed = history is null ? "in the plan's unit" : "in the data's unit";
        var axis = Of(from, to, $"{title} ({(history?.Unit is { } unit ? unit + "s" : unnamed)})");
        if (history?.Timeline is not { } timeline || timeline.DateOf(axis.To) is null)
        {
            return axis;
        }

        // Each tick is the end of a day, and they are a whole number of days or weeks apart.
        var (first, last) = (Math.Max(1, Math.Ceiling(axis.From * timeline.DaysPerUnit)),
            axis.To * timeline.DaysPerUnit);
        var (week, least) = (timeline.Calendar.Workdays.Length,
            Math.Max(1, Math.Ceiling((last - first + 1) / MostDates)));
        var step = 2 * least > week ? week * Math.Ceiling(least / week) : least;
        var dates = Enumerable.Range(0, MostDates)
            .Select(place => (first + place * step) / timeline.DaysPerUnit)
            .Where(axis.Shows)
            .DefaultIfEmpty((axis.From + axis.To) / 2)
            .Select(at => (at, $"{timeline.DateOf(at):O}"));
        return axis with { Title = title == "Time" ? "Date" : $"{title} (date)", Ticks = [.. dates] };
    }

    public bool Shows(double value) => value >= From && value <= To;

    /// <summary>
    /// How far along a value is, in percent. One far off the chart is brought near, to keep the numbers short.
    /// </summary>
    public double Percent(double value) =>
        double.IsNaN(value) ? 0 : Math.Round(Math.Clamp(100 * (value - From) / (To - From), -1000, 1000), 2);

    /// <summary>Evenly spaced values from <paramref name="start"/> to the axis's end.</summary>
    public IEnumerable<double> Steps(double start, int count) =>
        Enumerable.Range(0, count + 1).Select(i => start + (To - start) * i / count);

    /// <summary>The tick labels and the title, to stand below a chart.</summary>
    public Html Below()
    {
        var longestWord = Ticks.SelectMany(tick => tick.Label.Split('-', ' ')).Max(word => (int?)word.Length) + 1;
        var layout = NamesColumns ? (longestWord * Ticks.Length > 40 ? "named upright" : "named")
            : Ticks.Sum(tick => tick.Label.Length + 1) > 30 ? "crowded"
            : "";
        return Html.Of($"""
            <div class="across {layout}">{Ticks.Select(Label)}</div>
            <div class="across-title">{Title}</div>
            """);
    }

    /// <summary>The least of 1, 2 and 5 times a power of ten that needs no more ticks than fit.</summary>
    private static double RoundStep(double span)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(span / MostTicks)));
        double[] multiples = [1, 2, 5];
        return power * multiples.FirstOrDefault(multiple => span / (multiple * power) <= MostTicks, 10);
    }

    /// <summary>All labels of an axis take the suffix that suits its largest value, <paramref name="size"/>.</summary>
    private static string Abbreviated(double value, double size, int digits) => size switch
    {
        _ when value == 0 => Figure.Of(value, digits),
        < 1e5 or >= 1e15 => Figure.Of(value, digits),
        < 1e6 => Figure.Of(value / 1e3, digits) + "k",
        < 1e9 => Figure.Of(value / 1e6, digits) + "M",
        _ => Figure.Of(value / 1e9, digits) + "G",
    };

    /// <summary>A long label at either end is turned inward, to stay on the page.</summary>
    private Html Label((double At, string Label) tick)
    {
        var side = tick.Label.Length < 7 ? "" : Percent(tick.At) switch { < 4 => "first", > 94 => "last", _ => "" };
        return Html.Of($"""<span class="{side}" style="left:{Percent(tick.At)}%">{tick.Label}</span>""");
    }
}
