namespace ReleaseModels.Keys;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>No real name is longer, so no time is spent on the rest of a longer one.</summary>
    private const int LongestName = 80;

    /// <summary>The known name that takes the fewest edits to reach.</summary>
    public static string Nearest(string written, IEnumerable<string> known)
    {
        var name = written[..Min(written.Length, LongestName)].ToLowerInvariant();
        return known.MinBy(candidate => Edits(name, candidate.ToLowerInvariant())) ?? "";
    }

    /// <summary>
    /// "Did you mean …? ", to stand before a list of the known names. Empty if none is like what was written.
    /// </summary>
    public static string Guess(string written, IEnumerable<string> known, string quote = "\"")
    {
        var name = written[..Min(written.Length, LongestName)].ToLowerInvariant();
        var alike = known.Where(candidate => 2 * Edits(name, candidate) <= candidate.Length
            || (name.Length > 2 && candidate.Contains(name, StringComparison.Ordinal)));
        return Nearest(name, alike) is not "" and var meant ? $"Did you mean {quote}{meant}{quote}? " : "";
    }

    /// <summary>Levenshtein's distance.</summary>
    public static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var byInsertOrDelete = Min(row[j], row[j - 1]) + 1;
                var byReplace = diagonal + (letter == to[j - 1] ? 0 : 1);
                (diagonal, row[j]) = (row[j], Min(byInsertOrDelete, byReplace));
            }
        }

        return row[^1];
    }
}
