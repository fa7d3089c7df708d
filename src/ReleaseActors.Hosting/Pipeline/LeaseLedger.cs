using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>A range in a worker's hands.</summary>
/// <param name="Number">Unique within a run.</param>
/// <param name="Range">The points.</param>
/// <param name="Worker">Who has them.</param>
/// <param name="Since">When it was granted.</param>
/// <param name="Needed">False once another worker has returned the same range.</param>
internal sealed record Lease(long Number, IndexRange Range, string Worker, TimeSpan Since, bool Needed = true);

/// <summary>
/// Which points are still to be leased, and who has the others. A pure value: every change gives a new ledger.
/// </summary>
/// <param name="Free">The ranges that no one has, in order.</param>
/// <param name="Leases">The leases not yet returned, oldest first.</param>
/// <param name="NextNumber">The number of the next lease.</param>
internal sealed record LeaseLedger(ImmutableList<IndexRange> Free, ImmutableArray<Lease> Leases, long NextNumber)
{
    public static LeaseLedger Of(IEnumerable<IndexRange> missing, long firstNumber = 0) =>
        new([.. missing], [], firstNumber);

    public Lease? Find(long number) => Leases.FirstOrDefault(lease => lease.Number == number);

    /// <summary>
    /// Leases the first free points, <paramref name="size"/> at the most. The new lease is the last of
    /// <see cref="Leases"/>. Null if none are free.
    /// </summary>
    public LeaseLedger? Grant(string worker, long size, TimeSpan now)
    {
        if (Free.IsEmpty)
        {
            return null;
        }

        var first = Free[0];
        var cut = Math.Min(first.End, first.Start + size);
        var stillFree = cut == first.End ? Free.RemoveAt(0) : Free.SetItem(0, first with { Start = cut });
        return (this with { Free = stillFree }).With(first with { End = cut }, worker, now);
    }

    /// <summary>
    /// Speculative execution: leases again the oldest range that only others have had, all of them for longer than
    /// <paramref name="patience"/>. Null if there is none.
    /// </summary>
    public LeaseLedger? GrantAgain(string worker, TimeSpan patience, TimeSpan now)
    {
        bool IsLate(Lease lease) => now - lease.Since > patience;
        bool IsLateElsewhere(Lease lease) => lease.Worker != worker && IsLate(lease);
        bool IsStuck(Lease lease) => Leases.Where(twin => twin.Range == lease.Range).All(IsLateElsewhere);
        var late = Leases.TakeWhile(IsLate).FirstOrDefault(lease => lease.Needed && IsStuck(lease));
        return late is null ? null : With(late.Range, worker, now);
    }

    /// <summary>
    /// Ends a lease. Its block is wanted only if it is the one that was leased, and the first of its range to return.
    /// </summary>
    public LeaseLedger Return(long number, IndexRange range, out bool wanted)
    {
        var returned = Find(number) is { } lease && lease.Range == range ? lease : null;
        wanted = returned is { Needed: true };
        var others = returned is null ? Leases : Leases.Remove(returned);
        return this with { Leases = wanted ? ImmutableArray.CreateRange(others, Unneeded) : others };

        Lease Unneeded(Lease other) => other.Range == range ? other with { Needed = false } : other;
    }

    /// <summary>
    /// Gives up on some leases. Their ranges are <paramref name="freed"/>, unless they are done or someone else has
    /// them too.
    /// </summary>
    public LeaseLedger Revoke(Predicate<Lease> isLost, out IndexRange[] freed)
    {
        var kept = Leases.RemoveAll(isLost);
        bool IsStillLeased(IndexRange range) => kept.Any(twin => twin.Needed && twin.Range == range);
        var lost = Leases.Where(lease => isLost(lease) && lease.Needed).Select(lease => lease.Range);
        freed = [.. lost.Where(range => !IsStillLeased(range)).Distinct()];
        var free = freed.Length == 0 ? Free : [.. Free.Concat(freed).OrderBy(range => range.Start)];
        return this with { Leases = kept, Free = free };
    }

    private LeaseLedger With(IndexRange range, string worker, TimeSpan now) =>
        this with { Leases = Leases.Add(new(NextNumber, range, worker, now)), NextNumber = NextNumber + 1 };
}
