using ReleaseActors.Input;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Solving;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Store;

public class BlockFormatTests
{
    private static readonly double[] Odd =
    [
        0.0, -0.0, double.NaN, -double.NaN, BitConverter.Int64BitsToDouble(-1), double.Epsilon, double.MaxValue,
        double.MinValue, double.PositiveInfinity, double.NegativeInfinity, -1,
    ];

    [Fact]
    public void Every_bit_of_any_block_comes_back_with_its_vector_twin_or_without()
    {
        var (random, buffers) = (new Random(1), new ColumnBuffers());
        for (var round = 0; round < 400; round++)
        {
            var block = AnyBlock(random);
            var packed = PackedBlock.Of(block);
            Assert.InRange(packed.Length, 1, BlockFormat.MostBytes(block));
            AssertSame(block, packed.Unpack(buffers));
        }
    }

    [Fact]
    public void Numbers_of_every_width_come_back_with_their_vector_twin_or_without()
    {
        var random = new Random(1);
        for (var width = 1; width <= BitPacking.Widest; width++)
        {
            long[] codes = [.. Enumerable.Range(0, 200 + width).Select(_ => random.NextInt64(1L << width))];
            var (bytes, read) = (new byte[BitPacking.BytesFor(codes.Length, width)], new long[codes.Length]);
            var least = random.NextInt64(long.MinValue, long.MaxValue);
            BitPacking.Pack(Array.ConvertAll(codes, code => code + least), least, width, bytes);
            BitPacking.Unpack(bytes, width, read);
            Assert.Equal(codes, read);
            BitPacking.Unpack(bytes, width, least, greatest: -7, read);
            Assert.Equal(codes.Select(code => code == (1L << width) - 1 ? -7 : least + code), read);
        }
    }

    [Fact]
    public void Whole_days_a_total_and_a_price_times_a_count_take_almost_no_room()
    {
        var plan = PlanFile.Load(Path.Combine(Tool.Root, "examples", "study-campaign.toml"), [], () => Stream.Null);
        var block = Batch.Solve(new StudyBinder(Solvers.Bind).Define(plan.Settings, null, []).Study, new(0, 4096));
        var packed = PackedBlock.Of(block);
        AssertSame(block, packed.Unpack());

        // Of twelve results that vary, those three take a byte each, and the others less than seven.
        Assert.Equal(12, block.Columns.Count(column => column.Length > 1));
        Assert.InRange(packed.Length / 4096.0, 1, 3 + (9 * 7));
    }

    [Fact]
    public void Damaged_bytes_are_refused_as_they_arrive_or_else_can_be_read()
    {
        var (random, refused) = (new Random(2), 0);
        for (var round = 0; round < 600; round++)
        {
            var block = AnyBlock(random);
            var bytes = PackedBlock.Of(block).Bytes.ToArray();

            // The first column's form follows the start and the statuses.
            var form = 12 + (block.Messages.Length > 0 ? block.Count : 0);
            var place = round % 2 == 0 ? Math.Min(bytes.Length - 1, form + random.Next(40)) : 0;
            bytes[place > 0 ? place : random.Next(bytes.Length)] = (byte)random.Next(256);
            var length = round % 3 == 0 ? random.Next(1, bytes.Length) : bytes.Length;
            PackedBlock? taken = null;
            var failure = Record.Exception(() => taken = PackedBlock.Read(bytes, length));
            Assert.True(failure is null or InvalidDataException or EndOfStreamException, $"{failure}");
            Assert.Equal(taken?.Range, taken?.Unpack().Range);
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 200, 599);
    }

    private static void AssertSame(Block block, Block read)
    {
        static long[][] Bits(Block block) =>
            [.. block.Columns.Select(column => Array.ConvertAll(column, BitConverter.DoubleToInt64Bits))];
        Assert.Equal(block.Range, read.Range);
        Assert.True(block.Statuses.SequenceEqual(read.Statuses) && block.Messages.SequenceEqual(read.Messages));
        Assert.Equal(block.Columns.Length, read.Columns.Length);
        Assert.All(Bits(block).Zip(Bits(read)), pair => Assert.True(pair.First.SequenceEqual(pair.Second)));
    }

    private static Block AnyBlock(Random random)
    {
        var count = random.Next(10) == 0 ? random.Next(1, Block.MostPoints + 1) : random.Next(240, 1100);
        var failing = random.GetItems([0, 0, 0.1, 0.99], 1)[0];
        PointStatus[] statuses = [.. Enumerable.Range(0, count).Select(
            _ => random.NextDouble() < failing ? (PointStatus)random.Next(1, 3) : PointStatus.Ok)];
        List<double[]> columns = [];
        for (var left = random.Next(1, 9); left > 0; left--)
        {
            columns.Insert(0, AnyColumn(random, statuses, columns));
        }

        string? MessageOf(PointStatus status) => status == PointStatus.Ok ? null : $"é {random.Next(3)}";
        return new(
            random.NextInt64(1L << 40), statuses, [.. columns], failing > 0 ? [.. statuses.Select(MessageOf)] : []);
    }

    private static double[] AnyColumn(Random random, PointStatus[] statuses, List<double[]> later)
    {
        var (kind, scale) = (random.Next(7), Math.Pow(10, random.Next(-300, 300)) * random.GetItems([1, 1, -1], 1)[0]);
        var (terms, levels, spread) = (later[..random.Next(later.Count + 1)], random.Next(1, 300), random.Next(-15, 3));
        var oddShare = random.GetItems([0, 0, 0.002], 1)[0];
        double SumAt(int row, IEnumerable<double[]> columns) => columns.Sum(column => column[row % column.Length]);
        double ValueAt(int row) => kind switch
        {
            1 => random.Next(levels) * scale,
            2 => SumAt(row, terms),
            3 => SumAt(row, terms.TakeLast(1)) * 0.1 * levels,
            4 => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)),
            _ => scale * (1 + (random.NextDouble() * Math.Pow(10, spread))),
        };
        return kind == 0 ? [scale] : [.. statuses.Select((status, row) => status != PointStatus.Ok ? double.NaN
            : random.NextDouble() < oddShare ? random.GetItems(Odd, 1)[0]
            : ValueAt(row))];
    }
}
