using System.Text;
using ReleaseModels;
using ReleaseModels.Forecasting;
using ReleaseModels.Keys;

namespace ReleaseActors.Input.Plans;

/// <summary>The file that <c>backtest --save</c> writes and <c>growth.calibration</c> names: flat TOML.</summary>
internal static class CalibrationFile
{
    public const string Cure = "Give a file that `release-actors backtest --save` wrote.";

    public static string Write(Calibration calibration, string origin)
    {
        var text = new StringBuilder($"# {origin}\n# Name this file in a plan's growth.calibration.\n");
        foreach (var (name, value) in calibration.Constants)
        {
            text.Append($"{name} = {value:G6}\n");
        }

        return text.ToString();
    }

    /// <summary>Every constant, as the key of a plan.</summary>
    public static ImmutableArray<Setting> Parse(string text, string name)
    {
        var written = TomlSettings.Parse(text, name).Select(line => line.Setting).ToList();
        if (written.Find(setting => Calibration.Keys.All(key => key.Leaf != setting.Key)) is { } stranger)
        {
            throw stranger.Refuse("a calibration has no such constant", Cure);
        }

        return [.. Calibration.Keys.Select(Constant)];

        Setting Constant(Key key) => written.Find(setting => setting.Key == key.Leaf) switch
        {
            null when Calibration.Implied(key, other => written.Exists(one => one.Key == other.Leaf)) is { } implied =>
                new(key.Name, new Value.Number(implied), name),
            null => throw new BadInputException(name, $"the constant {key.Leaf} is missing", Cure),
            { Value: Value.Number number } found when key.Domain.Holds(number.Amount) => found with { Key = key.Name },
            var found => throw found.Refuse($"{found.Value} is not {key.Domain.Description}", Cure),
        };
    }
}
