using System.CommandLine;
using System.Globalization;
using ReleaseActors.Input;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Criteria;
using ReleaseModels.Data;
using ReleaseModels.Keys;

namespace ReleaseActors.Cli;

/// <summary>The options that mean the same to several commands.</summary>
internal static class SharedOptions
{
    public static Option<bool> Json() =>
        new("--json") { Description = "Print one JSON document, with numbers at full precision." };

    public static Option<string[]> Set() => new("--set")
    {
        Description = "Act as if this key were written in the plan. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public static Option<string> Valued(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    public static Option<string> Confidence() =>
        Valued(
            "--confidence", "LEVEL", "The level of every interval, such as 0.8. Default: 0.9, and 0.95 for a fit's.");

    public static ConfidenceLevel? LevelOf(string? text)
    {
        if (text is null)
        {
            return null;
        }

        var isNumber = double.TryParse(
            text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var level);
        level /= text.EndsWith('%') || level >= 50 ? 100 : 1;
        return isNumber && level is >= 0.5 and <= ConfidenceLevel.Highest ? new(level) : throw new BadInputException(
            "--confidence",
            $"{Phrase.Quote(text)} is not a level that can be given",
            $"Give one from 0.5 to {Figure.Of(ConfidenceLevel.Highest)}, such as 0.9.");
    }

    public static Option<string> Ship() =>
        Valued("--ship", "DATE", "The ship date, or a time. Default: check.ship, or else the last day of the data.");

    /// <summary>
    /// The plan with <c>--ship</c> in place of its own ship date, and with one in quotes read as a date.
    /// </summary>
    public static Settings WithShip(Settings settings, string? option)
    {
        var key = ExitCriteria.ShipKey.Name;
        var setting = option is null ? settings.Find(key) : new(key, new Value.Text(option), "--ship");
        if (setting?.Value is not Value.Text { Content: var text })
        {
            return settings;
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var time);
        Value value = CalendarKeys.Day(text) is { } day ? new Value.Date(day)
            : isNumber ? new Value.Number(time)
            : throw setting.Refuse(
                $"{Phrase.Quote(text)} is not a date", "Write a real day as year-month-day: 2025-07-15.");
        return settings.With(setting with { Value = value });
    }

    /// <summary>It goes to standard error where the output is piped, or one of the files is standard output.</summary>
    public static void SayWritten(Terminal terminal, bool isPiped, params string?[] files)
    {
        var written = files.OfType<string>().ToList();
        isPiped |= written.Exists(file => file.StartsWith("/dev/", StringComparison.Ordinal));
        if (written.Count > 0)
        {
            (isPiped ? terminal.Error : terminal.Out)
                .WriteLine(Terminal.Plain($"Wrote {string.Join(" and ", written)}."));
        }
    }

    /// <summary>The time that an option gives, as a number or, where the data has dates, as a date.</summary>
    public static double TimeOf(string option, string text, History? history)
    {
        if (DateOnly.TryParseExact(text, "yyyy-M-d", out var day))
        {
            return history?.Timeline?.TimeOf(day) ?? throw new BadInputException(
                option, "this is a date, but the data has no dates", "Give a time, in the data's own unit.");
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var time);
        return isNumber && double.IsFinite(time) && time >= 0 ? time : throw new BadInputException(
            option,
            $"\"{text}\" is not a time",
            "Give a number from 0 up, such as 36.5, or a date such as 2024-06-15.");
    }
}
