namespace ReleaseModels.Keys;

/// <summary>The rule for the names of a program's own cost terms, curves and parameters, which become keys.</summary>
internal static class CustomNames
{
    private const int Longest = 60;

    /// <param name="table">The table that the keys go into.</param>
    /// <param name="names">The names.</param>
    /// <param name="taken">Those that mean something else there.</param>
    public static void Check(string table, IEnumerable<string> names, IEnumerable<string> taken)
    {
        var used = taken.ToHashSet();
        foreach (var name in names)
        {
            var isWord = name is { Length: > 0 and <= Longest }
                && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-');
            if (!isWord || !used.Add(name))
            {
                throw new BadInputException(
                    table,
                    isWord ? $"the name \"{name}\" is taken" : $"\"{name}\" cannot be a key",
                    $"Give a name of its own, of up to {Longest} ASCII letters, digits, _ and -.");
            }
        }
    }
}
