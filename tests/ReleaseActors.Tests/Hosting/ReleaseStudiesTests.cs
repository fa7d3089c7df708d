using Akka.Actor;
using Akka.Hosting;
using ReleaseActors.Hosting;
using ReleaseActors.Pipeline;
using ReleaseActors.Tests.Support;
using ReleaseModels;
using ReleaseModels.Solving;
using static ReleaseActors.Tests.Hosting.TypedStudies;

namespace ReleaseActors.Tests.Hosting;

public sealed class ReleaseStudiesTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Folder => scratch.PathOf("study");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_hosted_study_gives_the_points_and_the_outcome_of_one_that_is_run_with_no_actors()
    {
        await using var host = await StudyHost.StartAsync();
        var study = Custom(decides: true);
        await host.Studies.StartAsync(Folder, study);
        var points = await host.Studies.PointsAsync(Folder).ToListAsync();
        var (end, alone) = (await host.EndOfAsync(Folder), study.Run());

        Assert.Equal(Rows(study.Points()), Rows(points));
        Assert.Equal($"{Folder}: 1024 of 1024 points, complete", end.ToString());
        Assert.Equal(alone.ReleaseTime.Total, end.Outcome!.ReleaseTime.Total);
        Assert.Equal(alone.Decision!.ReleaseTime!.Value, end.Outcome.Decision!.ReleaseTime?.Value);
        Assert.StartsWith($"Study {Folder}: finished with 1024 of 1024 points", await host.EventAsync("finished"));
    }

    [Fact]
    public async Task Points_come_in_order_while_the_study_runs_and_a_reader_that_leaves_does_not_stop_it()
    {
        await using var host = await StudyHost.StartAsync();
        var study = Custom(Endless);
        await host.Studies.StartAsync(Folder, study);
        var first = await host.Studies.PointsAsync(Folder, host.Patience).Take(500).ToListAsync();
        Assert.Equal(Rows(study.Points().Take(500)), Rows(first));

        using var leave = new CancellationTokenSource();
        await using var watching = host.Studies.WatchAsync(Folder, leave.Token).GetAsyncEnumerator();
        Assert.True(await watching.MoveNextAsync());
        var seen = watching.Current.Done;
        await leave.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await watching.MoveNextAsync());
        var later = await host.UntilAsync(Folder, now => now.Done > seen);
        Assert.Equal((true, 1), (later.IsRunning, later.Workers));
    }

    [Fact]
    public async Task A_cancelled_study_resumes_from_its_folder_and_ends_as_if_never_stopped()
    {
        await using var host = await StudyHost.StartAsync(WithFormulas);
        await host.Studies.StartAsync(Folder, Custom(Endless));
        await host.UntilAsync(Folder, now => now.Done > 0);
        var cancelled = await host.Studies.CancelAsync(Folder);
        Assert.Equal((false, false), (cancelled.IsRunning, cancelled.IsComplete));

        Assert.Equal(cancelled.Done, (await host.Studies.ResumeAsync(Folder)).Resumed);
        await host.UntilAsync(Folder, now => now.Done > cancelled.Done);
        await host.Studies.CancelAsync(Folder);

        var ending = Custom(Endless, tolerance: 0.9);
        await host.Studies.StartAsync(Folder, ending);
        var points = await host.Studies.PointsAsync(Folder).ToListAsync();
        Assert.Equal(ending.Run().Count(PointStatus.Ok), points.Count);
        Assert.Equal(Rows(ending.Points().Take(points.Count)), Rows(points));
    }

    [Fact]
    public async Task A_short_study_ends_beside_a_long_one_on_one_thread_and_cancelling_one_leaves_the_others()
    {
        await using var host = await StudyHost.StartAsync(new() { Threads = 1 });
        var (kept, brief) = (scratch.PathOf("kept"), scratch.PathOf("brief"));
        await host.Studies.StartAsync(Folder, Custom(Endless));
        await host.Studies.StartAsync(kept, Custom(Endless));
        await host.Studies.StartAsync(brief, BuiltIn());

        Assert.True((await host.EndOfAsync(brief)).IsComplete);
        Assert.False((await host.Studies.CancelAsync(Folder)).IsRunning);
        Assert.True((await host.Studies.CancelAsync(brief)).IsComplete);
        Assert.True((await host.Studies.WatchAsync(kept).FirstAsync()).IsRunning);
    }

    [Fact]
    public async Task A_host_that_stops_keeps_its_points_and_ends_its_watchers_and_the_next_goes_on()
    {
        await using var host = await StudyHost.StartAsync();
        await host.Studies.StartAsync(Folder, Custom(Endless));
        await host.UntilAsync(Folder, now => now.Done > 0);
        var watching = host.EndOfAsync(Folder);
        var log = await host.StopAsync();
        var last = await watching;

        Assert.Equal($"{Folder}: {last.Done} of {last.Total} points, interrupted", last.ToString());
        Assert.Equal(["study.db"], Directory.GetFiles(Folder).Select(Path.GetFileName));
        Assert.DoesNotContain(log, line => line.Contains("dead letter"));
        await Assert.ThrowsAsync<InvalidOperationException>(() => host.Studies.ResumeAsync(Folder));

        await using var next = await StudyHost.StartAsync();
        Assert.Equal(last.Done, (await next.Studies.StartAsync(Folder, Custom(Endless))).Resumed);
    }

    [Fact]
    public async Task A_study_that_is_asked_for_before_the_host_has_started_waits_for_it()
    {
        await using var host = new StudyHost(akka => akka.WithReleaseStudies());
        var starting = host.Studies.StartAsync(Folder, BuiltIn());
        await host.Host.StartAsync();
        await starting;
        Assert.True((await host.EndOfAsync(Folder)).IsComplete);
    }

    [Fact]
    public async Task A_run_that_fails_tells_even_a_late_watcher_why_and_the_host_can_run_it_again()
    {
        await using var host = await StudyHost.StartAsync();
        await host.Studies.StartAsync(Folder, Custom(Endless));
        await host.UntilAsync(Folder, now => now.Done > 0);
        host.System.ActorSelection(ActorRegistry.For(host.System).Get<RunSupervisor>(), "*").Tell(Kill.Instance);

        await Assert.ThrowsAsync<ActorKilledException>(() => host.EndOfAsync(Folder));
        await Assert.ThrowsAsync<ActorKilledException>(() => host.EndOfAsync(Folder));
        Assert.Contains(Folder, await host.EventAsync("failed"));
        await host.Studies.StartAsync(Folder, Custom(Endless, tolerance: 0.9));
        Assert.True((await host.EndOfAsync(Folder)).IsComplete);
    }

    [Fact]
    public async Task A_folder_that_will_not_do_is_refused_in_a_programs_terms_and_left_as_it_was()
    {
        await using var host = await StudyHost.StartAsync();
        var (studies, file) = (host.Studies, scratch.Write("file", ""));
        await RefusedAsync("there is no study", studies.ResumeAsync(Folder));
        await RefusedAsync("there is no study", studies.CancelAsync(Folder));
        await RefusedAsync("there is no study", host.EndOfAsync(Folder));
        await RefusedAsync("this is a file", studies.StartAsync(file, BuiltIn()));
        Assert.False(Directory.Exists(Folder));

        await studies.StartAsync(Folder, Custom(Endless));
        await RefusedAsync("a study is running", studies.StartAsync(Folder + "/", Custom(Endless)));
        await host.UntilAsync(Folder, now => now.Done > 0);
        var stored = await studies.CancelAsync(Folder);
        await RefusedAsync("it holds a different study", studies.StartAsync(Folder, BuiltIn()));
        await RefusedAsync("cost penalty(rate, due); curve hyperbola(a, half)", studies.ResumeAsync(Folder));
        Assert.Equal(stored.ToString(), (await host.EndOfAsync(Folder)).ToString());

        static async Task RefusedAsync(string why, Task request)
        {
            var refusal = await Assert.ThrowsAsync<BadInputException>(() => request);
            Assert.Contains(why, refusal.Why);
            Assert.DoesNotContain("--", refusal.Cure);
        }
    }

    [Fact]
    public async Task The_tool_and_the_library_store_the_same_points_and_each_goes_on_from_the_others_folder()
    {
        await using var host = await StudyHost.StartAsync();
        var (plan, ofTool) = (scratch.Write("plan.toml", StudyPlans.Sobol), scratch.PathOf("tool"));
        await host.Studies.StartAsync(Folder, BuiltIn(samples: 128));
        await host.EndOfAsync(Folder);
        Assert.Equal(0, (await Tool.RunAsync("study", "resume", Folder, "--set", "study.samples=256")).Exit);
        Assert.Equal(0, (await Tool.RunAsync("study", "run", plan, "--out", ofTool)).Exit);

        Assert.Equal(await ExportAsync(ofTool), await ExportAsync(Folder));
        Assert.Equal(1024, (await host.Studies.ResumeAsync(ofTool)).Resumed);
        Assert.Equal(Rows(BuiltIn().Points()), Rows(await host.Studies.PointsAsync(ofTool).ToListAsync()));
    }

    [Fact]
    public async Task The_tool_reads_a_study_with_a_programs_own_formulas_and_says_why_it_cannot_resume_it()
    {
        await using var host = await StudyHost.StartAsync();
        await host.Studies.StartAsync(Folder, Custom(decides: true));
        await host.EndOfAsync(Folder);

        var status = await Tool.RunAsync("study", "status", Folder, "--json");
        Assert.Equal((0, "complete"), (status.Exit, status.Text("status")));
        Assert.Contains("cost_terms.penalty", System.Text.Encoding.UTF8.GetString(await ExportAsync(Folder)));
        Assert.Equal(0, (await Tool.RunAsync("study", "report", Folder, "--report", Folder + ".html")).Exit);
        Assert.Contains("cost.penalty.due", await File.ReadAllTextAsync(Folder + ".html"));

        var resumed = await Tool.RunAsync("study", "resume", Folder);
        Assert.Equal(2, resumed.Exit);
        Assert.Contains("does not have: cost penalty(rate, due); curve hyperbola(a, half)", resumed.Error);
    }
}
