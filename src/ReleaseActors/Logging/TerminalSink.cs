using ReleaseActors.Pipeline;
using ReleaseActors.Terminals;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace ReleaseActors.Logging;

/// <summary>
/// Events on standard error: for a screen, plain lines above the progress <paramref name="bar"/>; otherwise,
/// compact JSON lines.
/// </summary>
internal sealed class TerminalSink(TextWriter error, ProgressBar? bar) : ILogEventSink
{
    private readonly RenderedCompactJsonFormatter json = new();

    public static string KindOf(LogEvent entry) => Text(entry, "Event") ?? "";

    /// <summary>An event for people. In a campaign it says which study it is about.</summary>
    public static string LineOf(LogEvent entry) =>
        (IsOfCampaign(entry) && Text(entry, "Study") is { Length: > 0 } study ? $"{study}: " : "")
            + entry.RenderMessage();

    public void Emit(LogEvent logEvent)
    {
        if (bar is null)
        {
            using var line = new StringWriter { NewLine = "\n" };
            json.Format(logEvent, line);
            error.Write(line.ToString());
        }
        else if (!IsSaidBetter(logEvent))
        {
            bar.WriteAbove($"{logEvent.Timestamp:HH:mm:ss} {Terminal.Plain(LineOf(logEvent))}");
        }
    }

    /// <summary>Whether the bar or the closing summary says the same.</summary>
    private static bool IsSaidBetter(LogEvent entry) =>
        KindOf(entry) is "started" or "progress" or "interrupted"
        || (KindOf(entry) is "finished" or "failed" && !IsOfCampaign(entry))
        || Text(entry, "Worker") == StudyRun.LocalWorker;

    private static bool IsOfCampaign(LogEvent entry) => entry.Properties.ContainsKey("Campaign");

    private static string? Text(LogEvent entry, string property) =>
        (entry.Properties.GetValueOrDefault(property) as ScalarValue)?.Value as string;
}
