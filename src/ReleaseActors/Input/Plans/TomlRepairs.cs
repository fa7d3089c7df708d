using System.Text.RegularExpressions;

namespace ReleaseActors.Input.Plans;

/// <summary>Mends the slips in a plan whose meaning is beyond doubt.</summary>
internal static partial class TomlRepairs
{
    /// <summary>
    /// Takes pasted spaces as spaces, and a Windows path in double quotes as it was meant: "data\new.csv" holds no line
    /// feed.
    /// </summary>
    public static string Mend(string line)
    {
        var parts = BareQuote().Split(line.Replace("\uFEFF", "", StringComparison.Ordinal));
        for (var i = 0; i < parts.Length; i += 2)
        {
            parts[i] = parts[i].Replace('\u00A0', ' ');
            if (i + 2 < parts.Length && AssignsFile(parts[i]) && HasLoneBackslash(parts[i + 1]))
            {
                parts[i + 1] = parts[i + 1].Replace(@"\", @"\\", StringComparison.Ordinal);
            }
        }

        return string.Join('"', parts);
    }

    private static bool AssignsFile(string code) =>
        code.TrimEnd() is [.. var key, '='] && key.TrimEnd().EndsWith("file", StringComparison.Ordinal);

    private static bool HasLoneBackslash(string path)
    {
        var escaped = path.Replace(@"\\", "", StringComparison.Ordinal).Split('\\').Skip(1);
        return !escaped.All(text => text is ['"', ..] || IsCodePoint(text));

        static bool IsCodePoint(string text) => text is ['u', _, _, _, _, ..] && text[1..5].All(char.IsAsciiHexDigit);
    }

    /// <summary>One that no backslash escapes. A Windows path has no quote, so an escaped one is meant.</summary>
    [GeneratedRegex(@"(?=\x22)(?<!(?<!\\)(?:\\\\)*\\)\x22")]
    private static partial Regex BareQuote();
}
