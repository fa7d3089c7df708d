using ReleaseModels.Solving;
using ReleaseModels.Studies;

namespace ReleaseModels.Tests.Studies;

public class BlockBuilderTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    [InlineData(256)]
    [InlineData(1024)]
    public void Rows_in_pieces_of_any_length_give_their_columns_also_in_arrays_that_were_used_before(int piece)
    {
        const int Count = 1024, Failed = 700;
        BlockBuilder.Recycle(new(0, new PointStatus[Count], [Column(_ => -1), Column(_ => -2)], []));
        var builder = new BlockBuilder(new(50, 50 + Count), width: 3);
        foreach (var rows in Enumerable.Range(0, Count).Chunk(piece))
        {
            builder.Add(
                [.. rows.Select(row => row == Failed ? PointStatus.Error : PointStatus.Ok)],
                [.. rows.SelectMany(row => new[] { 7, row, VariesLate(row) })],
                rows.Contains(Failed) ? [.. rows.Select(row => row == Failed ? "no" : null)] : []);
        }

        var block = builder.With([]);
        Assert.Equal([[7], Column(row => row), Column(VariesLate)], block.Columns);
        Assert.Equal((50, Failed), (block.Start, Array.IndexOf(block.Statuses, PointStatus.Error)));
        Assert.Equal([(Failed, "no")], block.Messages.Index().Where(each => each.Item is not null));

        static double VariesLate(int row) => row == Count - 1 ? double.NaN : 3;
        static double[] Column(Func<int, double> at) => [.. Enumerable.Range(0, Count).Select(at)];
    }
}
