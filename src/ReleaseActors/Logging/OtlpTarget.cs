using System.Globalization;
using ReleaseModels;

namespace ReleaseActors.Logging;

/// <summary>An OpenTelemetry endpoint for logs, as <c>--otlp</c> and the standard variables describe it.</summary>
/// <param name="Url">Where requests go, path and all.</param>
/// <param name="IsGrpc">Whether it speaks gRPC, and not HTTP.</param>
/// <param name="Headers">Sent with each request, such as a key.</param>
/// <param name="Resource">What the dashboard knows the sender as.</param>
/// <param name="Timeout">How long a request may take.</param>
internal sealed record OtlpTarget(
    Uri Url,
    bool IsGrpc,
    IReadOnlyDictionary<string, string> Headers,
    IReadOnlyDictionary<string, string> Resource,
    TimeSpan? Timeout)
{
    private const string Prefix = "OTEL_EXPORTER_OTLP_", LogsPath = "/v1/logs", Example = "http://localhost:4318";

    /// <summary>The ports on which the standard and the Aspire dashboard's image take gRPC.</summary>
    private const int GrpcPort = 4317, AspireGrpcPort = 18889;

    /// <summary>Null if neither the <paramref name="option"/> nor a <paramref name="variable"/> names one.</summary>
    public static OtlpTarget? Of(string? option, Func<string, string?> variable)
    {
        (string Name, string Text)? Named(string name) =>
            variable(name)?.Trim() is { Length: > 0 } text ? (name, text) : null;
        (string Name, string Text)? Setting(string name) => Named($"{Prefix}LOGS_{name}") ?? Named(Prefix + name);
        bool? Lists(string name, string word) =>
            Named(name)?.Text.Split(',', StringSplitOptions.TrimEntries)
                .Contains(word, StringComparer.OrdinalIgnoreCase);

        var isOff = Lists("OTEL_SDK_DISABLED", "true") == true || Lists("OTEL_LOGS_EXPORTER", "otlp") == false;
        if ((option is not null ? ("--otlp", option) : isOff ? null : Setting("ENDPOINT")) is not var (source, address))
        {
            return null;
        }

        var url = LogTargets.WebAddress(source, address, Example);
        var isGrpc = Setting("PROTOCOL") is { } protocol ? NamesGrpc(protocol) : url.Port is GrpcPort or AspireGrpcPort;
        var path = url.AbsolutePath.TrimEnd('/');
        var isWhole = isGrpc || source == $"{Prefix}LOGS_ENDPOINT" || path.EndsWith(LogsPath, StringComparison.Ordinal);
        var resource = Pairs(Named("OTEL_RESOURCE_ATTRIBUTES"));
        resource["service.name"] =
            Named("OTEL_SERVICE_NAME")?.Text ?? resource.GetValueOrDefault("service.name", "release-actors");
        return new(
            isWhole ? url : new UriBuilder(url) { Path = path + LogsPath }.Uri,
            isGrpc,
            HeadersOf(Setting("HEADERS")),
            resource,
            Setting("TIMEOUT") is { } timeout ? Milliseconds(timeout) : null);
    }

    /// <summary>An endpoint that takes JSON takes protobuf too.</summary>
    private static bool NamesGrpc((string Name, string Text) protocol) => protocol.Text.ToLowerInvariant() switch
    {
        "grpc" => true,
        "http/protobuf" or "http/json" => false,
        _ => throw new BadInputException(protocol.Name, "this is not a protocol", "Give grpc or http/protobuf."),
    };

    private static TimeSpan? Milliseconds((string Name, string Text) setting) =>
        int.TryParse(setting.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? count == 0 ? null : TimeSpan.FromMilliseconds(count)
            : throw new BadInputException(setting.Name, "this is not a whole number", "Give it in milliseconds.");

    private static Dictionary<string, string> HeadersOf((string Name, string Text)? setting)
    {
        static bool IsInName(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.';
        var headers = Pairs(setting);
        return headers.All(header => header.Key.All(IsInName) && Secrets.CanBeSent(header.Value))
            ? headers
            : throw NotPairs(setting!.Value.Name);
    }

    private static Dictionary<string, string> Pairs((string Name, string Text)? setting)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var pairs = new Dictionary<string, string>();
        foreach (var pair in setting?.Text.Split(',', Tidy) ?? [])
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var value])
            {
                throw NotPairs(setting!.Value.Name);
            }

            pairs[key] = Uri.UnescapeDataString(value).Trim();
        }

        return pairs;
    }

    /// <summary>The text is not shown, since it may hold a key.</summary>
    private static BadInputException NotPairs(string name) =>
        new(name, "this is not a list of NAME=VALUE", "Write it as api-key=secret,team=qa.");
}
