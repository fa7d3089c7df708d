using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Solving;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Pipeline;

public class SensitivityTests : TestKit
{
    private readonly TestProbe recorder;
    private readonly RunSetup setup;
    private readonly IActorRef supervisor, sensitivity;
    private long seconds;

    public SensitivityTests()
        : base(Node.Settings(threads: 1, "akka.test.single-expect-default = 60s"))
    {
        recorder = CreateTestProbe();
        TimeSpan Clock() => TimeSpan.FromSeconds(Interlocked.Read(ref seconds));
        setup = new(ActorProps.Of(() => new Relay(recorder)), null, null, Clock);
        supervisor = Sys.ActorOf<RunSupervisor>();
        supervisor.Tell(setup);
        sensitivity = setup.Started.Task.Result;
    }

    [Fact]
    public void A_worker_that_leaves_has_its_ranges_leased_to_the_next()
    {
        sensitivity.Tell(new RecordOpened([new(0, 1)]));
        var first = Join("first");
        var order = first.ExpectMsg<SolveRange>();
        var second = Join("second");
        sensitivity.Tell(new WorkerLost("first", "it left"));
        Assert.Equal(order.Range, second.ExpectMsg<SolveRange>().Range);
    }

    [Fact]
    public void A_slow_workers_range_is_repeated_and_only_the_first_answer_is_recorded()
    {
        sensitivity.Tell(new RecordOpened([new(7, 8)]));
        var slow = Join("slow");
        var late = slow.ExpectMsg<SolveRange>();
        Interlocked.Add(ref seconds, 2);
        var quick = Join("quick");
        quick.Send(sensitivity, Solved(quick.ExpectMsg<SolveRange>()));
        slow.Send(sensitivity, Solved(late));
        sensitivity.Tell(new Tick());
        Assert.Equal(7, recorder.ExpectMsg<PackedBlock>().Range.Start);
        recorder.ExpectMsg<Tick>();
    }

    [Fact]
    public void Nothing_more_is_leased_while_the_store_is_behind()
    {
        sensitivity.Tell(new RecordOpened([new(0, 1000)]));
        var worker = Join("worker");
        for (var range = 0; range < 4; range++)
        {
            worker.Send(sensitivity, Solved(worker.ExpectMsg<SolveRange>()));
        }

        worker.Send(sensitivity, new Identify("no more orders"));
        worker.ExpectMsg<ActorIdentity>();
        sensitivity.Tell(new BlockRecorded());
        sensitivity.Tell(new BlockRecorded());
        worker.ExpectMsg<SolveRange>();
    }

    [Fact]
    public async Task A_store_that_cannot_be_written_ends_the_run_with_its_error()
    {
        sensitivity.Tell(new Tick());
        recorder.ExpectMsg<Tick>();
        recorder.Reply(new IOException("disk full"));
        Assert.Equal("disk full", (await Assert.ThrowsAsync<IOException>(() => setup.Ended.Task)).Message);
    }

    [Fact]
    public async Task A_recorder_that_keeps_crashing_is_restarted_three_times_and_then_ends_the_run()
    {
        for (var crash = 1; crash <= 4; crash++)
        {
            sensitivity.Tell(new Tick());
            recorder.ExpectMsg<Tick>();
            recorder.Reply(new ArithmeticException($"crash {crash}"));
        }

        Assert.Equal("crash 4", (await Assert.ThrowsAsync<ArithmeticException>(() => setup.Ended.Task)).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_actor_that_cannot_start_fails_its_own_run_and_no_other(bool isItsDispatcher)
    {
        var broken = isItsDispatcher
            ? setup.Recorder.WithDispatcher("no-such-dispatcher")
            : ActorProps.Of<Relay>(() => throw new ArithmeticException("no-such-thing"));
        var other = new RunSetup(setup.Recorder, _ => broken, null, setup.Clock);
        supervisor.Tell(other);
        Assert.Contains("no-such-", (await Assert.ThrowsAnyAsync<Exception>(() => other.Ended.Task)).Message);
        sensitivity.Tell(new Tick());
        recorder.ExpectMsg<Tick>();
    }

    [Fact]
    public async Task A_range_that_always_crashes_ends_the_run_with_the_cause()
    {
        var study = Study.OfOnePoint(new FormulaSolver(_ => throw new InsufficientMemoryException()));
        Props WorkerOf(IActorRef coordinator) => ActorProps.Of(() => new Worker("worker", study, 1, coordinator));
        var other = new RunSetup(setup.Recorder, WorkerOf, null, setup.Clock);
        supervisor.Tell(other);
        (await other.Started.Task).Tell(new RecordOpened([new(0, 1)]));
        var failure = await Assert.ThrowsAsync<RangeFailedException>(() => other.Ended.Task);
        Assert.IsType<InsufficientMemoryException>(failure.InnerException);
    }

    [Fact]
    public void A_stage_that_crashes_is_restarted_and_its_range_is_not_lost()
    {
        var calls = 0;

        // A point's own exception would only make an error row. Running out of memory is the actor's trouble.
        var study = Study.OfOnePoint(new FormulaSolver(_ => ++calls < 3 ? throw new InsufficientMemoryException() : 7));
        var worker = Sys.ActorOf(ActorProps.Of(() => new Worker("worker", study, 1, TestActor)));
        ExpectMsg<WorkWanted>();
        worker.Tell(new SolveRange(5, new(0, 1)));
        var solved = ExpectMsg<RangeSolved>();
        Assert.Equal((5, 7, 3), (solved.Lease, solved.Block.Unpack().ValueAt(0, 0), calls));
    }

    [Fact]
    public void A_point_that_throws_is_an_error_row()
    {
        var solver = new FormulaSolver(_ => throw new ArithmeticException("no root"));
        var block = Batch.Solve(Study.OfOnePoint(solver), new(0, 1));
        Assert.Equal((PointStatus.Error, "no root"), (block.Statuses[0], block.MessageAt(0)));
        Assert.Equal(double.NaN, block.ValueAt(0, 0));
    }

    private static RangeSolved Solved(SolveRange order)
    {
        var block = new Block(order.Range.Start, new PointStatus[order.Range.Count], [], []);
        return new(order.Lease, PackedBlock.Of(block), TimeSpan.FromSeconds(1));
    }

    private TestProbe Join(string name)
    {
        var worker = CreateTestProbe();
        worker.Send(sensitivity, new WorkWanted(0, name, 1, []));
        return worker;
    }

    /// <summary>Shows a probe what the recorder is sent, and throws what the probe replies.</summary>
    private sealed class Relay(IActorRef probe) : UntypedActor
    {
        protected override void OnReceive(object message) =>
            probe.Tell(message is Exception failure ? throw failure : message);
    }
}
