using System.Numerics;
using Akka.Actor;
using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>What the coordinator knows of a worker.</summary>
/// <param name="Name">Unique among the workers.</param>
/// <param name="Actor">Where its ranges go.</param>
/// <param name="Threads">How many chains it has.</param>
/// <param name="Size">How many points its next range should have.</param>
internal sealed record RegisteredWorker(string Name, IActorRef Actor, int Threads, long Size = 1)
{
    /// <summary>The most points in a remote worker's range, so that a coordinator has memory for many blocks.</summary>
    public const int MostSent = 8192;

    /// <summary>A column of this many stays off the large object heap, where each brings a collection nearer.</summary>
    private const int MostUnpooled = 8192;

    /// <summary>Long enough to dwarf a message and a commit, and short enough that a crash loses little.</summary>
    private static readonly TimeSpan LocalRange = TimeSpan.FromMilliseconds(50);

    /// <summary>A message to another machine costs more.</summary>
    private static readonly TimeSpan RemoteRange = TimeSpan.FromMilliseconds(250);

    /// <summary>A few quick points say little about the next, so ranges grow by no more than this factor.</summary>
    private const int FastestGrowth = 4;

    /// <summary>A range may be out for this many times its own work: behind another, at work, on the wire.</summary>
    private const int TurnsOut = 3;

    public bool IsRemote => Actor.Path.Address.HasGlobalScope;

    /// <summary>One range at work in each chain, and one waiting, so that no thread waits for a message.</summary>
    public int Capacity => 2 * Threads;

    /// <summary>The most points in a range. Each thread's blocks take memory, so many threads have shorter.</summary>
    private int MostPoints => IsRemote ? MostSent : Math.Max(MostUnpooled, Block.MostPoints / (1 + (Threads / 5)));

    /// <summary>The least time that a range has spent outside the chains: the link's own delay.</summary>
    private TimeSpan LeastTransit { get; init; } = TimeSpan.MaxValue;

    /// <summary>
    /// The same worker, with its ranges sized by how long this one took. Where the link is slower than the chains,
    /// blocks queue on it ahead of the heartbeats, so then the time that the range was out sets the size.
    /// </summary>
    public RegisteredWorker After(RangeSolved solved, TimeSpan leasedAt, TimeSpan now)
    {
        var leastTransit = Math.Clamp((now - leasedAt - solved.Busy).Ticks, 0, LeastTransit.Ticks);
        var queuedAndSolved = (now - leasedAt).Ticks - leastTransit;
        var took = Math.Max(solved.Busy.Ticks, IsRemote ? queuedAndSolved / TurnsOut : 0);
        var wanted = IsRemote ? RemoteRange : LocalRange;
        var fitting = solved.Block.Range.Count * (double)wanted.Ticks / Math.Max(1, took);
        var grown = FastestGrowth * Math.Max(Size, solved.Block.Range.Count);
        var size = (uint)Math.Clamp(fitting, 1, Math.Min(grown, MostPoints));

        // Longer columns come from a pool, which has only powers of two.
        size = size > MostUnpooled ? 1u << BitOperations.Log2(size) : size;
        return this with { Size = size, LeastTransit = new(leastTransit) };
    }
}
