using System.Text;
using ReleaseModels;

namespace ReleaseActors.Pull;

/// <summary>A tracker's token, from the first of its customary variables that is set. It is never shown.</summary>
internal sealed class Token
{
    private readonly string? secret;

    private Token(string variable, string? secret) => (Variable, this.secret) = (variable, secret);

    /// <summary>The variable that it came from, or the one to set.</summary>
    public string Variable { get; }

    /// <summary>Null where there is no token, and the tracker is asked as a visitor.</summary>
    public (string Name, string Value)? Header { get; private set; }

    public static Token From(Func<string, string?> variable, params string[] names)
    {
        var (name, secret) = names.Select(one => (one, variable(one)?.Trim()))
            .FirstOrDefault(one => one.Item2 is [_, ..]);
        return secret?.Any(c => c is <= ' ' or > '~') == true
            ? throw new BadInputException(
                name, "it has a space or a character that no token has", "Copy the token again.")
            : new(name ?? names[0], secret);
    }

    public Token In(string header, string prefix = "") => With(header, prefix + secret);

    public Token AsBearer() => In("Authorization", "Bearer ");

    public Token AsBasic(string user) =>
        With("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{secret}"))}");

    /// <summary>A tracker's words, which may repeat what it was sent.</summary>
    public string HiddenIn(string text) => secret is null ? text
        : ((string[])[Header!.Value.Value.Split(' ')[^1], secret, Uri.EscapeDataString(secret)])
            .Aggregate(text, (so, shown) => so.Replace(shown, "***", StringComparison.Ordinal));

    private Token With(string name, string value) =>
        new(Variable, secret) { Header = secret is null ? null : (name, value) };
}
