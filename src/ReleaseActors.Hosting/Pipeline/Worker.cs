using Akka.Actor;
using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>A range has crashed every chain that it was given to.</summary>
internal sealed class RangeFailedException(string message, Exception cause) : Exception(message, cause);

/// <summary>
/// One node's share of a study: a chain of Fitter, Optimizer and RiskEstimator for each thread. It leases ranges, and
/// returns blocks.
/// </summary>
internal sealed class Worker(string name, Study study, int threads, IActorRef coordinator, long run = 0)
    : UntypedActor, IDisposable
{
    /// <summary>A range that crashes its chain this often will always do so.</summary>
    private const int MostAttempts = 3;

    private readonly CancellationTokenSource stop = new();
    private readonly List<Job> jobs = [];
    private readonly List<IActorRef> chains = [];

    public void Dispose() => stop.Dispose();

    protected override void PreStart()
    {
        var (self, token) = (Self, stop.Token);
        for (var chain = 0; chain < threads; chain++)
        {
            var risk = StartStage(() => new RiskEstimator(self, token), $"risk-estimator-{chain}");
            var optimizer = StartStage(() => new Optimizer(risk, token), $"optimizer-{chain}");
            chains.Add(StartStage(() => new Fitter(study, optimizer, token), $"fitter-{chain}"));
        }

        coordinator.Tell(new WorkWanted(run, name, threads, []));
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(
        failure => failure is ActorInitializationException ? Directive.Escalate : Directive.Restart,
        loggingEnabled: false);

    // A stage in the middle of a long range must let go before it can be stopped.
    protected override void PreRestart(Exception reason, object message)
    {
        stop.Cancel();
        base.PreRestart(reason, message);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case SolveRange order:
                var idlest = chains.MinBy(chain => jobs.Count(job => job.Chain.Equals(chain)))!;
                Begin(new Job(order, idlest, Attempt: 1));
                break;
            case RangeSolved solved:
                jobs.RemoveAll(job => job.Order.Lease == solved.Lease);
                coordinator.Tell(solved);
                break;
            case RangeDropped dropped when jobs.Find(job => job.Order.Lease == dropped.Lease) is { } job:
                Retry(job, dropped.Cause);
                break;
            case Tick:
                coordinator.Tell(new WorkWanted(run, name, threads, [.. jobs.Select(job => job.Order.Lease)]));
                break;
            case Interrupt:
                stop.Cancel();
                Context.Stop(Self);
                break;
        }
    }

    private static IActorRef StartStage<TStage>(Func<TStage> make, string name)
        where TStage : ActorBase => Context.ActorOf(ActorProps.Of(make).WithDispatcher(Node.Compute), name);

    private void Retry(Job job, Exception cause)
    {
        jobs.Remove(job);
        if (job.Attempt >= MostAttempts)
        {
            var first = job.Order.Range.Start;
            throw new RangeFailedException($"The points from {first} crashed {MostAttempts} times.", cause);
        }

        Begin(job with { Attempt = job.Attempt + 1 });
    }

    private void Begin(Job job)
    {
        jobs.Add(job);
        job.Chain.Tell(job.Order);
    }

    private sealed record Job(SolveRange Order, IActorRef Chain, int Attempt);
}
