using ReleaseActors.Store;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Store;

[Collection("real processes")]
public sealed class ResumeTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Folder => scratch.PathOf("study");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task After_kills_at_random_moments_the_export_is_that_of_an_unbroken_run()
    {
        var (random, done) = (new Random(1), 0L);
        for (var kill = 0; kill < 3; kill++)
        {
            using var run = new NodeProcess(Command(StudyPlans.Endless));
            var further = done + random.Next(1, 100);
            await run.UntilAsync(() => NodeProcess.DoneIn(Folder) >= further);
            await Task.Delay(random.Next(20));
            run.Kill();
            Assert.InRange(done = NodeProcess.DoneIn(Folder), further, long.MaxValue);
        }

        Assert.Equal("interrupted", await StateAsync());
        Assert.Equal(
            Math.Min(done, 2048), (await Tool.RunAsync(Command(StudyPlans.Ending))).Number("points", "resumed"));
        Assert.Equal(await StudyPlans.EndingExport.Value, await StudyPlans.ExportAsync(scratch));
    }

    [UnixFact]
    public async Task A_live_study_can_be_read_but_not_run_twice_and_SIGTERM_ends_it_with_130()
    {
        var endless = Command(StudyPlans.Endless);
        using var run = new NodeProcess(endless);
        await run.UntilAsync(() => NodeProcess.DoneIn(Folder) > 0);
        Assert.Equal("running", await StateAsync());
        var export = await Tool.RunAsync("study", "export", Folder, scratch.PathOf("so-far.csv"), "--json");
        Assert.Contains("incomplete", export.WarningCodes);
        Assert.Contains("another run is working", (await Tool.RunAsync(endless)).Error);
        run.Signal("TERM");
        var ended = await run.ExitAsync();
        Assert.Equal((130, "interrupted"), (ended.Exit, ended.Text("status")));
        Assert.Equal(NodeProcess.DoneIn(Folder), ended.Number("points", "done"));
    }

    [UnixFact]
    public async Task A_hang_up_that_comes_twice_is_a_clean_stop_that_resumes()
    {
        // Under nohup the study would inherit an ignored hang-up, and rightly go on. Only GNU's env can undo that.
        const string Heeding = "heed='env --default-signal=HUP'; $heed true 2>&- || heed=; exec $heed dotnet \"$@\"";
        using var run = NodeProcess.InShell(Heeding, Command(StudyPlans.Endless));
        await run.UntilAsync(() => NodeProcess.DoneIn(Folder) > 0);
        run.Signal("HUP");
        run.Signal("HUP");
        Assert.Equal(130, (await run.ExitAsync()).Exit);
        Assert.Equal([StudyFile.Name], Directory.GetFiles(Folder).Select(Path.GetFileName));
        Assert.InRange((await Tool.RunAsync(Command(StudyPlans.Ending))).Number("points", "resumed"), 1, 2048);
        Assert.Equal(await StudyPlans.EndingExport.Value, await StudyPlans.ExportAsync(scratch));
    }

    [UnixFact]
    public async Task When_no_more_can_be_written_the_run_says_so_and_the_next_goes_on()
    {
        // A limit on the size of files fails a write as a full disk does. The runtime maps its code through a file too,
        // unless told not to.
        string[] command = [.. Command(StudyPlans.Sobol), "--set", "study.samples=20000"];
        const string Limited = "trap '' XFSZ; ulimit -f 4000; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$@\"";
        using var run = NodeProcess.InShell(Limited, command);
        var failed = await run.ExitAsync();
        Assert.Equal(1, failed.Exit);
        Assert.Contains("The points stored so far are safe", failed.Error);
        Assert.InRange((await Tool.RunAsync(command)).Number("points", "resumed"), 1, 79_999);
        var unbroken = await StudyPlans.ExportOfAsync(StudyPlans.Sobol, "--set", "study.samples=20000");
        Assert.Equal(unbroken, await StudyPlans.ExportAsync(scratch));
    }

    private async Task<string?> StateAsync() =>
        (await Tool.RunAsync("study", "status", Folder, "--json")).Text("status");

    private string[] Command(string plan) =>
        ["study", "run", scratch.Write("plan.toml", plan), "--out", Folder, "--threads", "1", "--json"];
}
