using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using ReleaseActors.Store;
using ReleaseModels;

namespace ReleaseActors.Tests.Support;

/// <summary>The tool as a real process, whose events a test can wait for. It is killed when the test ends.</summary>
internal sealed class NodeProcess : IDisposable
{
    /// <summary>Only a test that fails waits this long.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly ConcurrentQueue<string> lines = new();

    public NodeProcess(params string[] args)
        : this(Tool.AsProcess(args))
    {
    }

    public NodeProcess(ProcessStartInfo start)
    {
        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
        output = process.StandardOutput.ReadToEndAsync();
    }

    public string Error => string.Join('\n', lines);

    /// <summary>The points committed in a folder; 0 if there is no study yet.</summary>
    public static long DoneIn(string folder)
    {
        try
        {
            using var study = StoredStudy.Open(folder);
            return study.Status.Points.Done;
        }
        catch (BadInputException)
        {
            return 0;
        }
    }

    /// <summary>The index of the first point that a folder's study lacks.</summary>
    public static long UnbrokenIn(string folder)
    {
        using var study = StoredStudy.Open(folder);
        return study.Blocks().Aggregate(0L, (end, block) => block.Start == end ? block.End : end);
    }

    /// <summary>Runs a script, whose arguments are those that <c>dotnet</c> needs to run a command.</summary>
    public static NodeProcess InShell(string script, params string[] command) =>
        new(new ProcessStartInfo("sh", ["-c", script, "sh", .. Tool.AsProcess(command).ArgumentList])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

    public List<JsonElement> Events(string kind) =>
    [
        .. lines.Where(line => line.StartsWith('{'))
            .Select(line => JsonElement.Parse(line))
            .Where(entry => entry.GetProperty("Event").GetString() == kind),
    ];

    public async Task<JsonElement> EventAsync(string kind)
    {
        await UntilAsync(() => Events(kind).Count > 0);
        return Events(kind)[0];
    }

    /// <summary>Waits for something that this process is to bring about.</summary>
    public async Task UntilAsync(Func<bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); await Task.Delay(20))
        {
            Assert.True(clock.Elapsed < Patience && (!process.HasExited || holds()), $"It never happened.\n{Error}");
        }
    }

    /// <summary>Sends STOP, CONT, TERM or the like.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public async Task<Run> ExitAsync()
    {
        var exited = process.WaitForExitAsync();
        Assert.True(await Task.WhenAny(exited, Task.Delay(Patience)) == exited, $"It never ended.\n{Error}");
        return new(process.ExitCode, await output, Error);
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}

/// <summary>A test that sends signals or sets file modes, which Windows lacks.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs Unix's signals or file modes." : null;
}

internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux's /proc or /dev/full.";
}
