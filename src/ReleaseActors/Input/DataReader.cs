using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Histories;
using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Text;
using ReleaseActors.Input.Trackers;
using ReleaseModels;
using ReleaseModels.Keys;

namespace ReleaseActors.Input;

/// <summary>
/// The one reader of failure data: bytes to text, text to a table, columns to meaning, rows to failures.
/// </summary>
internal static class DataReader
{
    /// <summary>
    /// Reads a file, or standard input for "-", as the <c>data.*</c> keys say. <c>data.end</c> and <c>data.outliers</c>
    /// are left for the core.
    /// </summary>
    public static Reading Read(string path, Settings settings, Func<Stream> openInput) =>
        Read([path], settings, openInput);

    /// <summary>Reads several files as one history.</summary>
    public static Reading Read(
        IReadOnlyList<string> paths, Settings settings, Func<Stream> openInput, BugQuery? query = null)
    {
        try
        {
            return ReadOrAsk(paths, settings, openInput, query);
        }
        catch (UnsettledDataException question)
        {
            throw question.AsRefusal(IsPlan(settings));
        }
    }

    /// <summary>The same, for a caller that can put the question of an <see cref="UnsettledDataException"/>.</summary>
    public static Reading ReadOrAsk(
        IReadOnlyList<string> paths, Settings settings, Func<Stream> openInput, BugQuery? query = null)
    {
        var options = new ReadOptions(settings);
        using var files = DataFiles.Open(paths, openInput);
        var trials = new SuggestionTrials(settings, files.CanReread ? other => Read(files, new(other)) : null);
        try
        {
            return WithWarnings(trials.Check(Read(files, options, query)), settings);
        }
        catch (UnsettledDataException question)
        {
            throw trials.Check(question);
        }
    }

    /// <summary>
    /// A history for each value of a column, such as each release in an export, in the values' natural order. A value
    /// that the other options leave no row is passed over. The warnings suggest no options.
    /// </summary>
    public static List<(string Value, Reading Reading)> ReadEach(
        string path, Settings settings, string column, Func<Stream> openInput)
    {
        var options = new ReadOptions(settings);
        using var files = DataFiles.Open([path], openInput);
        if (!files.CanReread)
        {
            throw new BadInputException("--by", "the data is too long to take from a pipe", "Save it to a file.");
        }

        try
        {
            var each = ValuesOf(column, files, options).SelectMany(value => ReadPart(files, options, column, value));
            return each.ToList() is [_, ..] parts ? parts : throw new BadInputException(
                "--by", $"no row that is kept has a value in {Phrase.Quote(column)}", "Check it, and any filter.");
        }
        catch (UnsettledDataException question)
        {
            var trials = new SuggestionTrials(settings, other => FirstPart(files, new(other), column));
            throw trials.Check(question).AsRefusal(IsPlan(settings));
        }
    }

    private static bool IsPlan(Settings settings) => settings.Has("data.file");

    private static Reading WithWarnings(Reading reading, Settings settings) =>
        reading with { Warnings = [.. reading.Doubts.Select(doubt => doubt.AsWarning(IsPlan(settings)))] };

    private static Reading Read(DataFiles files, ReadOptions options, BugQuery? query = null)
    {
        using var table = files.Table(options);
        var header = HeaderRow.Find(table.Head, options);
        var notes = new ReadingNotes();
        var layout = new LayoutChooser(table, header, options, notes).Choose();
        var kept = KeptRows.Read(table, header, layout, options, notes, query);
        var dated = layout.Date is null ? null : new DatedHistory(kept);
        var (history, how) = dated?.Build() ?? new TimedHistory(kept).Build();

        var (read, left) = (kept.RowsRead, kept.RowsRead - notes.RowsLeftOut);
        var rows = Phrase.Count(read, table.IsJson ? "record" : "row");
        var encoding = table.Guessed is null ? "" : $" (taken to be in {table.Guessed})";
        var counted = $"Read {rows} of {table.Name}{encoding} and kept {(left == read ? "all" : $"{left:N0}")}";
        return new Reading(history, $"{counted}, as {how}.{notes.Omissions}", [])
        {
            RowsRead = read,
            RowsKept = left,
            Doubts = [.. notes.Doubts],
            Offers = [.. notes.Offers],
            Days = dated?.Days,
            Bugs = dated is null ? new TimedHistory(kept).Bugs() : dated.Bugs,
            Categories = kept.Categories,
        };
    }

    private static List<string> ValuesOf(string name, DataFiles files, ReadOptions options)
    {
        using var table = files.Table(options);
        var header = HeaderRow.Find(table.Head, options);
        var all = Column.AllOf(table, header);
        var columns = Column.Called(name, all) is [_, ..] found ? found : throw new BadInputException(
            "--by", $"there is no column {Phrase.Quote(name)}", Column.Choices(all));
        var category = new Category(columns);
        foreach (var row in table.From(header.Start))
        {
            category.Add(row);
        }

        return category.IsComplete
            ? [.. category.Values.Where(value => value.Length > 0).OrderBy(Words.NaturalKey, StringComparer.Ordinal)]
            : throw new BadInputException(
                "--by", $"{columns[0]} has more than {Category.MostValues} values", "Name a column of releases.");
    }

    private static IEnumerable<(string Value, Reading Reading)> ReadPart(
        DataFiles files, ReadOptions options, string column, string value)
    {
        try
        {
            var reading = Read(files, options.And(new Condition(column, value) { IsLiteral = true }));

            // That the export runs on after a finished release is to be expected.
            var doubts = reading.Doubts.Where(doubt => doubt.Code is not ("quiet-days" or "several-releases"));
            var warnings = doubts.Select(doubt => new Warning(doubt.Code, doubt.Text));
            return [(value, reading with { Warnings = [.. warnings], Doubts = [] })];
        }
        catch (UnsettledDataException refusal) when (refusal.LeavesNoRow)
        {
            return [];
        }
    }

    private static Reading FirstPart(DataFiles files, ReadOptions options, string column)
    {
        var parts = ValuesOf(column, files, options).SelectMany(value => ReadPart(files, options, column, value));
        return parts.FirstOrDefault().Reading ?? Read(files, options);
    }
}
