using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>A range in a worker's hands.</summary>
/// <param name="Lease">The loan's number.</param>
/// <param name="Range">The points.</param>
/// <param name="Worker">Who has them.</param>
/// <param name="Since">When they were lent.</param>
/// <param name="Needed">False once another worker has returned the same range.</param>
internal sealed record Loan(long Lease, IndexRange Range, string Worker, TimeSpan Since, bool Needed = true);

/// <summary>
/// Which points are still to be lent, and who has the others. A pure value: every change gives a new ledger.
/// </summary>
/// <param name="Free">The ranges that no one has, in order.</param>
/// <param name="Loans">The loans not yet returned, oldest first.</param>
/// <param name="NextLease">The number of the next loan.</param>
internal sealed record Ledger(ImmutableList<IndexRange> Free, ImmutableArray<Loan> Loans, long NextLease)
{
    public static Ledger Of(IEnumerable<IndexRange> missing, long firstLease = 0) =>
        new([.. missing], [], firstLease);

    public Loan? LoanOf(long lease) => Loans.FirstOrDefault(loan => loan.Lease == lease);

    /// <summary>
    /// Lends the first free points, <paramref name="size"/> at the most. The new loan is the last of
    /// <see cref="Loans"/>. Null if none are free.
    /// </summary>
    public Ledger? Lend(string worker, long size, TimeSpan now)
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
    /// Lends again the oldest range that only others have had, all of them for longer than <paramref name="patience"/>.
    /// Null if there is none.
    /// </summary>
    public Ledger? LendAgain(string worker, TimeSpan patience, TimeSpan now)
    {
        bool IsLate(Loan loan) => now - loan.Since > patience;
        bool IsLateElsewhere(Loan loan) => loan.Worker != worker && IsLate(loan);
        bool IsStuck(Loan loan) => loan.Needed && Loans.Where(twin => twin.Range == loan.Range).All(IsLateElsewhere);
        var late = Loans.TakeWhile(IsLate).FirstOrDefault(IsStuck);
        return late is null ? null : With(late.Range, worker, now);
    }

    /// <summary>
    /// Ends a loan. Its block is wanted only if it is the one that was lent, and the first of its range to come back.
    /// </summary>
    public Ledger Return(long lease, IndexRange range, out bool wanted)
    {
        var returned = LoanOf(lease) is { } loan && loan.Range == range ? loan : null;
        wanted = returned is { Needed: true };
        var others = returned is null ? Loans : Loans.Remove(returned);
        return this with { Loans = wanted ? ImmutableArray.CreateRange(others, Unneeded) : others };

        Loan Unneeded(Loan other) => other.Range == range ? other with { Needed = false } : other;
    }

    /// <summary>
    /// Gives up on some loans. Their ranges are <paramref name="freed"/>, unless they are done or someone else has them
    /// too.
    /// </summary>
    public Ledger Recall(Predicate<Loan> isLost, out IndexRange[] freed)
    {
        var kept = Loans.RemoveAll(isLost);
        bool IsStillLent(IndexRange range) => kept.Any(twin => twin.Needed && twin.Range == range);
        var lost = Loans.Where(loan => isLost(loan) && loan.Needed).Select(loan => loan.Range);
        freed = [.. lost.Where(range => !IsStillLent(range)).Distinct()];
        var free = freed.Length == 0 ? Free : [.. Free.Concat(freed).OrderBy(range => range.Start)];
        return this with { Loans = kept, Free = free };
    }

    private Ledger With(IndexRange range, string worker, TimeSpan now) =>
        this with { Loans = Loans.Add(new(NextLease, range, worker, now)), NextLease = NextLease + 1 };
}
