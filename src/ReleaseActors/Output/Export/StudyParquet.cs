using Parquet;
using Parquet.Schema;
using ReleaseActors.Store;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Designs;

namespace ReleaseActors.Output.Export;

/// <summary>
/// A study's rows as Parquet, with null where a number is missing. Row groups have one size whatever the blocks
/// had, so the bytes depend on the rows alone.
/// </summary>
internal sealed class StudyParquet
{
    private const int GroupRows = 1 << 16;

    private readonly StoredStudy study;
    private readonly long[] indices = new long[GroupRows];
    private readonly string[] statuses = new string[GroupRows];
    private readonly string?[] messages = new string?[GroupRows];
    private readonly double[][] varied, results;
    private readonly double[] present = new double[GroupRows];
    private readonly int[] isPresent = new int[GroupRows];
    private readonly (DateColumn Column, DateOnly?[] Days)[] dates;
    private int count;

    private StudyParquet(StoredStudy study)
    {
        this.study = study;
        varied = [.. study.Design.Factors.Select(_ => new double[GroupRows])];
        results = [.. study.Definition.Columns.Select(_ => new double[GroupRows])];
        dates = [.. DateColumn.Of(study.Definition).Select(column => (column, new DateOnly?[GroupRows]))];
    }

    public static async Task WriteAsync(
        StoredStudy study, IEnumerable<(Block Block, double[] Points)> blocks, Stream file)
    {
        var group = new StudyParquet(study);
        DataField[] fields =
        [
            new DataField<long>("index"),
            .. study.Design.Factors.Select(FieldOf),
            new DataField<string>("status"),
            .. study.Definition.Columns.Select(name => new DataField<double?>(name)),
            new DataField<string>("message"),
            .. group.dates.Select(date => new DataField<DateOnly?>(date.Column.Name)),
        ];
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        foreach (var (block, points) in blocks)
        {
            for (var row = 0; row < block.Count; row++)
            {
                if (group.Add(block, points, row) == GroupRows)
                {
                    await group.FlushAsync(writer, new(fields));
                }
            }
        }

        if (group.count > 0)
        {
            await group.FlushAsync(writer, new(fields));
        }
    }

    private static DataField FieldOf(Factor factor) =>
        factor.IsNumber ? new DataField<double>(factor.Key) : new DataField<string>(factor.Key);

    private int Add(Block block, double[] points, int row)
    {
        indices[count] = block.Start + row;
        (statuses[count], messages[count]) = (block.Statuses[row].Name(), block.MessageAt(row));
        for (var factor = 0; factor < varied.Length; factor++)
        {
            varied[factor][count] = points[(row * varied.Length) + factor];
        }

        for (var column = 0; column < results.Length; column++)
        {
            results[column][count] = block.ValueAt(row, column);
        }

        foreach (var (column, days) in dates)
        {
            days[count] = column.At(block, points, row);
        }

        return ++count;
    }

    private async Task FlushAsync(ParquetWriter writer, Queue<DataField> fields)
    {
        using var group = writer.CreateRowGroup();
        await group.WriteAsync<long>(fields.Dequeue(), indices.AsMemory(0, count));
        foreach (var (factor, values) in study.Design.Factors.Zip(varied))
        {
            await (factor.IsNumber ? group.WriteAsync<double>(fields.Dequeue(), values.AsMemory(0, count))
                : group.WriteAsync(fields.Dequeue(), [.. values.Take(count).Select(factor.Label)]));
        }

        await group.WriteAsync(fields.Dequeue(), new ArraySegment<string>(statuses, 0, count));
        foreach (var values in results)
        {
            var (packed, flags) = (present.AsMemory(0, Pack(values)), isPresent.AsMemory(0, count));
            await group.WriteAllPartsAsync<double>(fields.Dequeue(), packed, flags, null, CancellationToken.None);
        }

        await group.WriteAsync(fields.Dequeue(), new ArraySegment<string?>(messages, 0, count));
        foreach (var (_, days) in dates)
        {
            await group.WriteAsync<DateOnly>(fields.Dequeue(), days.AsMemory(0, count));
        }

        count = 0;
    }

    /// <summary>Parquet keeps a column with gaps as the values that are there, and a flag for each row.</summary>
    private int Pack(double[] values)
    {
        var kept = 0;
        for (var row = 0; row < count; row++)
        {
            present[kept] = values[row];
            kept += isPresent[row] = double.IsFinite(values[row]) ? 1 : 0;
        }

        return kept;
    }
}
