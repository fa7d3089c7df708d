using System.Text.RegularExpressions;
using Akka.Configuration;
using Akka.Configuration.Hocon;
using ReleaseModels;

namespace ReleaseActors.Pipeline;

/// <summary>A user's Akka settings, which override those in <c>config/akka.hocon</c>.</summary>
/// <param name="Source">Where they came from, for messages.</param>
/// <param name="Config">The settings.</param>
internal sealed partial record UserConfig(string Source, Config Config)
{
    private const int MostNamed = 5;

    /// <summary>A file that began as a copy of an earlier release's defaults names two types where they were.</summary>
    public static UserConfig Parse(string source, string text) => new(
        source,
        ConfigurationFactory.ParseString(
            MovedType().Replace(text, "ReleaseActors.Pipeline.$1, ReleaseActors.Hosting")));

    /// <summary>
    /// Names the settings whose key or value Akka's complaint mentions, or else the first few. Akka seldom gives a
    /// setting's whole path.
    /// </summary>
    public BadInputException Refusal(Exception failure)
    {
        var why = failure.GetBaseException().Message.Split('\n')[0].Trim().TrimEnd('.');
        bool Mentions(string word) => word.Length > 2 && why.Contains(word, StringComparison.OrdinalIgnoreCase);
        var all = Leaves("", Config.Root).ToList();
        var byValue = all.FindAll(setting => Mentions(setting.Value));
        var byKey = all.FindAll(setting => Mentions(setting.Path.Split('.')[^1]));
        var suspects = byValue.Count > 0 ? byValue : byKey.Count > 0 ? byKey : all;
        var names = string.Join(" or ", suspects.Take(MostNamed).Select(setting => setting.Path));
        foreach (var secret in all.Where(setting => Secret().IsMatch(setting.Path) && setting.Value is not ""))
        {
            why = why.Replace(secret.Value, "…", StringComparison.Ordinal);
        }

        return new(
            Source,
            $"Akka cannot start with {names}{(suspects.Count > MostNamed ? ", or another setting" : "")} ({why})",
            "Compare it with the project's config/akka.hocon.");
    }

    private static IEnumerable<(string Path, string Value)> Leaves(string path, HoconValue value) => value.IsObject()
        ? value.GetObject().Items.SelectMany(item => Leaves($"{path}.{item.Key}".TrimStart('.'), item.Value))
        : [(path, value.IsString() ? value.GetString() ?? "" : "")];

    [GeneratedRegex(@"ReleaseActors\.\w+\.(SilentLogger|NoSerializer), ReleaseActors\b(?!\.)")]
    private static partial Regex MovedType();

    [GeneratedRegex("password|secret|token|cookie", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();
}
