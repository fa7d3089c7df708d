using Akka.Actor;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using ReleaseActors.Pipeline;

namespace ReleaseActors.Cluster;

/// <summary>The first node of a cluster. Its workers stay from one of its runs to the next.</summary>
internal static class CoordinatorNode
{
    /// <summary>
    /// How long the end waits for workers that are still heard. One that misses the end of a complete study would go on
    /// waiting for it, so slow ones get longer then.
    /// </summary>
    private static readonly TimeSpan FarewellIfComplete = TimeSpan.FromSeconds(30), Farewell = TimeSpan.FromSeconds(3);

    public static async Task<ActorSystem> StartAsync(NodeAddress listen, int threads, Network network, IClusterLog log)
    {
        var calledAt = network.Advertise ?? (listen.IsWildcard ? NodeAddress.OfThisMachine() : listen.Host);
        var place = new NodePlace(ClusterNode.CoordinatorRole, listen, calledAt, NodeAddress.HasOnlyIPv6(calledAt));

        // One more thread than chains, so that workers' blocks are stored without waiting behind this node's own.
        var services = new ServiceCollection().AddSingleton<IStudyLog>(log);
        var system = await ClusterNode.StartAsync(
            place, threads + 1, network, log, akka => akka.WithPipeline().WithReception(), services);
        var cluster = Akka.Cluster.Cluster.Get(system);
        cluster.Join(cluster.SelfAddress);
        log.Listening($"{cluster.SelfAddress.Host}:{cluster.SelfAddress.Port}");
        return system;
    }

    /// <summary>Tells the workers whether there is more to come, and stops once they have gone.</summary>
    public static async Task StopAsync(ActorSystem system, bool isComplete)
    {
        var reception = ActorRegistry.For(system).Get<Reception>();
        var allGone = reception.Ask(new CoordinatorLeaving(isComplete), isComplete ? FarewellIfComplete : Farewell);
        await Task.WhenAny(allGone, system.WhenTerminated);
        await ClusterNode.StopAsync(system);
    }
}
