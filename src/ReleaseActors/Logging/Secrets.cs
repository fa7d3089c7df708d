using System.Text.RegularExpressions;

namespace ReleaseActors.Logging;

/// <summary>Keeps keys and passwords out of messages.</summary>
internal static partial class Secrets
{
    /// <summary>An address, well formed or not, without its user, its query, or a step as long as a key.</summary>
    public static string HiddenIn(string address) => SecretPart().Replace(address, "…");

    /// <summary>Whether a header can carry it as it is.</summary>
    public static bool CanBeSent(string value) => value.All(letter => letter is >= ' ' and <= '~');

    [GeneratedRegex(@"(?<=^\w+://|^(?!\w+://)).*(?=@)|(?<=[?#]).*|(?<=[^/]/)[^/?#]{20,}", RegexOptions.Singleline)]
    private static partial Regex SecretPart();
}
