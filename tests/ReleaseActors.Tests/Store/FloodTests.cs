using Akka.TestKit.Xunit2;
using ReleaseActors.Input;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Tests.Store;

/// <summary>A store that is given rows so fast that it does without its log.</summary>
public sealed class FloodTests : TestKit
{
    private const int Size = 8192, Blocks = 16, Flood = 10;

    private readonly Scratch scratch = new();
    private readonly Study study;
    private readonly StudyStore store;

    public FloodTests()
        : base(Node.Settings(threads: 1, "akka.test.single-expect-default = 60s"))
    {
        var plan = StudyPlans.Sobol.Replace("samples = 256", $"samples = {Blocks * Size / 4}");
        var loaded = PlanFile.Load(scratch.Write("plan.toml", plan), [], () => Stream.Null);
        (var definition, study) = new StudyBinder(Solvers.Bind).Define(loaded.Settings, null, []);
        store = StudyStore.Open(Folder, definition);
    }

    private string Folder => scratch.PathOf("study");

    private bool HasLog => File.Exists(Path.Combine(Folder, WriteAheadLog.Name));

    [Fact]
    public void A_trickle_keeps_the_log_and_commits_each_block_at_once()
    {
        for (var block = 0; block < Flood; block++)
        {
            store.Add(Solve(block));
            Assert.Equal((block + 1) * Size, store.Points.Done);
            store.Settle();
        }

        Assert.True(HasLog);
    }

    [Fact]
    public async Task A_flood_is_committed_in_groups_and_exports_as_any_run_does()
    {
        BeginFlood();
        Assert.False(HasLog);
        store.Add(Solve(Flood + 1));
        var parts = store.Add(PackedBlock.Of(Batch.Solve(study, new((Flood * Size) + 9, ((Flood + 1) * Size) + 9))));
        Assert.Equal(new((Flood * Size) + 9, (Flood + 1) * Size), Assert.Single(parts).Range);
        Assert.Equal(Flood * Size, NodeProcess.DoneIn(Folder));
        store.Settle();
        Assert.Equal(((Flood + 2) * Size) - 9, NodeProcess.DoneIn(Folder));

        Enumerable.Range(Flood, Blocks - Flood).ToList().ForEach(block => store.Add(Solve(block)));
        store.Settle();
        Assert.Equal(Blocks * Size, store.Points.Done);
        var unbroken = await StudyPlans.ExportOfAsync(StudyPlans.Sobol, "--set", $"study.samples={Blocks * Size / 4}");
        Assert.Equal(unbroken, await StudyPlans.ExportAsync(scratch));
    }

    [Fact]
    public void A_reader_that_has_the_file_open_keeps_the_log_in_use()
    {
        using var reader = StoredStudy.Open(Folder);
        BeginFlood();
        Assert.True(HasLog);
        store.Add(Solve(Flood));
        Assert.Equal(Flood + 1, reader.Blocks().Count());
    }

    [Fact]
    public void An_interrupt_commits_and_summarises_the_blocks_that_wait()
    {
        BeginFlood();
        StudyStatus? last = null;
        var recorder = ChildActorOf(ActorProps.Of(() => new Recorder(store, status => last = status)));
        ExpectMsg<RecordOpened>();
        recorder.Tell(Solve(Flood), TestActor);
        ExpectMsg<BlockRecorded>();
        recorder.Tell(new Interrupt(), TestActor);
        ExpectMsg<RecordClosed>();
        Assert.Equal(((Flood + 1) * Size, (Flood + 1) * Size), (store.Points.Done, last!.Summary.Points.Done));
    }

    [Fact]
    public void A_recorder_that_starts_again_folds_the_blocks_that_wait_and_does_not_ask_for_them()
    {
        BeginFlood();
        store.Add(Solve(Flood)).ForEach(part => part.Release());
        store.Add(Solve(Flood + 2)).ForEach(part => part.Release());
        StudyStatus? last = null;
        var recorder = ChildActorOf(ActorProps.Of(() => new Recorder(store, status => last = status)));
        IndexRange[] missing = [new((Flood + 1) * Size, (Flood + 2) * Size), new((Flood + 3) * Size, Blocks * Size)];
        Assert.Equal(missing, ExpectMsg<RecordOpened>().Missing);
        Array.ForEach(missing, range => recorder.Tell(PackedBlock.Owning(Batch.Solve(study, range)), TestActor));
        FishForMessage(message => message is RecordClosed);

        // The last points do not wait, and no summary is stored ahead of its blocks.
        Assert.Equal(Blocks * Size, NodeProcess.DoneIn(Folder));
        var whole = new Summariser(store.Definition);
        whole.Add(Batch.Solve(study, new(0, Blocks * Size)));
        Assert.Equal(StudyFile.ToJson(whole.Summary()), StudyFile.ToJson(last!.Summary));
    }

    [Fact]
    public void One_commit_of_many_blocks_is_summarised_whole()
    {
        const int Small = 64, Many = 100;
        BeginFlood();
        StudyStatus? last = null;
        var recorder = ChildActorOf(ActorProps.Of(() => new Recorder(store, status => last = status)));
        ExpectMsg<RecordOpened>();
        for (var start = Flood * Size; start < (Flood * Size) + (Many * Small); start += Small)
        {
            recorder.Tell(PackedBlock.Of(Batch.Solve(study, new(start, start + Small))), TestActor);
        }

        recorder.Tell(new Interrupt(), TestActor);
        FishForMessage(message => message is RecordClosed);
        Assert.Equal((Flood * Size) + (Many * Small), last!.Summary.Points.Done);
    }

    [Theory]
    [InlineData(16 << 10)]
    [InlineData(64 << 10)]
    public void A_whole_file_is_not_taken_for_a_torn_one_whatever_its_pages(int page)
    {
        var folder = Directory.CreateDirectory(scratch.PathOf("pages")).FullName;
        using (var file = new StudyFile(folder, create: true))
        {
            file.Execute($"PRAGMA page_size = {page}");
            file.CreateTables();
        }

        Assert.Equal(LogState.FoldedIn, WriteAheadLog.StateIn(folder));
    }

    [UnixFact]
    public async Task A_commit_that_is_cut_off_is_undone_by_its_journal_and_without_that_is_warned_of()
    {
        BeginFlood();
        string alone, whole;
        using (var file = new StudyFile(Folder, create: false))
        {
            // More than SQLite holds in memory, so that it has begun to write to the file.
            file.Execute("BEGIN; UPDATE study SET definition = definition; CREATE TABLE cut AS SELECT zeroblob(8e6)");
            (alone, whole) = (CopyOf("alone", StudyFile.Name), CopyOf("whole", StudyFile.Name, WriteAheadLog.Journal));
        }

        foreach (var folder in new[] { alone, whole })
        {
            var status = await Tool.RunAsync("study", "status", folder, "--json");
            Assert.Equal(Flood * Size, status.Number("points", "done"));
            Assert.Equal(folder == alone, status.WarningCodes.Contains("log-missing"));
        }
    }

    protected override void AfterAll()
    {
        base.AfterAll();
        store.Dispose();
        scratch.Dispose();
    }

    private PackedBlock Solve(int block) => PackedBlock.Of(Batch.Solve(study, new(block * Size, (block + 1) * Size)));

    private void BeginFlood()
    {
        Enumerable.Range(0, Flood).ToList().ForEach(block => store.Add(Solve(block)));
        store.Settle();
    }

    private string CopyOf(string name, params string[] files)
    {
        var copy = Directory.CreateDirectory(scratch.PathOf(name)).FullName;
        Array.ForEach(files, file => File.Copy(Path.Combine(Folder, file), Path.Combine(copy, file)));
        return copy;
    }
}
