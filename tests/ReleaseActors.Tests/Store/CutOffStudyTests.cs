using System.Diagnostics;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Store;

/// <summary>What a killed run leaves, and what becomes of it when it is copied or cannot be written.</summary>
[Collection("real processes")]
public sealed class CutOffStudyTests : IDisposable
{
    private const string Index = StudyFile.Name + "-shm";

    private readonly Scratch scratch = new();
    private int copies;

    private string Folder => scratch.PathOf("study");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_file_alone_says_what_to_send_and_is_whole_once_the_status_has_been_read()
    {
        var seen = await KillRunAsync();
        var early = CopyOf(StudyFile.Name);
        Assert.Contains("log-missing", (await StatusAsync(early)).WarningCodes);
        var export = await Tool.RunAsync("study", "export", early, scratch.PathOf("points.csv"));
        Assert.Contains("Send the whole folder", export.Error);

        var done = (await StatusAsync(Folder)).Number("points", "done");
        var whole = await StatusAsync(CopyOf(StudyFile.Name));
        Assert.InRange(done, seen, long.MaxValue);
        Assert.Equal(done, whole.Number("points", "done"));
        Assert.DoesNotContain("log-missing", whole.WarningCodes);
    }

    [UnixFact]
    public async Task A_read_only_folder_is_read_whole_whichever_of_its_files_came_with_it()
    {
        await KillRunAsync();
        string[] fileAndLog = [StudyFile.Name, WriteAheadLog.Name];
        string[] withLog = [CopyOf(fileAndLog), CopyOf([.. fileAndLog, Index])];
        var alone = CopyOf(StudyFile.Name);
        var done = (await StatusAsync(Folder)).Number("points", "done");
        foreach (var folder in withLog.Append(CopyOf(StudyFile.Name)))
        {
            var status = await ReadOnlyStatusAsync(folder);
            Assert.Equal(("interrupted", done), (status.Text("status"), status.Number("points", "done")));
            Assert.Equal(withLog.Contains(folder), status.WarningCodes.Contains("log-not-folded"));
        }

        Assert.Contains("log-missing", (await ReadOnlyStatusAsync(alone)).WarningCodes);
    }

    [UnixFact]
    public async Task A_commit_that_an_older_run_made_with_no_log_is_undone_by_its_journal_or_else_warned_of()
    {
        Directory.CreateDirectory(Folder);
        File.Copy(StoredStudyTests.Fixture(2, StudyFile.Name), StudyFile.PathIn(Folder));
        string alone, whole;
        using (var file = new StudyFile(Folder, create: false))
        {
            // More than SQLite holds in memory, so that it has begun to write to the file.
            file.Execute("BEGIN; UPDATE study SET definition = definition; CREATE TABLE cut AS SELECT zeroblob(8e6)");
            (alone, whole) = (CopyOf(StudyFile.Name), CopyOf(StudyFile.Name, WriteAheadLog.Journal));
        }

        foreach (var folder in new[] { alone, whole })
        {
            var status = await StatusAsync(folder);
            Assert.Equal(320, status.Number("points", "done"));
            Assert.Equal(folder == alone, status.WarningCodes.Contains("log-missing"));
        }
    }

    [Theory]
    [InlineData(16 << 10)]
    [InlineData(64 << 10)]
    public void A_whole_file_is_not_taken_for_a_torn_one_whatever_its_pages(int page)
    {
        using (var file = new StudyFile(scratch.Folder, create: true))
        {
            file.Execute($"PRAGMA page_size = {page}; CREATE TABLE any (thing)");
        }

        Assert.Equal(LogState.FoldedIn, WriteAheadLog.StateIn(scratch.Folder));
    }

    private static Task<Run> StatusAsync(string folder) => Tool.RunAsync("study", "status", folder, "--json");

    /// <summary>Root may write anywhere, so it first gives up that right.</summary>
    private static async Task<Run> ReadOnlyStatusAsync(string folder)
    {
        var unprivileged = Environment.IsPrivilegedProcess ? "setpriv --bounding-set -dac_override" : "";
        var script = $"chmod -R a-w \"$0\"; {unprivileged} dotnet \"$@\"; exit=$?; chmod -R u+w \"$0\"; exit $exit";
        var command = Tool.AsProcess("study", "status", folder, "--json").ArgumentList;
        using var process = new NodeProcess(new ProcessStartInfo("sh", ["-c", script, folder, .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var run = await process.ExitAsync();
        Assert.True(run.Exit == 0, run.Error);
        return run;
    }

    /// <returns>How many points were seen to be committed.</returns>
    private async Task<long> KillRunAsync()
    {
        var plan = scratch.Write("plan.toml", StudyPlans.Endless);
        using var run = new NodeProcess("study", "run", plan, "--out", Folder, "--threads", "1");
        var seen = 0L;
        await run.UntilAsync(() => (seen = NodeProcess.DoneIn(Folder)) > 0);
        return seen;
    }

    private string CopyOf(params string[] files)
    {
        var copy = Directory.CreateDirectory(scratch.PathOf($"copy {++copies} %41#é")).FullName;
        Array.ForEach(files, file => File.Copy(Path.Combine(Folder, file), Path.Combine(copy, file)));
        return copy;
    }
}
