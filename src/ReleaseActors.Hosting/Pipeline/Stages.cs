using System.Diagnostics;
using Akka.Actor;
using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>One link of a chain. If it crashes, it tells its worker which range went with it.</summary>
internal abstract class Stage<TOrder>(IActorRef next) : UntypedActor
{
    protected abstract object Work(TOrder order);

    protected override void OnReceive(object message)
    {
        try
        {
            var began = Stopwatch.GetTimestamp();
            next.Tell(Work((TOrder)message) switch
            {
                RangeAdvanced range => range with { Busy = range.Busy + Stopwatch.GetElapsedTime(began) },
                RangeSolved range => range with { Busy = range.Busy + Stopwatch.GetElapsedTime(began) },
                var other => other,
            });
        }
        catch (OperationCanceledException)
        {
            // The worker has stopped, and no one waits for this range.
        }
    }

    protected override void PreRestart(Exception reason, object message)
    {
        var lease = message is SolveRange order ? order.Lease : ((RangeAdvanced)message).Lease;
        Context.Parent.Tell(new RangeDropped(lease, reason));
    }
}

internal sealed class Fitter(Study study, IActorRef next, CancellationToken stop) : Stage<SolveRange>(next)
{
    protected override object Work(SolveRange order) =>
        new RangeAdvanced(order.Lease, Batch.Fit(study, order.Range, stop), TimeSpan.Zero);
}

internal sealed class Optimizer(IActorRef next, CancellationToken stop) : Stage<RangeAdvanced>(next)
{
    protected override object Work(RangeAdvanced order) => order with { Batch = order.Batch.Optimize(stop) };
}

internal sealed class RiskEstimator(IActorRef next, CancellationToken stop) : Stage<RangeAdvanced>(next)
{
    protected override object Work(RangeAdvanced order)
    {
        // Only the packed bytes leave this actor, so the columns are used again: new ones cost a sixth more time.
        var block = order.Batch.AssessRisk(stop);
        var packed = PackedBlock.Of(block);
        BlockBuilder.Recycle(block);
        return new RangeSolved(order.Lease, packed, order.Busy);
    }
}
