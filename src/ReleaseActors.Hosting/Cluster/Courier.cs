using System.Threading.Channels;
using Akka.Actor;

namespace ReleaseActors.Cluster;

/// <summary>The worker's <see cref="ResultLine"/> could not be made, or has broken.</summary>
internal sealed record LineBroken(string Why);

/// <summary>
/// Stands in for the coordinator on a worker's node: what the worker tells it goes down a <see cref="ResultLine"/>.
/// Its parent hears if that breaks.
/// </summary>
internal sealed class Courier(NodeAddress coordinator, ClusterKey? key, long run) : UntypedActor, IDisposable
{
    /// <summary>It stays short, since a worker holds only two ranges for each thread.</summary>
    private readonly Channel<object> outbox = Channel.CreateUnbounded<object>(new() { SingleReader = true });

    private readonly CancellationTokenSource stopped = new();
    private bool hasCalled;

    public void Dispose()
    {
        stopped.Cancel();
        stopped.Dispose();
    }

    protected override void OnReceive(object message)
    {
        outbox.Writer.TryWrite(message);
        if (!hasCalled)
        {
            hasCalled = true;
            var here = ((ExtendedActorSystem)Context.System).Provider.DefaultAddress;
            _ = CarryAsync(Sender.Path.ToSerializationFormatWithAddress(here), stopped.Token).PipeTo(
                Context.Parent, failure: cause => new LineBroken(cause.GetBaseException().Message.TrimEnd('.')));
        }
    }

    private static async Task ListenAsync(ResultLine line, CancellationToken stop)
    {
        while (true)
        {
            await line.ReadEchoAsync(stop).WaitAsync(ResultLine.LongestSilence, stop);
        }
    }

    private async Task CarryAsync(string workerPath, CancellationToken stop)
    {
        await using var line = await ResultLine.CallAsync(coordinator, key, stop)
            .WaitAsync(ResultLine.LongestSilence, stop);
        await line.IntroduceAsync(run, workerPath, stop);
        await await Task.WhenAny(SendAsync(line, stop), ListenAsync(line, stop));
    }

    private async Task SendAsync(ResultLine line, CancellationToken stop)
    {
        await foreach (var message in outbox.Reader.ReadAllAsync(stop))
        {
            await line.WriteAsync(message, stop);
        }
    }
}
