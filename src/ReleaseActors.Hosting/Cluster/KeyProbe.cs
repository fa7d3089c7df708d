using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using ReleaseModels;
using static System.Net.Sockets.SocketError;

namespace ReleaseActors.Cluster;

/// <summary>A coordinator answered.</summary>
/// <param name="Name">What it calls itself.</param>
/// <param name="From">The address of this machine that reached it.</param>
internal sealed record ProbeAnswer(NodeAddress Name, string From);

/// <summary>
/// Finds out whether a coordinator is there, and whether it has our key. Akka alone would only keep trying, and never
/// say why. A verdict on keys rests on something that the peer sent, never on its silence.
/// </summary>
internal static class KeyProbe
{
    /// <summary>The system accepts a connection however busy the program is, so this much means lost packets.</summary>
    private static readonly TimeSpan LongestToConnect = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan LongestToAnswer = TimeSpan.FromMinutes(1);

    /// <summary>A node with no key meets TLS with silence, so after this long it is also asked in the clear.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(2);

    /// <exception cref="BadInputException">It is there, but the keys do not agree.</exception>
    /// <exception cref="IOException">It is not there, or not yet.</exception>
    /// <exception cref="TimeoutException">Nothing is known.</exception>
    public static async Task<ProbeAnswer> FindAsync(NodeAddress address, ClusterKey? key, CancellationToken stop)
    {
        var showedOtherKey = false;
        bool Trust(X509Certificate? shown)
        {
            showedOtherKey = shown is not null && key?.Matches(shown) != true;
            return key?.Matches(shown) == true;
        }

        using var probes = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            var ownWay = AskAsync(address, key, key is null ? null : Trust, probes.Token);
            await Task.WhenAny(ownWay, Task.Delay(HeadStart, probes.Token));

            // Asking the other way shows whether only one side has a key. Off loopback, both must.
            if (address.IsLoopback && !ownWay.IsCompletedSuccessfully && !showedOtherKey && !IsNobodyThere(ownWay))
            {
                var otherWay = IsAnsweredAsync(AskAsync(address, null, key is null ? Trust : null, probes.Token));
                await Task.WhenAny(ownWay, otherWay);
                if (!ownWay.IsCompletedSuccessfully && await otherWay)
                {
                    throw Mismatch(address, "has no key", "Leave out --key, or give the coordinator the same one.");
                }
            }

            return showedOtherKey ? throw OtherKey(address, key) : await ownWay;
        }
        catch (IOException) when (showedOtherKey)
        {
            throw OtherKey(address, key);
        }
        finally
        {
            await probes.CancelAsync();
        }
    }

    /// <summary>
    /// One probe: over TLS if there is a <paramref name="trust"/> to judge the coordinator's certificate, and otherwise
    /// in the clear.
    /// </summary>
    public static async Task<ProbeAnswer> AskAsync(
        NodeAddress address, ClusterKey? key, Func<X509Certificate?, bool>? trust, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            using var client = new TcpClient();
            patience.CancelAfter(LongestToConnect);
            await client.ConnectAsync(address.Host, address.Port, patience.Token);
            patience.CancelAfter(LongestToAnswer);
            await using Stream peer = trust is null
                ? client.GetStream()
                : new SslStream(client.GetStream(), false, (_, shown, _, _) => trust(shown), OwnCertificate);
            if (peer is SslStream tls)
            {
                await tls.AuthenticateAsClientAsync(new() { TargetHost = "release-actors" }, patience.Token);
            }

            var (self, scheme) = (LocalAddress(client), trust is null ? "akka.tcp" : "akka.ssl.tcp");
            return new(await Handshake.AskNameAsync(peer, self, scheme, patience.Token), self.Host);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            throw new TimeoutException("no answer");
        }
        catch (SocketException failure) when (failure.SocketErrorCode is HostNotFound or TryAgain or NoData)
        {
            // The system's own words for this can be "Resource temporarily unavailable".
            throw new IOException($"the name {address.Host} cannot be looked up", failure);
        }
        catch (Exception failure) when (failure is SocketException or AuthenticationException)
        {
            throw new IOException(failure.Message, failure);
        }

        X509Certificate OwnCertificate(
            object sender, string host, X509CertificateCollection local, X509Certificate? remote, string[] issuers) =>
            key?.Certificate!;
    }

    private static NodeAddress LocalAddress(TcpClient client)
    {
        var local = (IPEndPoint)client.Client.LocalEndPoint!;
        var ip = local.Address.IsIPv4MappedToIPv6 ? local.Address.MapToIPv4() : local.Address;
        return new(ip.ToString(), local.Port);
    }

    private static bool IsNobodyThere(Task asking) =>
        asking.Exception?.InnerException?.InnerException
            is SocketException { SocketErrorCode: ConnectionRefused };

    private static async Task<bool> IsAnsweredAsync(Task<ProbeAnswer> asking)
    {
        try
        {
            await asking;
            return true;
        }
        catch (Exception failure) when (failure is IOException or TimeoutException)
        {
            return false;
        }
    }

    private static BadInputException OtherKey(NodeAddress address, ClusterKey? key) => key is null
        ? Mismatch(address, "takes only workers with its key", "Give its key file with --key.")
        : Mismatch(address, "has another key", "Copy its key file to this machine, and give that with --key.");

    private static BadInputException Mismatch(NodeAddress address, string why, string cure) =>
        new($"--join {address}", $"the coordinator there {why}", cure);
}
