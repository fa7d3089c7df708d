using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using ReleaseModels.Studies;

namespace ReleaseActors.Cluster;

/// <summary>
/// Tells apart builds that might compute or send a point differently. It rests on the hashes of the sources that decide
/// that, which <c>src/Directory.Build.targets</c> embeds, so it is the same for every platform and configuration.
/// </summary>
internal static class BuildIdentity
{
    private const int HexDigitsShown = 12;

    /// <summary>The version and a digest of those sources, as in <c>1.0.0+5e1f0c2a9b7d</c>.</summary>
    public static string Current { get; } = Of(typeof(BuildIdentity).Assembly, typeof(Study).Assembly);

    private static string Of(Assembly actors, Assembly library)
    {
        // Systems list files in different orders.
        var hashes = SourceHashes(actors).Concat(SourceHashes(library)).Order(StringComparer.Ordinal);
        var digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(string.Concat(hashes))));
        return $"{actors.GetName().Version!.ToString(3)}+{digest[..HexDigitsShown]}";
    }

    private static string[] SourceHashes(Assembly assembly)
    {
        using var list = new StreamReader(assembly.GetManifestResourceStream("source-hashes")!);
        return list.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }
}
