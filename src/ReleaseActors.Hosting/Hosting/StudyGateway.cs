using Akka.Actor;

namespace ReleaseActors.Hosting;

/// <summary><see cref="ReleaseStudies"/> by messages. What that throws, the sender gets as a failure.</summary>
internal sealed class StudyGateway(ReleaseStudies studies) : UntypedActor
{
    /// <summary>Each actor that has asked to watch, with what ends its watches when it stops.</summary>
    private readonly Dictionary<IActorRef, CancellationTokenSource> watchers = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case StartStudy start:
                Answer(studies.StartAsync(start.Folder, start.Study));
                break;
            case ResumeStudy resume:
                Answer(studies.ResumeAsync(resume.Folder));
                break;
            case CancelStudy cancel:
                Answer(studies.CancelAsync(cancel.Folder));
                break;
            case ReadPoints read:
                Answer(studies.ReadAsync(read));
                break;
            case WatchStudy watch:
                _ = SendProgressAsync(watch.Folder, Sender, Self, UntilSenderStops());
                break;
            case Terminated stopped when watchers.Remove(stopped.ActorRef, out var watches):
                watches.Cancel();
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    protected override void PostStop() => watchers.Values.ToList().ForEach(watches => watches.Cancel());

    private void Answer<T>(Task<T> answer) => _ = answer.PipeTo(Sender, Self, failure: FailureOf);

    private static Status.Failure FailureOf(Exception failure) =>
        new(failure is AggregateException { InnerException: { } cause } ? cause : failure);

    private CancellationToken UntilSenderStops()
    {
        if (!watchers.TryGetValue(Sender, out var watches))
        {
            watchers[Context.Watch(Sender)] = watches = new();
        }

        return watches.Token;
    }

    private async Task SendProgressAsync(string folder, IActorRef watcher, IActorRef self, CancellationToken stop)
    {
        try
        {
            await foreach (var progress in studies.WatchAsync(folder, stop).ConfigureAwait(false))
            {
                watcher.Tell(progress, self);
            }
        }
        catch (Exception failure) when (!stop.IsCancellationRequested)
        {
            watcher.Tell(FailureOf(failure), self);
        }
    }
}
