using System.CommandLine;
using System.Globalization;
using ReleaseActors.Input;
using ReleaseModels.Keys;

namespace ReleaseActors.Cli;

/// <summary>The options that say how to read a data file. Each is a key of <c>[data]</c>.</summary>
internal sealed class DataOptions
{
    private readonly List<(DataKey Key, Option Option)> options = [];

    public DataOptions(Command command)
    {
        foreach (var key in DataKey.All)
        {
            Option option = key.Name == "where" ? new Option<string[]>(key.Flag) : new Option<string>(key.Flag);
            (option.Description, option.HelpName) = (key.Help, key.Argument);
            command.Add(option);
            options.Add((key, option));
        }
    }

    /// <summary>The options that were given, as <c>data.*</c> settings.</summary>
    public Settings Read(ParseResult parsed)
    {
        var given = ImmutableArray.CreateBuilder<Setting>();
        foreach (var (key, option) in options)
        {
            if (parsed.GetResult(option) is { Tokens: [_, ..] tokens })
            {
                var value = tokens.Count == 1 ? ValueOf(key, tokens[0].Value) : new Value.List([.. tokens.Select(token => new Value.Text(token.Value))]);
                given.Add(new Setting(key.Key, value, key.Flag));
            }
        }

        return new Settings("the command line", given.ToImmutable());
    }

    private static Value ValueOf(DataKey key, string text) => key.Name switch
    {
        "end" when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => new Value.Number(number),
        "end" or "from" or "to" when DateOnly.TryParseExact(text, "yyyy-M-d", out var day) => new Value.Date(day),
        _ => new Value.Text(text),
    };
}
