using System.Buffers.Binary;
using System.Diagnostics;
using Akka.Actor;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace Benchmarks;

/// <summary>
/// A worker with more threads than this machine has cores. It computes nothing: each thread waits as long as its range
/// would take, give or take a fifth, and then sends results that were solved beforehand.
/// </summary>
internal sealed class StandIn(
    string name, int threads, double secondsForPoint, Block solved, long run, IActorRef coordinator) : UntypedActor
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly TimeSpan[] busyUntil = new TimeSpan[threads];
    private readonly List<long> held = [];
    private readonly PackedBlock whole = PackedBlock.Of(solved);
    private readonly Random random = new(name.Sum(letter => letter));

    protected override void PreStart() => Self.Tell(new Tick());

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Tick:
                coordinator.Tell(new WorkWanted(run, name, threads, [.. held]));
                break;
            case SolveRange order:
                var pace = secondsForPoint * (0.8 + 0.4 * random.NextDouble());
                var busy = TimeSpan.FromSeconds(order.Range.Count * pace);
                var (thread, now) = (Array.IndexOf(busyUntil, busyUntil.Min()), clock.Elapsed);
                busyUntil[thread] = (busyUntil[thread] > now ? busyUntil[thread] : now) + busy;
                held.Add(order.Lease);
                _ = Task.Delay(busyUntil[thread] - now).PipeTo(Self, success: () => new Done(order, busy));
                break;
            case Done(var (lease, range), var took):
                held.Remove(lease);
                coordinator.Tell(new RangeSolved(lease, BlockFor(range), took));
                break;
        }
    }

    /// <summary>A whole block needs only another start, which is its first bytes.</summary>
    private PackedBlock BlockFor(IndexRange range)
    {
        if (range.Count < solved.Count)
        {
            return PackedBlock.Of((solved with { Start = range.Start }).Within(range.Start, range.End));
        }

        var bytes = whole.Bytes.ToArray();
        BinaryPrimitives.WriteInt64LittleEndian(bytes, range.Start);
        return PackedBlock.Read(bytes, bytes.Length);
    }

    private sealed record Done(SolveRange Order, TimeSpan Busy);
}
