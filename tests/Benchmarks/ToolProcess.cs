using System.Diagnostics;
using System.Text.Json;

namespace Benchmarks;

/// <summary>The tool as a process, which is killed when this is disposed of.</summary>
internal sealed class ToolProcess : IDisposable
{
    /// <param name="tool">The tool's assembly.</param>
    /// <param name="command">Its arguments.</param>
    /// <param name="isRead">Whether <see cref="Next"/> will take its events. Otherwise they are thrown away.</param>
    public ToolProcess(string tool, string[] command, bool isRead = true)
    {
        var start = new ProcessStartInfo("dotnet", [tool, .. command]);
        start.RedirectStandardError = start.RedirectStandardOutput = true;
        Process = Process.Start(start)!;
        Process.BeginOutputReadLine();
        if (!isRead)
        {
            Process.BeginErrorReadLine();
        }
    }

    public Process Process { get; }

    /// <summary>Waits for its next event of a kind.</summary>
    public JsonElement Next(string kind)
    {
        while (Process.StandardError.ReadLine() is { } line)
        {
            if (line.StartsWith('{') && JsonElement.Parse(line) is var logged
                && logged.GetProperty("Event").ValueEquals(kind))
            {
                return logged;
            }
        }

        throw new InvalidOperationException("The coordinator stopped.");
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
