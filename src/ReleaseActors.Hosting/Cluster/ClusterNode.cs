using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Remote.Transport.DotNetty;
using ReleaseActors.Pipeline;
using ReleaseModels;

namespace ReleaseActors.Cluster;

/// <summary>What the coordinator and the workers are both told about the network.</summary>
/// <param name="Key">Turns on mutual TLS.</param>
/// <param name="Advertise">The host that other nodes are to call this one at.</param>
/// <param name="Overrides">The settings from <c>--config</c>.</param>
internal sealed record Network(ClusterKey? Key, string? Advertise, Config? Overrides)
{
    /// <summary>Refuses an address that other machines could reach, unless there is a key.</summary>
    public void RequireKeyFor(string option, NodeAddress address)
    {
        if (Key is null && !address.IsLoopback)
        {
            throw new BadInputException($"{option} {address}", "off loopback, a cluster needs a key",
                "Make one with `release-actors cluster-key FILE`, and give it to every node with --key.");
        }
    }
}

/// <summary>Starts an actor system that listens. Remoting is loaded from here and nowhere else.</summary>
internal static class ClusterNode
{
    private static readonly TimeSpan LongestShutdown = TimeSpan.FromSeconds(2);

    public static ActorSystem StartWorker(
        NodeAddress listen, string calledAt, int threads, Network network, IClusterLog log)
    {
        // The address is tried first, since Akka's own failure to bind is slow and says little.
        var bound = Listening(listen, address =>
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(address);
            return address;
        });
        return Start("worker", bound, calledAt, threads, network, log);
    }

    public static Doorway OpenPort(NodeAddress listen) => Listening(listen, address => new Doorway(address));

    /// <summary>Akka listens behind the doorway, and goes by its port.</summary>
    public static ActorSystem StartCoordinator(
        Doorway doorway, string calledAt, int threads, Network network, IClusterLog log)
    {
        var port = ConfigurationFactory.ParseString($"akka.remote.dot-netty.tcp.public-port = {doorway.Port}");
        var usersPort = network.Overrides?.GetInt("akka.remote.dot-netty.tcp.public-port") ?? 0;
        return Start("coordinator", doorway.Inner, calledAt, threads, network, log, usersPort > 0 ? null : port);
    }

    /// <summary>Lets the last messages go out, but does not wait long for peers that may be dead.</summary>
    public static Task StopAsync(ActorSystem system) => Task.WhenAny(system.Terminate(), Task.Delay(LongestShutdown));

    private static ActorSystem Start(
        string role, IPEndPoint bound, string calledAt, int threads, Network network, IClusterLog log, Config? more = null)
    {
        var place = ConfigurationFactory.ParseString($$"""
            akka.cluster.roles = [{{role}}]
            akka.remote.dot-netty.tcp {
              hostname = "{{bound.Address}}"
              port = {{bound.Port}}
              public-hostname = "{{new NodeAddress(calledAt, 0).UrlHost}}"
              enable-ssl = {{(network.Key is null ? "off" : "on")}}
            }
            """);
        return Node.Start(threads, log.FromAkka, network.Overrides, akka =>
        {
            akka.AddHocon(more is null ? place : place.WithFallback(more), HoconAddMode.Prepend);
            akka.WithActorRefProvider(ProviderSelection.Cluster.Instance);
            akka.WithCustomSerializer("release-actors", WireFormat.Declared, system => new WireFormat(system));
            if (network.Key is { } key)
            {
                akka.AddSetup(new DotNettySslSetup(
                    key.Certificate,
                    suppressValidation: false,
                    requireMutualAuthentication: true,
                    (shown, _, _, _, _) => key.Matches(shown)));
            }
        });
    }

    private static T Listening<T>(NodeAddress listen, Func<IPEndPoint, T> bind)
    {
        try
        {
            return bind(new(listen.Resolve(), listen.Port));
        }
        catch (SocketException failure)
        {
            throw new BadInputException($"--listen {listen}", $"this machine cannot listen there ({failure.Message})",
                "Give one of its own addresses, or 0.0.0.0 for all, and a free port.");
        }
    }
}
