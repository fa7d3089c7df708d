using Akka.Actor;

namespace ReleaseActors.Cluster;

/// <summary>Hands what comes up a <see cref="ResultLine"/> to the coordinating actor, as from its worker.</summary>
internal sealed class ResultDesk(ActorSystem system, IActorRef sensitivity, ClusterKey? key, long run)
{
    /// <summary>Ends when the line breaks, or at once for a caller that was not briefed for this run.</summary>
    public async Task TakeAsync(Stream caller, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(ResultLine.LongestSilence);
        await using var line = await ResultLine.AnswerAsync(caller, key, patience.Token);
        var (theirRun, path) = await line.ReadIntroductionAsync(patience.Token);
        var worker = ((ExtendedActorSystem)system).Provider.ResolveActorRef(path);
        while (theirRun == run && worker.Path.Address.HasGlobalScope)
        {
            patience.CancelAfter(ResultLine.LongestSilence);
            sensitivity.Tell(await line.ReadAsync(patience.Token), worker);
        }
    }
}
