using Akka.Actor;
using Akka.Cluster;
using ReleaseActors.Pipeline;

namespace ReleaseActors.Cluster;

/// <summary>What a <see cref="WorkerRegistry"/> needs.</summary>
/// <param name="Briefing">What workers are told first.</param>
/// <param name="Definition">The bytes that they then fetch.</param>
/// <param name="Log">Hears of those that are turned away.</param>
/// <param name="Clock">The time since the run began.</param>
internal sealed record RegistrySetup(Briefing Briefing, byte[] Definition, IClusterLog Log, Func<TimeSpan> Clock)
{
    /// <summary>Ends when the run has, and every worker has said goodbye or fallen silent.</summary>
    public TaskCompletionSource AllGone { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// The actor that workers first talk to. It briefs those of its own build, tells them when the run ends, and alone
/// decides which members are down.
/// </summary>
internal sealed class WorkerRegistry(RegistrySetup setup) : UntypedActor
{
    /// <summary>Workers of every version look for this name, if only to be turned away.</summary>
    public const string Name = "reception";

    private readonly Dictionary<IActorRef, TimeSpan> heard = [];
    private RunEnded? ended;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Hello hello when hello.Version != BuildIdentity.Current:
                TurnAway(hello);
                break;
            case Hello hello:
                heard[Sender] = setup.Clock();
                object answer = hello.Run == setup.Briefing.Run ? new StillHere() : setup.Briefing;
                Sender.Tell(ended ?? answer);
                break;
            case PieceWanted wanted when IsOnOffer(wanted):
                Sender.Tell(new Piece(wanted.Offset, setup.Definition.AsMemory(wanted.Offset, wanted.Length)));
                break;
            case Goodbye:
                heard.Remove(Sender);
                break;
            case RunEnded end:
                ended = end;
                heard.Keys.ToList().ForEach(worker => worker.Tell(end));
                break;
            case Tick:
                ForgetTheSilent();
                DownTheForgotten();
                break;
        }

        if (ended is not null && heard.Count == 0)
        {
            setup.AllGone.TrySetResult();
        }
    }

    private bool IsOnOffer(PieceWanted wanted) =>
        wanted is { Offset: >= 0, Length: > 0 }
        && wanted.Length <= setup.Definition.Length - wanted.Offset
        && wanted.Run == setup.Briefing.Run;

    private void TurnAway(Hello hello)
    {
        var why = $"the worker is version {hello.Version}, and the coordinator is version {BuildIdentity.Current}";
        setup.Log.WorkerRefused(hello.Worker, why);
        Sender.Tell(new TurnedAway(why));
    }

    private void ForgetTheSilent()
    {
        var silent = heard.Keys.Where(worker => setup.Clock() - heard[worker] > Sensitivity.LongestSilence);
        silent.ToList().ForEach(worker => heard.Remove(worker));
    }

    /// <summary>
    /// No split-brain resolver runs. The coordinator's side is always the one to keep, and a worker that it can still
    /// hear is never down.
    /// </summary>
    private void DownTheForgotten()
    {
        var cluster = Akka.Cluster.Cluster.Get(Context.System);
        var unreachable = cluster.State.Unreachable.Where(member => member.Status != MemberStatus.Down);
        var alive = heard.Keys.Select(worker => worker.Path.Address).Append(cluster.SelfAddress);
        foreach (var address in unreachable.Select(member => member.Address).Except(alive))
        {
            cluster.Down(address);
        }
    }
}
