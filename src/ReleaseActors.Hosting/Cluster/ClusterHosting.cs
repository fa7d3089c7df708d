using Akka.Actor;
using Akka.Hosting;
using ReleaseActors.Pipeline;

namespace ReleaseActors.Cluster;

/// <summary>
/// Gives an Akka.Hosting program a part in a study's cluster. It leaves the program's addresses, TLS and downing alone.
/// </summary>
internal static class ClusterHosting
{
    public static readonly TimeSpan BetweenTicks = TimeSpan.FromSeconds(1);

    /// <summary>Offers this node's runs to workers. The services must have an <see cref="IStudyLog"/>.</summary>
    public static AkkaConfigurationBuilder WithReception(this AkkaConfigurationBuilder akka) =>
        akka.WithMember<Reception>(Reception.Name, (system, reception) =>
            system.EventStream.Subscribe(reception, typeof(RunStarted)));

    /// <summary>Works for the cluster's coordinator. The services must have a <see cref="LinkSetup"/>.</summary>
    public static AkkaConfigurationBuilder WithCoordinatorLink(this AkkaConfigurationBuilder akka) =>
        akka.WithMember<CoordinatorLink>("link", (system, link) =>
            system.Scheduler.ScheduleTellRepeatedly(BetweenTicks, BetweenTicks, link, new Tick(), ActorRefs.NoSender));

    private static AkkaConfigurationBuilder WithMember<TActor>(
        this AkkaConfigurationBuilder akka, string name, Action<ActorSystem, IActorRef> started)
        where TActor : ActorBase => akka
        .AddHocon(WireFormat.Settings(), HoconAddMode.Append)
        .WithActors((system, registry, resolver) =>
        {
            var actor = system.ActorOf(resolver.Props<TActor>(), name);
            registry.Register<TActor>(actor);
            system.ActorOf(resolver.Props<MemberWatch>(actor), $"{name}-members");
            started(system, actor);
        });
}
