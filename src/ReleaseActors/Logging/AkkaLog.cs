using Akka.Actor;
using Akka.Event;

namespace ReleaseActors.Logging;

/// <summary>Passes on Akka's own events. Akka.Logger.Serilog would do so only through the process-wide logger, and would load Serilog for a single plan too.</summary>
internal sealed class AkkaLog(Action<LogEvent> write) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is LogEvent entry)
        {
            write(entry);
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
