using CsCheck;
using ReleaseActors.Pipeline;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Pipeline;

public class LeaseLedgerTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Fact]
    public void Whatever_is_leased_lost_or_returned_twice_each_missing_point_is_wanted_once() =>
        Gen.Select(Gen.Int[0, 3], Gen.Int[0, 2], Gen.Int[1, 9]).List[0, 120].Sample(
            steps =>
            {
                var (ledger, now) = (LeaseLedger.Of([new(0, 40), new(60, 100)]), TimeSpan.Zero);
                List<Lease> leased = [];
                List<long> points = [];
                void Return(Lease lease)
                {
                    ledger = ledger.Return(lease.Number, lease.Range, out var wanted);
                    var kept = wanted ? (int)lease.Range.Count : 0;
                    points.AddRange(Enumerable.Range(0, kept).Select(i => lease.Range.Start + i));
                }

                foreach (var (action, worker, number) in steps)
                {
                    ledger = action switch
                    {
                        0 => ledger.Grant($"{worker}", number, now += Second) ?? ledger,
                        1 => ledger.GrantAgain($"{worker}", Second, now += Second) ?? ledger,
                        2 when number < 3 => ledger.Revoke(lease => lease.Worker == $"{worker}", out _),
                        _ => ledger,
                    };
                    leased = [.. leased.UnionBy(ledger.Leases, lease => lease.Number)];
                    leased.TakeLast(action == 3 ? number : 0).Take(1).ToList().ForEach(Return);
                }

                ledger = ledger.Grant("last", 100, now) ?? ledger;
                for (; !ledger.Leases.IsEmpty; ledger = ledger.Grant("last", 100, now) ?? ledger)
                {
                    Return(ledger.Leases[0]);
                }

                var missing = Enumerable.Range(0, 40).Concat(Enumerable.Range(60, 40));
                Assert.Equal(missing.Select(i => (long)i), points.Order());
            },
            seed: "0000000000aa",
            iter: 300,
            threads: 1);

    [Fact]
    public void A_range_is_leased_again_only_when_late_and_never_to_its_own_worker()
    {
        var ledger = LeaseLedger.Of([new(0, 5)]).Grant("slow", 5, TimeSpan.Zero)!;
        Assert.Null(ledger.GrantAgain("quick", 2 * Second, Second));
        Assert.Null(ledger.GrantAgain("slow", 2 * Second, 3 * Second));
        var twice = ledger.GrantAgain("quick", 2 * Second, 3 * Second)!;
        Assert.Equal(new IndexRange(0, 5), twice.Leases[^1].Range);
        Assert.Null(twice.GrantAgain("third", 2 * Second, 4 * Second));
    }
}
