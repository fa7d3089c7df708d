using System.Net.Sockets;

namespace ReleaseActors.Logging;

/// <summary>What Akka logs as an error, though it is no fault of this node.</summary>
internal static class AkkaNoise
{
    public static bool Includes(Akka.Event.LogEvent entry) => IsPeerLeaving(entry.Cause) || IsStranger(entry);

    /// <summary>The study's own events tell of a worker that goes away.</summary>
    private static bool IsPeerLeaving(Exception? cause) =>
        cause is IOException { Message: "Channel is closed" }
            or SocketException { SocketErrorCode: SocketError.ConnectionReset }
        || cause?.GetType().Name
            is "EndpointDisassociatedException" or "ShutDownAssociation" or "InvalidAssociationException";

    /// <summary>
    /// A health check or a scanner, which speaks another protocol or lacks the key, and is hung up on. A worker with
    /// the wrong key says so itself.
    /// </summary>
    private static bool IsStranger(Akka.Event.LogEvent entry) =>
        (entry.LogClass.Name == "TcpServerHandler" && entry.Cause?.GetBaseException() is not OutOfMemoryException)
        || entry.Cause?.GetType().Name == "NotSslRecordException"
        || entry.Cause?.Message.StartsWith("Error while decoding incoming Akka PDU", StringComparison.Ordinal) == true;
}
