using Akka.Actor;
using Akka.TestKit.Xunit2;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Tests.Pipeline;

public class RecorderTests() : TestKit(Node.Settings(threads: 1, "akka.test.single-expect-default = 60s"))
{
    [Fact]
    public void Blocks_in_any_order_that_overlap_give_the_summary_of_one_block()
    {
        using var scratch = new Scratch();
        var (definition, study) = StudyPlans.Define(StudyPlans.Sobol);
        using var store = StudyStore.Open(scratch.PathOf("study"), definition);
        StudyStatus? last = null;
        var recorder = ChildActorOf(ActorProps.Of(() => new Recorder(store, status => last = status)));
        Assert.Equal([new(0, 1024)], ExpectMsg<RecordOpened>().Missing);
        for (var start = 1016; start >= 0; start -= 8)
        {
            recorder.Tell(PackedBlock.Of(Batch.Solve(study, new(start + 1, start + 2))), TestActor);
            recorder.Tell(PackedBlock.Of(Batch.Solve(study, new(start, Math.Min(1024, start + 10)))), TestActor);
        }

        FishForMessage(message => message is RecordClosed);
        var whole = new Summariser(definition);
        whole.Add(Batch.Solve(study, new(0, 1024)));
        Assert.Equal(StudySchema.ToJson(whole.Summary()), StudySchema.ToJson(last!.Summary));
        Assert.Equal(whole.Points, store.Points);
    }

    [Fact]
    public async Task A_recorder_that_crashes_starts_again_from_the_store_and_loses_nothing()
    {
        using var scratch = new Scratch();
        var (definition, study) = StudyPlans.Define(StudyPlans.Sobol);
        var reports = 0;
        using (var store = StudyStore.Open(scratch.PathOf("study"), definition))
        {
            void CrashOnce(StudyStatus _) => ArgumentOutOfRangeException.ThrowIfEqual(++reports, 1);
            Props WorkerOf(IActorRef coordinator) => ActorProps.Of(() => new Worker("local", study, 2, coordinator));
            var recorder = ActorProps.Of(() => new Recorder(store, CrashOnce));
            var setup = new RunSetup(recorder, WorkerOf, null, () => TimeSpan.Zero);
            Sys.ActorOf(ActorProps.Of(() => new Sensitivity(setup)));
            await setup.Ended.Task.WaitAsync(TimeSpan.FromMinutes(1));
        }

        Assert.True(reports > 1);
        Assert.Equal(await StudyPlans.ExportOfAsync(StudyPlans.Sobol), await StudyPlans.ExportAsync(scratch));
    }
}
