using System.Net;
using System.Net.Sockets;

namespace ReleaseActors.Cluster;

/// <summary>
/// The coordinator's one port. A caller that begins with the <see cref="ResultLine.Knock"/> brings results. Any other
/// is passed on, byte for byte and so with its TLS unbroken, to Akka, which listens on loopback.
/// </summary>
internal sealed class Doorway : IDisposable
{
    private static readonly TimeSpan LongestToKnock = TimeSpan.FromMinutes(1);

    /// <summary>Accepting fails while the process has no file to spare.</summary>
    private static readonly TimeSpan AfterFailure = TimeSpan.FromMilliseconds(100);

    private readonly TcpListener listener;
    private readonly CancellationTokenSource closed = new();

    /// <exception cref="SocketException">This machine cannot listen there.</exception>
    public Doorway(IPEndPoint address)
    {
        listener = new(address);
        if (address.AddressFamily == AddressFamily.InterNetworkV6)
        {
            listener.Server.DualMode = true;
        }

        listener.Start();
        var loopback = IPAddress.IsLoopback(address.Address) ? address.Address : IPAddress.Loopback;
        using var spare = new TcpListener(loopback, 0);
        spare.Start();
        Inner = (IPEndPoint)spare.LocalEndpoint;
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>Where Akka is to listen.</summary>
    public IPEndPoint Inner { get; }

    /// <summary>Lets callers in from now on. Those that came earlier have waited.</summary>
    /// <param name="takeResults">Given a connection after its knock, and reads it to its end.</param>
    public void Open(Func<Stream, CancellationToken, Task> takeResults) => _ = AcceptAsync(takeResults, closed.Token);

    public void Dispose()
    {
        closed.Cancel();
        listener.Dispose();
        closed.Dispose();
    }

    private async Task AcceptAsync(Func<Stream, CancellationToken, Task> takeResults, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                _ = ServeAsync(await listener.AcceptSocketAsync(stop), takeResults, stop);
            }
            catch (SocketException)
            {
                await Task.Delay(AfterFailure, stop);
            }
        }
    }

    private async Task ServeAsync(
        Socket socket, Func<Stream, CancellationToken, Task> takeResults, CancellationToken stop)
    {
        using var held = socket;
        try
        {
            socket.NoDelay = true;
            await using var caller = new NetworkStream(socket);
            var first = new byte[ResultLine.Knock.Length];
            await caller.ReadExactlyAsync(first, stop).AsTask().WaitAsync(LongestToKnock, stop);
            await (ResultLine.Knock.SequenceEqual(first) ? takeResults(caller, stop) : RelayAsync(first, caller, stop));
        }
        catch (Exception failure) when (ResultLine.IsBreak(failure))
        {
            // A caller that goes away is no fault. If it was a worker, the study's own events tell of it.
        }
    }

    private async Task RelayAsync(byte[] first, Stream caller, CancellationToken stop)
    {
        using var akka = new TcpClient(Inner.AddressFamily) { NoDelay = true };
        await akka.ConnectAsync(Inner, stop);
        var inner = akka.GetStream();
        await inner.WriteAsync(first, stop);
        await await Task.WhenAny(caller.CopyToAsync(inner, stop), inner.CopyToAsync(caller, stop));
    }
}
