using Akka.Actor;
using Akka.Hosting;
using Akka.TestKit.Xunit2;
using ReleaseActors.Hosting;
using ReleaseActors.Tests.Support;
using ReleaseModels;
using static ReleaseActors.Tests.Hosting.TypedStudies;

namespace ReleaseActors.Tests.Hosting;

public sealed class StudyMessageTests : IAsyncLifetime, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Scratch scratch = new();
    private StudyHost host = null!;

    private IActorRef Studies => ActorRegistry.For(host.System).Get<ReleaseStudies>();

    private string Folder => scratch.PathOf("study");

    public async Task InitializeAsync() => host = await StudyHost.StartAsync(WithFormulas);

    public async Task DisposeAsync() => await host.DisposeAsync();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task An_actor_starts_a_study_hears_of_it_to_the_end_and_reads_its_points_by_the_page()
    {
        var (study, watcher) = (BuiltIn(), new TestKit(host.System));
        Studies.Tell(new StartStudy(Folder, study), ActorRefs.Nobody);
        Studies.Tell(new WatchStudy(Folder), watcher.TestActor);
        var end = await watcher.FishForMessageAsync<StudyProgress>(progress => !progress.IsRunning, Patience);
        Assert.Equal((Folder, true, 1024), (end.Folder, end.IsComplete, end.Done));

        var pages = await Task.WhenAll(((long[])[0, 333, 666, 999, 1332]).Select(from =>
            Studies.Ask<PointsRead>(new ReadPoints(Folder, from, 333), Patience)));
        Assert.Equal([333, 333, 333, 25, 0], pages.Select(page => page.Points.Count));
        Assert.Equal(Rows(study.Points()), Rows(pages.SelectMany(page => page.Points)));
    }

    [Fact]
    public async Task Requests_take_effect_in_the_order_that_they_were_sent()
    {
        var started = Studies.Ask<StudyProgress>(new StartStudy(Folder, Custom(Endless)), Patience);
        var cancelled = await Studies.Ask<StudyProgress>(new CancelStudy(Folder), Patience);
        Assert.Equal((false, cancelled.Total), (cancelled.IsRunning, (await started).Total));

        Studies.Tell(new ResumeStudy(Folder), ActorRefs.Nobody);
        Assert.True((await Studies.Ask<StudyProgress>(new WatchStudy(Folder), Patience)).IsRunning);
        await host.UntilAsync(Folder, now => now.Outcome is not null);
        Assert.DoesNotContain(await host.StopAsync(), line => line.Contains("dead letter"));
    }

    [Fact]
    public async Task A_request_that_is_refused_is_answered_with_the_failure()
    {
        object[] requests =
            [new ResumeStudy(Folder), new CancelStudy(Folder), new WatchStudy(Folder), new ReadPoints(Folder, 0, 1)];
        foreach (var request in requests)
        {
            await Assert.ThrowsAsync<BadInputException>(() => Studies.Ask<StudyProgress>(request, Patience));
        }

        var backwards = Studies.Ask<PointsRead>(new ReadPoints(Folder, -1, 1), Patience);
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => backwards);
    }
}
