using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.TestKit.Xunit2;
using ReleaseActors.Cluster;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Solving;

namespace ReleaseActors.Tests.Cluster;

public sealed class ResultLineTests : TestKit
{
    private const long Run = 7;

    private const string Remote = """
        akka.test.single-expect-default = 60s
        akka.actor.provider = remote
        akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
        """;

    private readonly Scratch scratch = new();
    private readonly Doorway doorway = new(new(IPAddress.Loopback, 0));
    private readonly ClusterKey key, otherKey;

    public ResultLineTests()
        : base(Node.Settings(threads: 1, Remote))
    {
        (key, otherKey) = (NewKey("own.key"), NewKey("other.key"));
        doorway.Open(new ResultDesk(Sys, TestActor, key, Run).TakeAsync);
    }

    private NodeAddress Address => new("127.0.0.1", doorway.Port);

    /// <summary>Nothing is sent to it.</summary>
    private string Worker => $"akka.tcp://another@{Address}/user/worker#5";

    [Fact]
    public async Task A_workers_words_arrive_in_order_and_as_from_it()
    {
        await using var line = await ResultLine.CallAsync(Address, key, default);
        await line.IntroduceAsync(Run, Worker, default);
        var block = PackedBlock.Of(new(40, [PointStatus.Ok, PointStatus.Error], [[1.5, double.NaN]], [null, "no"]));
        object[] said =
            [new RangeSolved(3, block, TimeSpan.FromSeconds(2)), new WorkWanted("é", 4, [9]), new WorkerLeft()];
        foreach (var message in said)
        {
            await line.WriteAsync(message, default);
        }

        var solved = await ExpectMsgAsync<RangeSolved>();
        var read = solved.Block.Unpack();
        Assert.Equal((3, 2, Worker), (solved.Lease, solved.Busy.Seconds, LastSender.Path.ToSerializationFormat()));
        Assert.Equal((40, 1.5, "no"), (read.Start, read.ValueAt(0, 0), read.MessageAt(1)));
        Assert.Equal(1, solved.Block.Points.Error);
        var wanted = await ExpectMsgAsync<WorkWanted>();
        Assert.Equal(("é", 4, 9), (wanted.Worker, wanted.Threads, wanted.Held.Single()));
        await ExpectMsgAsync<WorkerLeft>();
        await line.ReadEchoAsync(default);
    }

    [Theory]
    [InlineData("another key")]
    [InlineData("no certificate")]
    [InlineData("no TLS")]
    [InlineData("another run")]
    [InlineData("a local actor")]
    public async Task The_coordinator_hangs_up_on_a_caller_with(string fault)
    {
        var failure = await Record.ExceptionAsync(async () =>
        {
            await using var line = await CallAsync(fault);
            var path = fault == "a local actor" ? TestActor.Path.ToSerializationFormat() : Worker;
            await line.IntroduceAsync(fault == "another run" ? Run + 1 : Run, path, default);
            await line.WriteAsync(new WorkWanted("stranger", 1, []), default);
            await line.ReadEchoAsync(default);
        });
        Assert.True(failure is not null && ResultLine.IsBreak(failure), $"{failure}");
        TestActor.Tell("nothing came before this");
        await ExpectMsgAsync<string>();
    }

    [Fact]
    public void A_courier_says_so_when_the_coordinator_has_another_key()
    {
        var courier = ChildActorOf(ActorProps.Of(() => new Courier(Address, otherKey, Run)));
        courier.Tell(new WorkerLeft(), TestActor);
        Assert.Contains("certificate", ExpectMsg<LineBroken>().Why);
    }

    [Fact]
    public async Task Any_other_caller_is_passed_on_byte_for_byte_until_it_hangs_up()
    {
        using var akka = new TcpListener(doorway.Inner);
        akka.Start();
        using var caller = new TcpClient(Address.Host, Address.Port);
        await caller.GetStream().WriteAsync("RAr and more"u8.ToArray());
        using var passedOn = await akka.AcceptTcpClientAsync();
        passedOn.GetStream().WriteByte(42);
        Assert.Equal(42, caller.GetStream().ReadByte());
        caller.Close();
        Assert.Equal("RAr and more", await new StreamReader(passedOn.GetStream()).ReadToEndAsync());
    }

    protected override void AfterAll()
    {
        base.AfterAll();
        Array.ForEach<IDisposable>([doorway, key, otherKey, scratch], each => each.Dispose());
    }

    /// <summary>These callers accept the coordinator's certificate, so only its own check can stop them.</summary>
    private async Task<ResultLine> CallAsync(string fault)
    {
        if (fault is not ("another key" or "no certificate"))
        {
            return await ResultLine.CallAsync(Address, fault == "no TLS" ? null : key, default);
        }

        var peer = new TcpClient(Address.Host, Address.Port).GetStream();
        peer.Write(ResultLine.Knock);
        var own = fault == "another key" ? otherKey.Certificate : null;
        var tls = new System.Net.Security.SslStream(
            peer, false, (_, shown, _, _) => key.Matches(shown), (_, _, _, _, _) => own!);
        await tls.AuthenticateAsClientAsync("release-actors");
        return new(tls);
    }

    private ClusterKey NewKey(string name)
    {
        ClusterKey.Create(scratch.PathOf(name));
        return ClusterKey.Load(scratch.PathOf(name));
    }
}
