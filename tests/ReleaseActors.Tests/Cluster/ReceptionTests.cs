using System.Runtime.Serialization;
using System.Security.Cryptography;
using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using Microsoft.Extensions.DependencyInjection;
using ReleaseActors.Cluster;
using ReleaseActors.Logging;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseActors.Tests.Support;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Cluster;

public sealed class ReceptionTests : TestKit
{
    private static readonly StudyLabel Label = new("study", "0a", "/data/study");
    private static readonly (StudyDefinition Definition, Study Study) Sobol = StudyPlans.Define(StudyPlans.Sobol);
    private static readonly Hello Hello = new(BuildIdentity.Current, "worker", 0);

    private readonly StudyLog log =
        new(new Terminal(TextWriter.Null, TextWriter.Null, () => Stream.Null), new(), "node");
    private readonly IActorRef reception;

    public ReceptionTests()
        : base(Node.Settings(threads: 1, "akka.test.single-expect-default = 60s")) =>
        reception = Sys.ActorOf(ActorProps.Of(() => new Reception(log)));

    private Address Here => TestActor.Path.Address;

    [Theory]
    [InlineData("0.9.0")]
    [InlineData("1.0.0")]
    [InlineData("1.0.0+0123456789ab")]
    public void A_worker_of_another_build_is_told_both_builds_and_not_the_study(string build)
    {
        StartRun();
        reception.Tell(Hello with { Version = build });
        var why = $"the worker is version {build}, and the coordinator is version {BuildIdentity.Current}";
        ExpectMsg(new TurnedAway(why));
        Assert.Equal(Label, Join().Label);
        Assert.Equal("worker-refused", Assert.Single(log.Recent).Kind);
    }

    [Fact]
    public void A_builds_identity_covers_every_source_of_the_library()
    {
        using var list = new StreamReader(typeof(Study).Assembly.GetManifestResourceStream("source-hashes")!);
        var hashes = list.ReadToEnd();
        var folder = Path.Combine(Tool.Root, "src", "ReleaseModels", "Growth");
        Assert.All(Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories), source =>
            Assert.Contains(Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(source))), hashes));
        Assert.Matches(@"^\d+\.\d+\.\d+\+[0-9a-f]{12}$", BuildIdentity.Current);
    }

    [Fact]
    public void A_worker_is_offered_each_run_and_gets_no_work_from_one_whose_study_it_does_not_have()
    {
        StartRun();
        var first = Join();
        var run = StartRun();
        var second = ExpectMsg<StudyOffer>();
        reception.Tell(new WorkWanted(first.Run, Hello.Worker, 1, []));
        reception.Tell(new WorkWanted(second.Run, Hello.Worker, 2, []));
        Assert.Equal((2, TestActor), (run.ExpectMsg<WorkWanted>().Threads, run.LastSender));
    }

    [Fact]
    public void A_worker_that_the_cluster_has_downed_is_lost_and_its_late_words_do_not_bring_it_back()
    {
        var run = StartRun();
        var offer = Join();
        reception.Tell(new NodeLost(Here));
        run.ExpectMsg(new WorkerLost(Hello.Worker, "it fell silent"));
        reception.Tell(Hello);
        reception.Tell(new WorkWanted(offer.Run, Hello.Worker, 1, []));
        Join();
        reception.Tell(new WorkWanted(offer.Run, Hello.Worker, 2, []));
        Assert.Equal(2, run.ExpectMsg<WorkWanted>().Threads);
    }

    [Fact]
    public void A_coordinator_that_is_leaving_hears_when_its_last_worker_has_gone()
    {
        StartRun();
        Join();
        var owner = CreateTestProbe();
        owner.Send(reception, new CoordinatorLeaving(IsComplete: true));
        ExpectMsg(new CoordinatorLeaving(IsComplete: true));
        owner.Send(reception, new Identify("not yet"));
        owner.ExpectMsg<ActorIdentity>();
        reception.Tell(new Goodbye());
        owner.ExpectMsg<Goodbye>();
    }

    [Fact]
    public async Task Only_declared_messages_cross_the_wire_and_nothing_is_deployed_from_afar()
    {
        var place = new NodePlace("worker", new("127.0.0.1", 0), "127.0.0.1", UsesIPv6: false);
        var services = new ServiceCollection().AddSingleton<IStudyLog>(log);
        var node = await ClusterNode.StartAsync(
            place, 1, new(null, null, null), log, akka => akka.WithReception(), services);
        try
        {
            var wire = Assert.IsType<WireFormat>(node.Serialization.FindSerializerFor(new Goodbye()));
            var solved = new RangeSolved(7, PackedBlock.Of(Batch.Solve(Sobol.Study, new(3, 400))), new(9));
            var bytes = wire.ToBinary(solved);
            var read = Assert.IsType<RangeSolved>(wire.FromBinary(bytes, nameof(RangeSolved)));
            Assert.Equal((solved.Lease, solved.Busy), (read.Lease, read.Busy));
            Assert.Equal(solved.Block.Bytes, read.Block.Bytes);
            Assert.Throws<SerializationException>(() => wire.FromBinary(bytes[..^99], nameof(RangeSolved)));
            Assert.Throws<SerializationException>(() => wire.FromBinary([], typeof(Interrupt).AssemblyQualifiedName!));
            Assert.Throws<SerializationException>(() => node.Serialization.Serialize(new Interrupt()));

            // Akka's numbers for its JSON, protobuf and deployment serialisers.
            object Read(int serialiser) => node.Serialization.Deserialize("{}"u8.ToArray(), serialiser, typeof(object));
            Assert.All([1, 2, 3], serialiser => Assert.Throws<SerializationException>(() => Read(serialiser)));
            Assert.True(node.Settings.Config.GetBoolean("akka.remote.untrusted-mode"));
        }
        finally
        {
            await ClusterNode.StopAsync(node);
        }
    }

    private TestProbe StartRun()
    {
        var run = CreateTestProbe();
        reception.Tell(new RunStarted(Label, Sobol.Definition, run));
        return run;
    }

    private StudyOffer Join()
    {
        reception.Tell(new NodeJoined(Here, IsCoordinator: false));
        reception.Tell(Hello);
        return ExpectMsg<StudyOffer>();
    }
}
