using System.Text.Json;
using Google.Protobuf;

namespace ReleaseActors.Logging;

/// <summary>
/// Reads OTLP's <c>ExportLogsServiceResponse</c>, in which a server that answers "OK" may say that it has rejected some
/// of the records.
/// </summary>
internal static class OtlpReply
{
    /// <summary>Field 1 of the reply is <c>partial_success</c>, and its own is <c>rejected_log_records</c>.</summary>
    private const uint PartialSuccess = (1 << 3) | 2, Rejected = 1 << 3;

    /// <summary>gRPC puts a flag and a length before each message.</summary>
    private const int GrpcPrefix = 5;

    /// <summary>0 for a body that is not such a reply.</summary>
    public static long RejectedIn(byte[] body, string? mediaType)
    {
        try
        {
            return mediaType switch
            {
                "application/json" => InJson(JsonElement.Parse(body)),
                "application/x-protobuf" => InProtobuf(body),
                "application/grpc" or "application/grpc+proto" when body is [0, _, _, _, _, ..] =>
                    InProtobuf(body[GrpcPrefix..]),
                _ => 0,
            };
        }
        catch (Exception failure) when (failure is InvalidProtocolBufferException or JsonException)
        {
            return 0;
        }
    }

    private static long InProtobuf(byte[] reply) => Find(reply, PartialSuccess) is { } partial
        ? Find(partial.ReadBytes().ToByteArray(), Rejected)?.ReadInt64() ?? 0
        : 0;

    private static CodedInputStream? Find(byte[] message, uint tag)
    {
        var input = new CodedInputStream(message);
        for (var found = input.ReadTag(); found != 0; input.SkipLastField(), found = input.ReadTag())
        {
            if (found == tag)
            {
                return input;
            }
        }

        return null;
    }

    /// <summary>Protobuf's JSON writes a long number as a text, but may be read either way.</summary>
    private static long InJson(JsonElement reply)
    {
        var rejected = Member(Member(reply, "partialSuccess"), "rejectedLogRecords");
        return long.TryParse(rejected.ToString(), out var count) ? count : 0;
    }

    private static JsonElement Member(JsonElement holder, string name) =>
        holder.ValueKind == JsonValueKind.Object && holder.TryGetProperty(name, out var member) ? member : default;
}
