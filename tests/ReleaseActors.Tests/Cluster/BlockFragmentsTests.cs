using Akka.Actor;
using ReleaseActors.Cluster;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Cluster;

public class BlockFragmentsTests
{
    private static readonly Address One = new("akka.tcp", "any", "one", 1), Other = One.WithHost("other");

    private static readonly RangeSolved Solved =
        new(7, PackedBlock.Of(Batch.Solve(StudyPlans.Define(StudyPlans.Sobol).Study, new(3, 400))), new(9));

    private readonly BlockFragments fragments = new();

    [Fact]
    public void A_block_that_fits_goes_whole() =>
        Assert.Same(Solved, Assert.Single(BlockFragments.Split(Solved, Solved.Block.Length)));

    [Fact]
    public void Fragments_of_two_nodes_are_joined_apart()
    {
        var joined = Split(Solved).SelectMany(part => new[] { fragments.Add(One, part), fragments.Add(Other, part) });
        var whole = joined.OfType<RangeSolved>().ToList();
        Assert.Equal([(Solved.Lease, Solved.Busy), (Solved.Lease, Solved.Busy)], whole.Select(r => (r.Lease, r.Busy)));
        Assert.All(whole, range => Assert.Equal(Solved.Block.Bytes, range.Block.Bytes));
    }

    [Fact]
    public void A_block_that_loses_any_fragment_is_dropped_and_the_next_arrives()
    {
        var (first, next) = (Split(Solved), Split(Solved with { Lease = 8 }));
        for (var lost = 0; lost < first.Count; lost++)
        {
            var sent = first.Where(part => part != first[lost]).Concat(next);
            Assert.Equal(8, Assert.Single(sent.Select(part => fragments.Add(One, part)).OfType<RangeSolved>()).Lease);
        }
    }

    private static List<BlockFragment> Split(RangeSolved solved) =>
        [.. BlockFragments.Split(solved, 1000).Cast<BlockFragment>()];
}
