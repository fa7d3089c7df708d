using System.Runtime.Serialization;
using System.Security.Cryptography;
using Akka.Actor;
using Akka.TestKit.TestActors;
using Akka.TestKit.Xunit2;
using ReleaseActors.Cluster;
using ReleaseActors.Logging;
using ReleaseActors.Pipeline;
using ReleaseActors.Terminals;
using ReleaseActors.Tests.Support;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Cluster;

public class WorkerRegistryTests() : TestKit(Node.Settings(threads: 1, "akka.test.single-expect-default = 60s"))
{
    private static readonly Terminal Nowhere = new(TextWriter.Null, TextWriter.Null, () => Stream.Null);

    private static readonly byte[] Definition = RandomBytes(3_000_000);
    private static readonly Briefing Briefing = Briefing.Of(run: 7, "study", Definition);

    [Theory]
    [InlineData("0.9.0")]
    [InlineData("1.0.0")]
    [InlineData("1.0.0+0123456789ab")]
    public async Task A_worker_of_another_build_is_told_both_builds_and_not_the_study(string build)
    {
        await using var log = new StudyLog(Nowhere, new(), "node", "study");
        var registry = StartRegistry(log);
        registry.Tell(new Hello(build, "old", 0), TestActor);
        var why = $"the worker is version {build}, and the coordinator is version {BuildIdentity.Current}";
        ExpectMsg(new TurnedAway(why));
        registry.Tell(new Hello(BuildIdentity.Current, "new", 0), TestActor);
        ExpectMsg(Briefing);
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
    public async Task A_worker_that_is_turned_away_leaves_with_the_reason()
    {
        var (link, setup) = StartLink(new());
        link.Tell(new TurnedAway("another version"));
        Assert.Equal(new LinkEnd.Refused("another version"), await setup.Ended.Task);
    }

    [Fact]
    public async Task A_worker_whose_results_cannot_get_through_leaves_to_join_afresh()
    {
        var (link, setup) = StartLink(new());
        link.Tell(new LineBroken("reset"));
        Assert.Equal(new LinkEnd.Lost("the connection for results broke (reset)"), await setup.Ended.Task);
    }

    [Fact]
    public async Task No_byte_of_a_study_is_asked_for_twice_though_the_briefing_repeats_and_the_link_is_lost()
    {
        await using var log = new StudyLog(Nowhere, new(), "node", "study");
        var (registry, download, sent) = (StartRegistry(log), new DefinitionDownload(), 0);
        foreach (var until in new[] { Definition.Length / 10, Definition.Length })
        {
            var coordinator = CreateTestProbe();
            var (link, _) = StartLink(download, coordinator);
            for (link.Tell(Briefing); sent < until; link.Tell(Briefing))
            {
                var wanted = coordinator.ExpectMsg<PieceWanted>();
                Assert.Equal(sent, wanted.Offset);
                registry.Tell(wanted, TestActor);
                link.Tell(ExpectMsg<Piece>());
                sent += wanted.Length;
            }

            link.Tell(new Interrupt());
            coordinator.FishForMessage(message => message is Goodbye);
        }

        Assert.Equal(Definition, download.Bytes);
    }

    [Theory]
    [InlineData(20_000)]
    [InlineData(2_000_000)]
    public void No_piece_holds_a_slow_link_for_more_than_two_seconds(double bytesASecond)
    {
        var download = new DefinitionDownload();
        download.Begin(Briefing);
        while (download.Wanted is { } wanted)
        {
            var took = TimeSpan.FromSeconds(wanted.Length / bytesASecond);
            Assert.InRange(took.TotalSeconds, 0, 2);
            download.Add(new(wanted.Offset, Definition.AsMemory(wanted.Offset, wanted.Length)), took);
        }
    }

    [Fact]
    public async Task A_node_neither_writes_nor_reads_an_undeclared_message_and_deploys_nothing_from_afar()
    {
        await using var log = new StudyLog(Nowhere, new(), "node", "study");
        var node = ClusterNode.StartWorker(new("127.0.0.1", 0), "127.0.0.1", 1, new(null, null, null), log);
        try
        {
            var wire = Assert.IsType<WireFormat>(node.Serialization.FindSerializerFor(new Goodbye()));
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

    private static byte[] RandomBytes(int count)
    {
        var bytes = new byte[count];
        new Random(1).NextBytes(bytes);
        return bytes;
    }

    private IActorRef StartRegistry(StudyLog log)
    {
        var setup = new RegistrySetup(Briefing, Definition, log, () => TimeSpan.Zero);
        return Sys.ActorOf(ActorProps.Of(() => new WorkerRegistry(setup)));
    }

    private (IActorRef Link, LinkSetup Setup) StartLink(DefinitionDownload download, IActorRef? registry = null)
    {
        var study = Study.OfOnePoint(new FormulaSolver(_ => 7));
        Props WorkerOf(Study own, IActorRef lender) => ActorProps.Of(() => new Worker("worker", own, 1, lender));
        var setup = new LinkSetup(
            "worker", download, _ => { }, _ => study, _ => BlackHoleActor.Props, WorkerOf, () => TimeSpan.Zero);
        return (Sys.ActorOf(ActorProps.Of(() => new CoordinatorLink(setup, registry ?? TestActor))), setup);
    }
}
