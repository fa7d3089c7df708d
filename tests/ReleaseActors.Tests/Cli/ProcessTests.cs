using System.Diagnostics;
using ReleaseActors.Cli;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cli;

/// <summary>What the tool does when its surroundings fail it.</summary>
[Collection("real processes")]
public sealed class ProcessTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string[] Study => ["study", "run", scratch.Write("plan.toml", StudyPlans.Sobol), "--out", scratch.Folder];

    public void Dispose() => scratch.Dispose();

    [LinuxFact]
    public async Task A_log_file_on_a_full_disk_is_one_warning_and_the_summary_still_comes()
    {
        var run = await Tool.RunAsync([.. Study, "--log-file", "/dev/full"]);
        Assert.Equal(0, run.Exit);
        Assert.Contains("is complete", run.Out);
        Assert.Single(run.Error.Split('\n'), line => line.Contains("Events are not reaching /dev/full"));
    }

    [LinuxFact]
    public async Task Standard_error_on_a_full_disk_does_not_fail_a_study()
    {
        using var run = NodeProcess.InShell("exec dotnet \"$@\" 2>/dev/full", Study);
        var ended = await run.ExitAsync();
        Assert.Equal((0, true), (ended.Exit, ended.Out.Contains("is complete")));
    }

    [NamespaceFact]
    public async Task As_a_containers_first_process_a_command_that_waits_for_its_input_ends_on_a_signal()
    {
        // The pipe opens only once the tool reads it. The signal comes from outside its namespace, as Docker's does.
        const string Script = """
            mkfifo "$3"
            unshare --pid --fork dotnet "$@" &
            exec 3>"$3"
            kill -TERM $(cat /proc/$!/task/*/children)
            wait $!
            """;
        using var run = NodeProcess.InShell(Script, "fit", scratch.PathOf("failures.csv"));
        Assert.Equal(130, (await run.ExitAsync()).Exit);
    }

    [Fact]
    public void Running_out_of_memory_is_told_in_words_whatever_carries_it()
    {
        var words = FailureWords.Of(
            new InvalidOperationException("A range crashed.", new InsufficientMemoryException()));
        Assert.StartsWith("There is not enough memory.", words);
        Assert.DoesNotContain("Exception", words);
    }

    private sealed class NamespaceFactAttribute : FactAttribute
    {
        public NamespaceFactAttribute()
        {
            var start = new ProcessStartInfo("sh", ["-c", "unshare --pid --fork true 2>/dev/null"]);
            using var trial = OperatingSystem.IsLinux() ? Process.Start(start) : null;
            trial?.WaitForExit();
            Skip = trial?.ExitCode == 0 ? null : "It needs the right to make a namespace of processes.";
        }
    }
}
