using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using ReleaseModels;

namespace ReleaseActors.Cluster;

/// <summary>A HOST:PORT from the command line. An IPv6 host is kept without its brackets.</summary>
internal sealed record NodeAddress(string Host, int Port)
{
    /// <summary>Whether only this machine can reach it. Of names, only localhost is trusted to stay so.</summary>
    public bool IsLoopback => Host == "localhost" || (IPAddress.TryParse(Host, out var ip) && IPAddress.IsLoopback(ip));

    public bool IsWildcard => Host is "0.0.0.0" or "::";

    /// <summary>The host as a URL has it.</summary>
    public string UrlHost => Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]" : Host;

    public static NodeAddress Parse(string option, string text, bool anyPort)
    {
        var colon = text.LastIndexOf(':');
        var hasHost = colon > 0 && IsHost(text[..colon]);
        if (hasHost && ushort.TryParse(text[(colon + 1)..], out var port) && (anyPort || port > 0))
        {
            return new(HostOf(option, text[..colon]), port);
        }

        var example = $"127.0.0.1:{(ushort.TryParse(text, out var given) ? given : 4053)}";
        throw new BadInputException(
            $"{option} {text}", "this is not HOST:PORT", $"Write it as {example}, or with a machine's name.");
    }

    public static string HostOf(string option, string text) => IsHost(text)
        ? text.Trim('[', ']').ToLowerInvariant()
        : throw new BadInputException(
            $"{option} {text}",
            "this is not a host's name or address",
            "Give one with no port, such as build-7 or 10.0.0.5.");

    /// <summary>
    /// The address that other machines most likely know this one by: that of an interface with a gateway, or else of
    /// any. One of IPv4 is preferred.
    /// </summary>
    public static string OfThisMachine() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus != OperationalStatus.Down)
        .Select(card => card.GetIPProperties())
        .OrderBy(card => card.GatewayAddresses.Count == 0)
        .SelectMany(card => card.UnicastAddresses.Select(unicast => unicast.Address))
        .Where(ip => !IPAddress.IsLoopback(ip) && !ip.IsIPv6LinkLocal)
        .OrderBy(ip => ip.AddressFamily != AddressFamily.InterNetwork)
        .Select(ip => ip.ToString())
        .FirstOrDefault("127.0.0.1");

    /// <summary>False for a name that cannot be looked up here.</summary>
    public static bool HasOnlyIPv6(string host)
    {
        try
        {
            return new NodeAddress(host, 0).Resolve().AddressFamily == AddressFamily.InterNetworkV6;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>The address to listen on. Of a name's addresses, one of IPv4 is preferred.</summary>
    /// <exception cref="SocketException">The name is not known.</exception>
    public IPAddress Resolve()
    {
        if (IPAddress.TryParse(Host == "localhost" ? "127.0.0.1" : Host, out var literal))
        {
            return literal;
        }

        return Dns.GetHostAddresses(Host).MinBy(found => found.AddressFamily != AddressFamily.InterNetwork)
            ?? throw new SocketException((int)SocketError.HostNotFound);
    }

    public override string ToString() => $"{UrlHost}:{Port}";

    private static bool IsHost(string text) => Uri.CheckHostName(text) != UriHostNameType.Unknown;
}
