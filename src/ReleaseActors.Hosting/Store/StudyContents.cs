using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>
/// What a study's file holds, checked part against part. In formats 1 and 2, which have no checksums, this is the only
/// check that there is.
/// </summary>
internal sealed class StudyContents
{
    private readonly StudyFile file;
    private readonly StudySchema schema;

    public StudyContents(StudyFile file, StudySchema schema)
    {
        (this.file, this.schema) = (file, schema);
        (Definition, Progress, Summary) =
            file.AtOnce(() => (schema.ReadDefinition(), schema.ReadProgress(), schema.ReadSummary()));
        if (!schema.HasChecksums && !file.Reading("its summary", Agree))
        {
            throw file.Damaged("its plan, its summary and its count of points disagree");
        }
    }

    public StudyDefinition Definition { get; }

    public Progress Progress { get; }

    public StudySummary? Summary { get; }

    /// <summary>
    /// The blocks in order, each in the last one's arrays. Damage may show only at the end, so nothing made from them
    /// is to be trusted before then.
    /// </summary>
    public IEnumerable<Block> Blocks()
    {
        var (buffers, seen, next) = (new ColumnBuffers(), Tally.None, 0L);
        var summarised = Summary?.Points.Done ?? 0;
        var moments = Moments.Many(schema.HasChecksums ? 0 : Definition.Columns.Length);
        for (; schema.BlockFrom(next, buffers) is { } block; next = block.End)
        {
            if (block.Start > next && next < summarised)
            {
                throw file.Damaged($"its points from {next} are missing");
            }

            if (block.Columns.Length < Definition.Columns.Length)
            {
                throw file.Damaged($"its points from {block.Start} lack some results");
            }

            if (block.Start < summarised)
            {
                Fold(moments, block.Within(0, summarised));
            }

            seen = seen.With(block);
            yield return block;
        }

        // A live run may have added blocks meanwhile.
        if (next < summarised || !IsAtMost(Progress.Points, seen) || !IsAtMost(seen, schema.ReadProgress().Points))
        {
            throw file.Damaged($"it holds {seen.Done} points, which are not those that it has counted");
        }

        if (moments.Zip(Summary?.Outputs ?? []).FirstOrDefault(Differ).Second is { } output)
        {
            throw file.Damaged($"its values of {output.Name} are not those that its summary was made from");
        }
    }

    /// <summary>The block that holds a point which the summary covers, in arrays of its own.</summary>
    public Block BlockHolding(long index) =>
        schema.BlockFrom(schema.StartAtOrBefore(index), new()) is { } block && block.Start <= index && index < block.End
            ? block
            : throw file.Damaged($"its points from {index} are missing");

    /// <summary>Checks all of the file, with the parts that only writing would use.</summary>
    public void Verify(CancellationToken stop)
    {
        if (file.First("PRAGMA quick_check(1)", row => row.GetString(0)) != "ok")
        {
            throw file.Damaged("SQLite finds its pages unsound");
        }

        foreach (var _ in Blocks())
        {
            stop.ThrowIfCancellationRequested();
        }
    }

    private static bool IsAtMost(Tally one, Tally other) =>
        one.Ok <= other.Ok && one.Infeasible <= other.Infeasible && one.Error <= other.Error;

    private static void Fold(Moments[] moments, Block block)
    {
        foreach (var (sums, column) in moments.Zip(block.Columns))
        {
            if (column is [var only])
            {
                sums.Add(only, block.Count);
            }
            else
            {
                sums.Add(column);
            }
        }
    }

    /// <summary>The means may differ by as much as adding the values in another order could make them.</summary>
    private static bool Differ((Moments Read, OutputSummary Stored) result)
    {
        const double Rounding = 1e-15;
        var (read, stored) = result;
        var allowed = Rounding * ((read.Count * (read.Greatest - read.Least)) + Math.Abs(read.Mean));
        return read.Count != stored.Count
            || (read.Count > 0 && (read.Least, read.Greatest) != (stored.Min, stored.Max))
            || Math.Abs(read.Mean - stored.Mean) > allowed;
    }

    private bool Agree()
    {
        var design = Definition.Design();
        var (total, summarised) = (Progress.Total, Summary?.Points ?? Tally.None);
        var namesAgree = Summary is null
            || (Summary.Outputs.Select(output => output.Name).SequenceEqual(Definition.Columns)
                && Summary.Keys.SequenceEqual(design.Factors.Select(factor => factor.Key)));
        return namesAgree
            && IsAtMost(summarised, Progress.Points)
            && (total == design.Count || (Summary?.Converged == true && total < design.Count))
            && (!Progress.IsComplete || summarised.Done == total);
    }
}
