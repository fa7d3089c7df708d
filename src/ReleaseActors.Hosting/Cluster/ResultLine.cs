using System.Buffers.Binary;
using System.Net.Sockets;
using System.Security.Authentication;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;

namespace ReleaseActors.Cluster;

/// <summary>
/// A connection of its own for all that a <see cref="Worker"/> tells its coordinator, in the order in which it was
/// said. Akka's transport copies each byte many times over, which would be most of a coordinator's work. Here a block
/// is decrypted straight into the bytes that are stored.
/// </summary>
/// <remarks>
/// After the knock and TLS come the run's number and the worker's actor path, and then the messages. Each is a length
/// and its fields. A block's bytes follow its message. The coordinator sends back one byte for each
/// <see cref="WorkWanted"/>, which is said every second, so that both ends notice a line that has gone dead.
/// </remarks>
internal sealed class ResultLine(Stream peer) : IAsyncDisposable
{
    /// <summary>By then the worker has long been given up, and only the connection is left to close.</summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    /// <summary>The largest block sent has 16,384 points that each have a message, or a decision's profile.</summary>
    private const int LongestBlock = 128 << 20, LongestFields = 1 << 20;

    private const byte Wanted = 1, Solved = 2, Left = 3;

    /// <summary>Neither TLS nor Akka begins so: as the length of one of Akka's frames, it would be negative.</summary>
    public static ReadOnlySpan<byte> Knock => [(byte)'R', (byte)'A', (byte)'r', 0xFF];

    /// <summary>Whether a failure is the network's or the peer's doing.</summary>
    public static bool IsBreak(Exception failure) => failure
        is IOException or SocketException or AuthenticationException or InvalidDataException
        or TimeoutException or OperationCanceledException or ObjectDisposedException;

    /// <summary>The worker's end.</summary>
    public static async Task<ResultLine> CallAsync(NodeAddress coordinator, ClusterKey? key, CancellationToken stop)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(coordinator.Host, coordinator.Port, stop);
            var peer = new NetworkStream(socket, ownsSocket: true);
            await peer.WriteAsync(Knock.ToArray(), stop);
            return new(key is null ? peer : await key.CallAsync(new LargePieces(peer), stop));
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>The coordinator's end, once it has heard the knock.</summary>
    public static async Task<ResultLine> AnswerAsync(Stream caller, ClusterKey? key, CancellationToken stop) =>
        new(key is null ? caller : await key.AnswerAsync(new LargePieces(caller), stop));

    public async Task IntroduceAsync(long run, string workerPath, CancellationToken stop)
    {
        await WriteFieldsAsync(
            writer =>
            {
                writer.Write(run);
                writer.Write(workerPath);
            },
            stop);
        await peer.FlushAsync(stop);
    }

    public async Task<(long Run, string WorkerPath)> ReadIntroductionAsync(CancellationToken stop)
    {
        using var reader = await ReadFieldsAsync(stop);
        return (reader.ReadInt64(), reader.ReadString());
    }

    /// <summary>Sends a message. A block is released once it has gone.</summary>
    public async Task WriteAsync(object message, CancellationToken stop)
    {
        await WriteFieldsAsync(writer => Write(writer, message), stop);
        if (message is RangeSolved { Block: var block })
        {
            await peer.WriteAsync(block.Bytes, stop);
            block.Release();
        }

        await peer.FlushAsync(stop);
    }

    /// <exception cref="InvalidDataException">It is none of a worker's three messages.</exception>
    public async Task<object> ReadAsync(CancellationToken stop)
    {
        using var reader = await ReadFieldsAsync(stop);
        switch (reader.ReadByte())
        {
            case Wanted:
                await peer.WriteAsync(new[] { Wanted }, stop);
                await peer.FlushAsync(stop);
                return new WorkWanted(reader.ReadString(), reader.ReadInt32(), reader.ReadArray<long>());
            case Solved:
                var (lease, busy) = (reader.ReadInt64(), new TimeSpan(reader.ReadInt64()));
                var block = await PackedBlock.ReadAsync(peer, Within(reader.ReadInt32(), LongestBlock), stop);
                return new RangeSolved(lease, block, busy);
            case Left:
                return new WorkerLeft();
            default:
                throw new InvalidDataException("An undeclared message was turned away.");
        }
    }

    /// <summary>Waits for the coordinator's next sign of life.</summary>
    public async Task ReadEchoAsync(CancellationToken stop) => await peer.ReadExactlyAsync(new byte[1], stop);

    public ValueTask DisposeAsync() => peer.DisposeAsync();

    private static void Write(BinaryWriter writer, object message)
    {
        switch (message)
        {
            case WorkWanted wanted:
                writer.Write(Wanted);
                writer.Write(wanted.Worker);
                writer.Write(wanted.Threads);
                writer.WriteArray<long>(wanted.Held);
                break;
            case RangeSolved solved:
                writer.Write(Solved);
                writer.Write(solved.Lease);
                writer.Write(solved.Busy.Ticks);
                writer.Write(solved.Block.Length);
                break;
            case WorkerLeft:
                writer.Write(Left);
                break;
            default:
                throw new ArgumentException($"A worker does not say {message.GetType().Name}.", nameof(message));
        }
    }

    private static int Within(int length, int longest) =>
        length > 0 && length <= longest ? length : throw new InvalidDataException("A message has an absurd length.");

    private async Task WriteFieldsAsync(Action<BinaryWriter> write, CancellationToken stop) =>
        await peer.WriteAsync(BinaryLists.Bytes(writer => writer.WriteArray<byte>(BinaryLists.Bytes(write))), stop);

    private async Task<BinaryReader> ReadFieldsAsync(CancellationToken stop)
    {
        var length = new byte[sizeof(int)];
        await peer.ReadExactlyAsync(length, stop);
        var fields = new byte[Within(BinaryPrimitives.ReadInt32LittleEndian(length), LongestFields)];
        await peer.ReadExactlyAsync(fields, stop);
        return new(new MemoryStream(fields));
    }
}
