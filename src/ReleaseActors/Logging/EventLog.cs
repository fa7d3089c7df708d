using ReleaseActors.Cli;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace ReleaseActors.Logging;

internal static class EventLog
{
    public static ILogger ToTerminal(Terminal terminal) => new LoggerConfiguration().WriteTo.Sink(new TerminalSink(terminal)).CreateLogger();

    private sealed class TerminalSink(Terminal terminal) : ILogEventSink
    {
        public void Emit(LogEvent logEvent) => terminal.Error.WriteLine(Terminal.Plain(logEvent.RenderMessage()));
    }
}
