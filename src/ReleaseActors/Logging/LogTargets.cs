using ReleaseModels;

namespace ReleaseActors.Logging;

/// <summary>Where events go besides standard error.</summary>
/// <param name="File">A file of compact JSON lines, which is appended to.</param>
/// <param name="Seq">A Seq server's address.</param>
/// <param name="SeqApiKey">The key that the server asks for, if it does.</param>
/// <param name="Otlp">An OpenTelemetry dashboard or collector.</param>
internal sealed record LogTargets(
    string? File = null, string? Seq = null, string? SeqApiKey = null, OtlpTarget? Otlp = null)
{
    public static Uri WebAddress(string source, string text, string example) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? url
            : throw new BadInputException(
                $"{source} {Secrets.HiddenIn(text)}", "this is not a web address", $"Give one such as {example}.");
}
