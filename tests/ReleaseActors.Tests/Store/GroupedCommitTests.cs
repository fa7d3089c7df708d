using Akka.TestKit.Xunit2;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Tests.Store;

/// <summary>A store that is given blocks so fast that they share commits.</summary>
public sealed class GroupedCommitTests : TestKit
{
    private const int Size = 256, Blocks = 100;

    private static readonly string Plan = StudyPlans.Sobol.Replace("samples = 256", $"samples = {Blocks * Size / 4}");

    private readonly Scratch scratch = new();
    private readonly Study study;
    private readonly StudyStore store;

    public GroupedCommitTests()
        : base(Node.Settings(threads: 1, "akka.test.single-expect-default = 60s"))
    {
        (var definition, study) = StudyPlans.Define(Plan);
        store = StudyStore.Open(Folder, definition);
    }

    private string Folder => scratch.PathOf("study");

    [Fact]
    public async Task Blocks_that_overlap_are_taken_once_while_another_program_holds_a_read_open()
    {
        using var reader = new StudyFile(Folder, create: false);
        reader.Execute("BEGIN; SELECT count(*) FROM blocks");
        store.Add(Solve(1));
        var parts = store.Add(PackedBlock.Of(Batch.Solve(study, new(9, Size + 9))));
        Assert.Equal(new(9, Size), Assert.Single(parts).Range);
        Enumerable.Range(0, Blocks).ToList().ForEach(block => store.Add(Solve(block)));
        store.Commit();
        Assert.Equal(0, reader.First("SELECT count(*) FROM blocks", row => row.GetInt64(0)));
        Assert.Equal(Blocks * Size, NodeProcess.DoneIn(Folder));
        Assert.Equal(await StudyPlans.ExportOfAsync(Plan), await StudyPlans.ExportAsync(scratch));
    }

    [Fact]
    public void An_interrupt_commits_and_summarises_the_blocks_that_wait()
    {
        StudyStatus? last = null;
        var recorder = ChildActorOf(ActorProps.Of(() => new Recorder(store, status => last = status)));
        ExpectMsg<RecordOpened>();
        Enumerable.Range(0, Blocks - 1).Select(Solve).ToList().ForEach(block => recorder.Tell(block, TestActor));
        recorder.Tell(new Interrupt(), TestActor);
        FishForMessage(message => message is RecordClosed);
        Assert.All(
            [NodeProcess.DoneIn(Folder), last!.Summary.Points.Done], done => Assert.Equal((Blocks - 1) * Size, done));
    }

    [Fact]
    public void A_recorder_that_starts_again_folds_the_blocks_that_wait_and_does_not_ask_for_them()
    {
        Array.ForEach([Solve(5), Solve(0), Solve(1)], block => store.Add(block));
        StudyStatus? last = null;
        var recorder = ChildActorOf(ActorProps.Of(() => new Recorder(store, status => last = status)));
        IndexRange[] missing = [new(2 * Size, 5 * Size), new(6 * Size, Blocks * Size)];
        Assert.Equal(missing, ExpectMsg<RecordOpened>().Missing);
        Array.ForEach(missing, range => recorder.Tell(PackedBlock.Of(Batch.Solve(study, range)), TestActor));
        FishForMessage(message => message is RecordClosed);

        // The last points do not wait, and no summary is stored ahead of its blocks.
        Assert.Equal(Blocks * Size, NodeProcess.DoneIn(Folder));
        var whole = new Summariser(store.Definition);
        whole.Add(Batch.Solve(study, new(0, Blocks * Size)));
        Assert.Equal(StudySchema.ToJson(whole.Summary()), StudySchema.ToJson(last!.Summary));
    }

    [Fact]
    public void Every_connection_asks_a_Mac_to_flush_its_disks_own_cache()
    {
        using var file = new StudyFile(Folder, create: false);
        Assert.Equal(1, file.First("PRAGMA fullfsync", row => row.GetInt64(0)));
    }

    protected override void AfterAll()
    {
        base.AfterAll();
        store.Dispose();
        scratch.Dispose();
    }

    private PackedBlock Solve(int block) => PackedBlock.Of(Batch.Solve(study, new(block * Size, (block + 1) * Size)));
}
