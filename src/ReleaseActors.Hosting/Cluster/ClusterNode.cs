using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Remote.Transport.DotNetty;
using Microsoft.Extensions.DependencyInjection;
using ReleaseActors.Pipeline;
using ReleaseModels;

namespace ReleaseActors.Cluster;

/// <summary>What the coordinator and the workers are both told about the network.</summary>
/// <param name="Key">Turns on mutual TLS.</param>
/// <param name="Advertise">The host that other nodes are to call this one at.</param>
/// <param name="Overrides">The settings from <c>--config</c>.</param>
internal sealed record Network(ClusterKey? Key, string? Advertise, UserConfig? Overrides)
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

/// <summary>A node's place in a cluster.</summary>
/// <param name="Role">What it does there.</param>
/// <param name="Listen">Where it listens.</param>
/// <param name="CalledAt">The host that other nodes call it at.</param>
/// <param name="UsesIPv6">Whether it looks names up for IPv6 addresses. Akka takes one family or the other.</param>
internal sealed record NodePlace(string Role, NodeAddress Listen, string CalledAt, bool UsesIPv6);

/// <summary>Starts an actor system that listens. Remoting is loaded from here and nowhere else.</summary>
internal static class ClusterNode
{
    public const string CoordinatorRole = "coordinator";

    private static readonly TimeSpan LongestShutdown = TimeSpan.FromSeconds(2);

    public static Task<ActorSystem> StartAsync(
        NodePlace place,
        int threads,
        Network network,
        IClusterLog log,
        Action<AkkaConfigurationBuilder> addActors,
        IServiceCollection services)
    {
        var settings = ConfigurationFactory.ParseString($$"""
            akka.cluster.roles = [{{place.Role}}]
            akka.remote.dot-netty.tcp {
              hostname = "{{AddressToBind(place.Listen)}}"
              port = {{place.Listen.Port}}
              public-hostname = "{{new NodeAddress(place.CalledAt, 0).UrlHost}}"
              enable-ssl = {{(network.Key is null ? "off" : "on")}}
              {{(place.UsesIPv6 ? "dns-use-ipv6 = on" : "")}}
            }
            """);
        return Node.StartAsync(threads, log.FromAkka, network.Overrides, Configure, services);

        void Configure(AkkaConfigurationBuilder akka)
        {
            akka.AddHocon(settings, HoconAddMode.Prepend).WithActorRefProvider(ProviderSelection.Cluster.Instance);
            akka.WithActors((system, _, resolver) => system.ActorOf(resolver.Props<KeepCoordinator>(), "downing"));
            addActors(akka);
            if (network.Key is { } key)
            {
                akka.AddSetup(new DotNettySslSetup(
                    key.Certificate,
                    suppressValidation: false,
                    requireMutualAuthentication: true,
                    (shown, _, _, _, _) => key.Matches(shown)));
            }
        }
    }

    /// <summary>Lets the last messages go out, but does not wait long for peers that may be dead.</summary>
    public static Task StopAsync(ActorSystem system) => Task.WhenAny(system.Terminate(), Task.Delay(LongestShutdown));

    /// <summary>The address is tried first, since Akka's own failure to bind is slow and says little.</summary>
    private static IPAddress AddressToBind(NodeAddress listen)
    {
        try
        {
            var address = listen.Resolve();
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, listen.Port));
            return address;
        }
        catch (SocketException failure)
        {
            throw new BadInputException($"--listen {listen}", $"this machine cannot listen there ({failure.Message})",
                "Give one of its own addresses, or 0.0.0.0 for all, and a free port.");
        }
    }
}
