using Akka.Event;

namespace ReleaseActors.Pipeline;

/// <summary>
/// Takes the place of the logger that Akka uses as it starts and stops, which writes to standard output.
/// <c>config/akka.hocon</c> names it.
/// </summary>
internal sealed class SilentLogger : MinimalLogger
{
    protected override void Log(object message)
    {
    }
}
