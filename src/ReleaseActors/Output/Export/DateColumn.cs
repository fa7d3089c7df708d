using ReleaseModels.Data;
using ReleaseModels.Keys;
using ReleaseModels.Solving;
using ReleaseModels.Studies;

namespace ReleaseActors.Output.Export;

/// <summary>A time in a dated study's rows, as the day on which it falls.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="At">The day, given a block, its varied values and a row. Null where there is none.</param>
internal sealed record DateColumn(string Name, Func<Block, double[], int, DateOnly?> At)
{
    /// <summary>Those of the results that are times, then of the varied keys that the plan gives as dates.</summary>
    public static ImmutableArray<DateColumn> Of(StudyDefinition study) =>
        study.History?.Timeline is { } timeline ? [.. OfResults(study, timeline), .. OfKeys(study, timeline)] : [];

    private static IEnumerable<DateColumn> OfResults(StudyDefinition study, Timeline timeline) =>
        from column in study.Columns.Index()
        where Results.Named(column.Item).Unit == ResultUnit.Instant
        select new DateColumn(
            NameFor(column.Item), (block, _, row) => timeline.DateOf(block.ValueAt(row, column.Index)));

    private static IEnumerable<DateColumn> OfKeys(StudyDefinition study, Timeline timeline)
    {
        var keys = study.Section().Variations;
        bool IsDated(Variation key) =>
            key.FirstDate is not null || (!key.IsText && study.Settings.Find(key.Key)?.Value is Value.Date);
        return
            from key in keys.Index()
            where IsDated(key.Item)
            select new DateColumn(
                NameFor(key.Item.Key), (_, points, row) => timeline.DateOf(points[(row * keys.Length) + key.Index]));
    }

    private static string NameFor(string time) =>
        (time.EndsWith("_time", StringComparison.Ordinal) ? time[..^"_time".Length] : time) + "_date";
}
