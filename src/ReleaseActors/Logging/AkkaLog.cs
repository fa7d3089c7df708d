using Akka.Actor;
using Akka.Event;
using Serilog.Events;

namespace ReleaseActors.Logging;

/// <summary>Passes Akka's own events to Serilog. Akka.Logger.Serilog would do so only through the process-wide logger, and would load Serilog at every start.</summary>
internal sealed class AkkaLog(Func<Serilog.ILogger> open) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is Akka.Event.LogEvent entry)
        {
            var level = entry.LogLevel() switch
            {
                LogLevel.ErrorLevel => LogEventLevel.Error,
                LogLevel.WarningLevel => LogEventLevel.Warning,
                LogLevel.InfoLevel => LogEventLevel.Information,
                _ => LogEventLevel.Debug,
            };
            open().ForContext("Event", "akka").ForContext("Source", entry.LogSource).Write(level, entry.Cause, "Akka: {Text:l}", entry.Message?.ToString());
        }
    }
}

/// <summary>Takes the place of the logger that Akka uses as it starts and stops, which writes to standard output. <c>config/akka.hocon</c> names it.</summary>
internal sealed class SilentLogger : MinimalLogger
{
    protected override void Log(object message)
    {
    }
}
