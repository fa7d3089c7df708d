using Akka.Actor;
using Akka.TestKit.TestActors;
using Akka.TestKit.Xunit2;
using ReleaseActors.Cluster;
using ReleaseActors.Pipeline;
using ReleaseActors.Tests.Support;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Cluster;

/// <summary>The test's own actor stands in for the coordinator.</summary>
public class CoordinatorLinkTests : TestKit
{
    private static readonly byte[] Definition = new Random(1).GetItems<byte>([1, 2, 3], 3_000_000);
    private static readonly StudyOffer Offer = StudyOffer.Of(run: 7, new("study", "0a", "/data/study"), Definition);

    private readonly DefinitionDownload download = new();
    private long seconds;

    public CoordinatorLinkTests()
        : base(Node.Settings(threads: 1, "akka.test.single-expect-default = 60s")) =>
        Sys.ActorOf(ForwardActor.Props(TestActor), Reception.Name);

    [Fact]
    public async Task A_worker_that_is_turned_away_leaves_with_the_reason()
    {
        var (link, setup) = StartLink();
        link.Tell(new TurnedAway("another version"));
        Assert.Equal(new LinkEnd.Refused("another version"), await setup.Ended.Task);
    }

    [Fact]
    public async Task A_worker_leaves_when_the_cluster_loses_its_coordinator_but_not_another_worker()
    {
        var (link, setup) = StartLink();
        link.Tell(new NodeLost(new("akka.tcp", Sys.Name, "another", 4053)));
        link.Tell(new Tick());
        ExpectMsg<Hello>();
        link.Tell(new NodeLost(TestActor.Path.Address));
        Assert.IsType<LinkEnd.Lost>(await setup.Ended.Task);
    }

    [Fact]
    public void No_byte_of_a_study_is_asked_for_twice_though_the_offer_repeats_and_the_link_is_lost()
    {
        var sent = 0;
        foreach (var until in new[] { Definition.Length / 10, Definition.Length })
        {
            var (link, _) = StartLink();
            for (link.Tell(Offer); sent < until; link.Tell(Offer))
            {
                var wanted = ExpectMsg<ChunkWanted>();
                Assert.Equal(sent, wanted.Offset);
                link.Tell(new DefinitionChunk(sent, Definition.AsMemory(sent, wanted.Length)));
                sent += wanted.Length;
            }

            link.Tell(new Interrupt());
            FishForMessage(message => message is Goodbye);
        }

        Assert.Equal(Definition, download.Bytes);
    }

    [Fact]
    public void A_chunk_that_was_lost_is_asked_for_again()
    {
        var (link, _) = StartLink();
        link.Tell(Offer);
        var wanted = ExpectMsg<ChunkWanted>();
        Interlocked.Add(ref seconds, 11);
        link.Tell(new Tick());
        ExpectMsg(wanted);
    }

    [Theory]
    [InlineData(20_000)]
    [InlineData(2_000_000)]
    public void No_chunk_holds_a_slow_link_for_more_than_two_seconds(double bytesASecond)
    {
        download.Begin(Offer);
        while (download.Wanted is { } wanted)
        {
            var took = TimeSpan.FromSeconds(wanted.Length / bytesASecond);
            Assert.InRange(took.TotalSeconds, 0, 2);
            download.Add(new(wanted.Offset, Definition.AsMemory(wanted.Offset, wanted.Length)), took);
        }
    }

    private (IActorRef Link, LinkSetup Setup) StartLink()
    {
        var study = Study.OfOnePoint(new FormulaSolver(_ => 7));
        TimeSpan Clock() => TimeSpan.FromSeconds(Interlocked.Read(ref seconds));
        var setup = new LinkSetup("worker", download, _ => { }, _ => study, (_, _, _) => BlackHoleActor.Props, Clock);
        var link = Sys.ActorOf(ActorProps.Of(() => new CoordinatorLink(setup)));
        link.Tell(new NodeJoined(TestActor.Path.Address, IsCoordinator: true));
        ExpectMsg<Hello>();
        return (link, setup);
    }
}
