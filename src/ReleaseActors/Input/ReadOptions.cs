using System.Text;
using ReleaseActors.Input.Text;
using ReleaseModels;
using ReleaseModels.Data;
using ReleaseModels.Keys;

namespace ReleaseActors.Input;

/// <summary>What the numbers of a file are.</summary>
internal enum Kind
{
    Times,
    Gaps,
    Counts,
    Cumulative,

    /// <summary>Counts, each beside the length of its interval, as Rsrat has them.</summary>
    Lengths,

    /// <summary>Counts, each beside the start of its interval, such as day 0 or calendar week 37.</summary>
    Starts,

    /// <summary>Failure times, in any order.</summary>
    Unsorted,
}

internal enum DateOrder
{
    YearFirst,
    DayFirst,
    MonthFirst,
}

/// <summary>The keys of <c>[data]</c> that steer the reader, checked.</summary>
internal sealed class ReadOptions
{
    private readonly Settings settings;

    public ReadOptions(Settings settings)
    {
        this.settings = UnknownKey(settings) is { } unknown ? throw unknown : settings;
        Kind = (Kind?)Choice("kind", "times", "gaps", "counts", "cumulative", "lengths", "starts", "unsorted");
        Per = (Period?)Choice("per", "day", "week", "month");
        DecimalMark = Choice("decimal", "point", "comma") is { } mark ? ".,"[mark] : null;
        Encoding = Text("encoding") is { } name ? EncodingOf(name) : null;
        Order = Text("date_format") is { } format ? OrderOf(format) : null;
        (From, To) = (Day("from"), Day("to"));
        if (From > To)
        {
            throw Refuse("to", $"{To:O} is before the first day, {From:O}", "Swap them.");
        }

        Calendar = CalendarKeys.Read(settings);
        Unit = Text("unit") is { } unit ? UnitOf(unit) : null;
        Where = [.. settings.Items("data.where").Select(item => Condition.Of(item, WhereSetting))];
        Covariates = [.. settings.Items("data.covariates").SelectMany(NamesIn)];
        if (Has("covariates") && Covariates.IsEmpty)
        {
            throw Refuse("covariates", "no column is named", "Give their names, with commas between.");
        }

        var kept = settings.Items("data.keep").Select(item => item is Value.Text text ? text.Content : $"{item}");
        var keeps = kept
            .SelectMany(list => list.Split(','))
            .Select(written => IndexOf("keep", written, ["pull-requests", "repeats"]))
            .ToList();
        (KeepsPullRequests, KeepsRepeats) = (keeps.Contains(0), keeps.Contains(1));
    }

    public Kind? Kind { get; }

    public Period? Per { get; }

    public char? DecimalMark { get; }

    public Encoding? Encoding { get; }

    public DateOrder? Order { get; }

    public DateOnly? From { get; }

    public DateOnly? To { get; }

    public WorkingCalendar Calendar { get; }

    /// <summary>What the user calls one unit of time.</summary>
    public string? Unit { get; }

    public ImmutableArray<Condition> Where { get; private init; }

    /// <summary>Where the conditions were written, for a refusal of one.</summary>
    public Setting WhereSetting =>
        settings.Find("data.where") ?? new("data.where", new Value.List([]), settings.Source);

    public ImmutableArray<string> Covariates { get; }

    public ImmutableArray<string> Sheets =>
        [.. settings.Items("data.sheet").Select(item => item is Value.Text text ? text.Content : $"{item}")];

    /// <summary>Whether a file that `pull` wrote runs to the day on which it was pulled.</summary>
    public bool RunsToPull { get; private init; } = true;

    public bool KeepsPullRequests { get; }

    public bool KeepsRepeats { get; }

    /// <summary>The error for the first key of <c>[data]</c> that is not one; null if all are known.</summary>
    public static BadInputException? UnknownKey(Settings settings)
    {
        string[] known = ["data.file", .. DataKey.All.Select(key => key.Key)];
        var unknown = settings.Under("data").FirstOrDefault(setting => !known.Contains(setting.Key));
        const string AsList = "Write where = [\"Issue Type=Bug\"].";
        return unknown is null ? null
            : Settings.IsUnder(unknown.Key, "data.where") ? unknown.Refuse("where is not a table", AsList)
            : unknown.Refuse("there is no such key", $"Did you mean {Spelling.Nearest(unknown.Key, known)}?");
    }

    /// <summary>The end of observation, where it is given as a time.</summary>
    public double? End => (settings.Find("data.end")?.Value as Value.Number)?.Amount;

    /// <summary>The day that an answer stands on, where the data's last is <paramref name="last"/>.</summary>
    public DateOnly AsOf(Timeline timeline, DateOnly last) => settings.Find("data.end")?.Value is Value.Date date
        ? date.Day
        : timeline.DateOf(End ?? double.NaN) ?? last;

    public bool Has(string name) => settings.Find("data." + name) is not null;

    /// <summary>A name as text. A sheet or a column may well be called 2024.</summary>
    public string? Text(string name) => settings.Find("data." + name)?.Value switch
    {
        null => null,
        Value.Text text => text.Content,
        (Value.Number or Value.Date) and var other => other.ToString(),
        var other => throw Refuse(name, $"{other} is not text", "Write it in double quotes."),
    };

    public BadInputException Refuse(string name, string why, string cure) => settings.Refuse("data." + name, why, cure);

    /// <summary>These options, for one finished release among several.</summary>
    public ReadOptions And(Condition condition) => new(settings) { Where = Where.Add(condition), RunsToPull = false };

    private static string[] NamesIn(Value item) => item is Value.Text text
        ? text.Content.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        : [$"{item}"];

    private int? Choice(string name, params string[] choices) =>
        Text(name) is { } written ? IndexOf(name, written, choices) : null;

    private int IndexOf(string name, string written, string[] choices)
    {
        var singular = written.Trim().ToLowerInvariant().TrimEnd('s');
        var index = Array.FindIndex(choices, choice => choice.TrimEnd('s') == singular);
        var cure = $"Give one of: {string.Join(", ", choices)}.";
        return index >= 0 ? index : throw Refuse(name, $"{Phrase.Quote(written)} is not a choice", cure);
    }

    private Encoding EncodingOf(string name) => TextEncodings.Named(name) ?? throw Refuse(
        "encoding",
        $"{Phrase.Quote(name)} is no known encoding",
        "Give one such as utf-8, utf-16, windows-1252 or shift_jis.");

    private DateOnly? Day(string name) => Text(name) is not { } text ? null : CalendarKeys.Day(text) ?? throw Refuse(
        name, $"{Phrase.Quote(text)} is not a date", "Write a real day as year-month-day, 2024-06-15, or write today.");

    private string UnitOf(string name)
    {
        const int Longest = 30;
        var unit = name.Trim() is [_, _, .., 's'] plural ? plural[..^1] : name.Trim();
        var isWords = unit.Any(char.IsLetter) && unit.All(c => char.IsLetterOrDigit(c) || c is ' ' or '-');
        return isWords && unit.Length <= Longest
            ? unit
            : throw Refuse("unit", $"{Phrase.Quote(name)} is not the name of a unit", "Give a word, such as hours.");
    }

    /// <summary>
    /// Only the order of the parts matters, so the patterns of .NET, Java, Excel and strftime all serve.
    /// </summary>
    private DateOrder OrderOf(string format)
    {
        const string Cure = "Give dmy, mdy or ymd, or a pattern such as dd/MM/yyyy.";
        var plain = format.ToLowerInvariant().Replace("%b", "m").Replace("%e", "d");
        var parts = string.Concat(plain.Where("dmy".Contains).Distinct());
        return (plain.Replace('_', '-'), parts) switch
        {
            ("day-first" or "dayfirst", _) or (_, "dmy") => DateOrder.DayFirst,
            ("month-first" or "monthfirst", _) or (_, "mdy") => DateOrder.MonthFirst,
            ("year-first" or "iso", _) or (_, "ymd") => DateOrder.YearFirst,
            _ => throw Refuse("date_format", $"{Phrase.Quote(format)} gives no order of day, month and year", Cure),
        };
    }
}
