using Akka.Actor;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels.Solving;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Pipeline;

/// <summary>A remote worker of 32 threads, whose blocks come back one after another over a link.</summary>
public class RegisteredWorkerTests
{
    private const double SecondsAPoint = 2e-6, BytesAPoint = 100;

    [Theory]
    [InlineData(2e6)]
    [InlineData(1e5)]
    public void Blocks_never_queue_on_a_slow_link_for_as_long_as_a_worker_may_be_silent(double bytesASecond) =>
        Assert.InRange(Simulate(bytesASecond, delay: 0.05).LongestOut, 0.25, Sensitivity.LongestDelivery.TotalSeconds);

    [Fact]
    public void A_fast_link_keeps_the_largest_ranges_however_far_it_goes() =>
        Assert.Equal(RegisteredWorker.MostSent, Simulate(bytesASecond: 1e9, delay: 1.5).Size);

    [Theory]
    [InlineData(10, 5000)]
    [InlineData(2, 16_384)]
    [InlineData(0.1, Block.MostPoints)]
    public void A_local_range_takes_a_twentieth_of_a_second_and_a_long_one_has_a_length_that_is_pooled(
        double microsecondsAPoint, long size) => Assert.Equal(size, NextLocalSize(threads: 2, microsecondsAPoint));

    [Theory]
    [InlineData(4, 32_768)]
    [InlineData(6, 16_384)]
    [InlineData(64, 8192)]
    public void Many_local_threads_get_shorter_ranges(int threads, long size) =>
        Assert.Equal(size, NextLocalSize(threads, microsecondsAPoint: 1));

    private static long NextLocalSize(int threads, double microsecondsAPoint)
    {
        const int Last = 10_000;
        var busy = TimeSpan.FromMicroseconds(Last * microsecondsAPoint);
        var solved = new RangeSolved(0, PackedBlock.Of(new(0, new PointStatus[Last], [], [])), busy);
        var worker = new RegisteredWorker("local", ActorRefs.Nobody, threads);
        return worker.After(solved, TimeSpan.Zero, busy).Size;
    }

    private static (double LongestOut, long Size) Simulate(double bytesASecond, double delay)
    {
        var worker = new RegisteredWorker("far", new FarActor(), Threads: 32);
        var leases = new Queue<(double Since, long Size)>(Enumerable.Repeat((0.0, 1L), worker.Capacity));
        var (linkFreeAt, longestOut) = (0.0, 0.0);
        for (var range = 0; range < 3000; range++)
        {
            var (since, size) = leases.Dequeue();
            var busy = size * SecondsAPoint;
            linkFreeAt = Math.Max(linkFreeAt, since + busy) + (size * BytesAPoint / bytesASecond);
            var now = linkFreeAt + delay;
            var block = PackedBlock.Of(new(0, new PointStatus[size], [], []));
            var solved = new RangeSolved(range, block, TimeSpan.FromSeconds(busy));
            worker = worker.After(solved, TimeSpan.FromSeconds(since), TimeSpan.FromSeconds(now));
            leases.Enqueue((now, worker.Size));
            longestOut = Math.Max(longestOut, now - since);
        }

        return (longestOut, worker.Size);
    }

    private sealed class FarActor : MinimalActorRef
    {
        public override ActorPath Path { get; } = ActorPath.Parse("akka.tcp://release-actors@far:4053/user/worker");

        public override IActorRefProvider Provider => throw new NotSupportedException();
    }
}
