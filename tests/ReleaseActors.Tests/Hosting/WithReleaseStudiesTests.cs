using Akka.Actor;
using Akka.Hosting;
using Akka.Serialization;
using HostedWorker;
using Microsoft.Extensions.DependencyInjection;
using ReleaseActors.Cluster;
using ReleaseActors.Hosting;
using ReleaseModels;

namespace ReleaseActors.Tests.Hosting;

public class WithReleaseStudiesTests
{
    private static AkkaConfigurationBuilder Builder => new(new ServiceCollection(), "planning");

    [Fact]
    public void It_sets_nothing_but_its_own_dispatcher_and_serializer()
    {
        var builder = Builder.WithReleaseStudies();
        IEnumerable<string> Under(string path) =>
            builder.Configuration.Value.GetConfig(path).AsEnumerable().Select(setting => setting.Key);

        Assert.False(builder.ActorRefProvider.HasValue);
        Assert.Equal(["akka", "release-actors"], builder.Configuration.Value.AsEnumerable().Select(s => s.Key).Order());
        Assert.Equal(["compute"], Under("release-actors"));
        Assert.Equal(["actor"], Under("akka"));
        Assert.Equal(["serialization-bindings", "serializers"], Under("akka.actor").Order());
        Assert.Equal(["release-actors"], Under("akka.actor.serializers"));
        Assert.All(Under("akka.actor.serialization-bindings"), type => Assert.StartsWith("ReleaseActors.", type));
    }

    [Fact]
    public async Task A_host_keeps_its_own_serializers_and_names_and_can_tune_the_dispatcher()
    {
        var own = SerializationSetup.Create(system =>
            [SerializerDetails.Create("own", new ByteArraySerializer(system), [typeof(Uri)])]);
        await using var host = new StudyHost(akka => akka
            .AddSetup(own)
            .AddHocon("release-actors.compute.throughput = 3", HoconAddMode.Append)
            .WithActors((system, _) => system.ActorOf(Props.Empty, "studies"))
            .WithReleaseStudies());
        await host.Host.StartAsync();

        var serialization = host.System.Serialization;
        Assert.IsType<ByteArraySerializer>(serialization.FindSerializerForType(typeof(Uri)));
        Assert.IsType<NewtonSoftJsonSerializer>(serialization.FindSerializerForType(typeof(Version)));
        Assert.IsType<WireFormat>(serialization.FindSerializerForType(typeof(Hello)));
        Assert.Equal(3, host.System.Dispatchers.Lookup("release-actors.compute").Throughput);
    }

    [Fact]
    public void Bad_options_and_a_second_call_are_refused_at_once()
    {
        var negative = new ReleaseStudyOptions { Threads = -1 };
        var twins = new ReleaseStudyOptions { Costs = { new Penalty(), new Penalty() } };
        Assert.Equal("Threads", Assert.Throws<BadInputException>(() => Builder.WithReleaseStudies(negative)).Where);
        Assert.Contains("penalty", Assert.Throws<BadInputException>(() => Builder.WithReleaseStudies(twins)).Message);
        Assert.Throws<InvalidOperationException>(() => Builder.WithReleaseStudies().WithReleaseStudies());
    }

    [Fact]
    public async Task A_system_without_the_call_says_what_is_missing()
    {
        await using var host = new StudyHost(_ => { });
        await host.Host.StartAsync();
        Assert.Contains("WithReleaseStudies", Assert.Throws<InvalidOperationException>(() => host.Studies).Message);
    }

    [Fact]
    public async Task With_no_threads_and_no_cluster_a_study_is_refused_and_the_host_goes_on()
    {
        await using var host = await StudyHost.StartAsync(new() { Threads = 0 });
        var starting = host.Studies.StartAsync("never-made", TypedStudies.BuiltIn());
        Assert.Contains("no cluster", (await Assert.ThrowsAsync<BadInputException>(() => starting)).Why);
        Assert.False(Directory.Exists("never-made") || host.System.WhenTerminated.IsCompleted);
    }
}
