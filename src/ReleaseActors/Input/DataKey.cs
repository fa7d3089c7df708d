namespace ReleaseActors.Input;

/// <summary>A key of <c>[data]</c>, which is also an option of the commands that take a data file.</summary>
/// <param name="Name">The key, without its table.</param>
/// <param name="Argument">What the help calls its value.</param>
/// <param name="Help">What it says.</param>
/// <param name="IsList">Whether it may be given several times.</param>
internal sealed record DataKey(string Name, string Argument, string Help, bool IsList = false)
{
    public static ImmutableArray<DataKey> All { get; } =
    [
        new("end", "T", "When observation ended, if later than the last row: a time or a date."),
        new("outliers", "keep|box-plot",
            "Drop failure times beyond 1.5 interquartile ranges (Kim's screening). Default: keep."),
        new("kind", "KIND",
            "What the numbers are: times, unsorted (times), gaps, counts or cumulative; "
            + "or counts beside intervals' lengths or starts."),
        new("sheet", "NAME", "The sheet of a workbook. Several are one history.", IsList: true),
        new("encoding", "NAME", "The file's code page, such as windows-1252 or shift_jis."),
        new("decimal", "point|comma", "The decimal mark, where 1,234 or 1.234 could be read two ways."),
        new("time_column", "NAME", "The column of times."),
        new("count_column", "NAME", "The column of failure counts."),
        new("effort_column", "NAME", "The column of effort spent in each interval."),
        new("covariates", "A,B",
            "Explain each interval's failures by what these columns say was done in it; or all, for every spare one."),
        new("date_column", "NAME", "The column that says when each bug was found."),
        new("closed_column", "NAME", "The column that says when each bug was resolved."),
        new("date_format", "FORMAT", "The order of a date's parts: dmy, mdy or ymd, or a pattern such as dd/MM/yyyy."),
        new("per", "day|week|month", "Count dated bugs per day, week or month. Default: day."),
        new("from", "DATE", "The first day of testing, as 2024-06-15. Default: the first bug's day."),
        new("to", "DATE", "The last day of testing so far, or today. Default: the last bug's day."),
        new("workdays", "mon-fri", "The days of the week on which testing goes on. Default: all."),
        new("closed", "FROM..TO", "A day or a span of days with no testing, past or to come. May be repeated.",
            IsList: true),
        new("unit", "NAME", "What to call the time of data with no dates, such as hours."),
        new("where", "COLUMN=A,B",
            "Keep the rows with one of these values; with != leave them out. * and ? are wildcards. May be repeated.",
            IsList: true),
        new("keep", "pull-requests|repeats", "Count these rows too, which are otherwise left out.", IsList: true),
    ];

    public string Key => "data." + Name;

    public string Flag => "--" + Name.Replace('_', '-');
}
