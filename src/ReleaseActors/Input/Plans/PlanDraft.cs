using System.Security.Cryptography;
using System.Text;
using ReleaseModels.Keys;

namespace ReleaseActors.Input.Plans;

/// <summary>
/// A plan that <c>init</c> wrote while it still had doubts of the data. Its last line is a checksum of the rest, so
/// <c>init</c> can tell that nobody has worked on it, and may write it again with the options that it suggested.
/// </summary>
internal static class PlanDraft
{
    private const string Mark = "\n# A draft: until this file is edited, init may replace it with other data options. ";

    public static string Of(string plan) => $"{plan}{Mark}{Convert.ToHexStringLower(Checksum(plan))}\n";

    public static bool IsAt(string path) => TextAt(path) is not null;

    /// <summary>
    /// Whether a plan may take the place of the draft: it reads the data another way. One with the user's own costs is
    /// kept for its own files.
    /// </summary>
    public static bool GivesWayTo(Settings plan, string path)
    {
        if (TextAt(path) is not { } text)
        {
            return false;
        }

        var lines = TomlSettings.Parse(text, path);
        var draft = new Settings(path, [.. lines.Select(line => line.Setting)]);
        static HashSet<string> Data(Settings of) =>
            [.. of.Without("data.unit").Under("data").Select(key => $"{key.Key}={key.Value}")];
        var sharesAFile = PlanFile.FileNames(draft).Intersect(PlanFile.FileNames(plan)).Any();
        return !Data(draft).SetEquals(Data(plan)) && (sharesAFile || lines.Any(Placeholder.IsOn));
    }

    private static byte[] Checksum(string plan) => SHA256.HashData(Encoding.UTF8.GetBytes(plan))[..4];

    private static string? TextAt(string path)
    {
        try
        {
            var isSmall = new FileInfo(path) is { Exists: true, Length: > 0 and <= InputLimits.PlanBytes };
            var text = isSmall ? File.ReadAllText(path) : "";
            return text.LastIndexOf(Mark, StringComparison.Ordinal) is > 0 and var at && Of(text[..at]) == text
                ? text
                : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
