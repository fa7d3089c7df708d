using Akka.Actor;
using Akka.Event;

namespace ReleaseActors.Pipeline;

/// <summary>
/// Passes on Akka's own events. Akka.Logger.Serilog would do so only through the process-wide logger, and would load
/// Serilog for a single plan too.
/// </summary>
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
