using System.Globalization;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Text;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Data;
using ReleaseModels.Keys;

namespace ReleaseActors.Input;

/// <summary>A finished history, and where it came from.</summary>
/// <param name="File">Its file.</param>
/// <param name="Part">Its value in the column that split the file, if one did.</param>
/// <param name="History">The history as it was read.</param>
/// <param name="Release">What is scored.</param>
internal sealed record NamedRelease(string File, string? Part, History History, PastRelease Release)
{
    public string Name => Part is null ? File : $"{Part} in {Path.GetFileName(File)}";
}

/// <summary>Reads the histories of a backtest: files, a list of files, or the parts of an export.</summary>
/// <param name="options">How to read each file.</param>
/// <param name="by">The column that splits each file, if one does.</param>
/// <param name="openInput">Standard input.</param>
internal sealed class PastReleases(Settings options, string? by, Func<Stream> openInput)
{
    private const string ListCure = "Give it a header of file, family and end; the last two may be left out or empty.";

    /// <summary>Those of every reading so far, each with its history's name.</summary>
    public List<Warning> Warnings { get; } = [];

    public ImmutableArray<NamedRelease> Read(IEnumerable<string> files, string? list)
    {
        var named = files.Select(file => new Entry(file, null, options));
        List<Entry> entries = [.. named, .. list is null ? [] : ReadList(list)];
        return entries.Count > 0 ? [.. entries.DistinctBy(entry => entry.File).SelectMany(ReadEntry)]
            : throw new BadInputException("DATA", "there is no history to score", "Name the files, or give --list.");
    }

    private IEnumerable<NamedRelease> ReadEntry(Entry entry) => by is null
        ? [Named(entry, null, DataReader.Read(entry.File, entry.Options, openInput))]
        : DataReader.ReadEach(entry.File, entry.Options, by, openInput)
            .Select(part => Named(entry, part.Value, part.Reading));

    private NamedRelease Named(Entry entry, string? part, Reading reading)
    {
        var family = entry.Family ?? $"{entry.File}\n{part}";
        var release = new PastRelease(Observation.Of(reading.History, entry.Options), family);
        var named = new NamedRelease(entry.File, part, reading.History, release);
        Warnings.AddRange(reading.Warnings.Select(Placed));
        return named;

        Warning Placed(Warning warning) => warning.Message.StartsWith(named.Name, StringComparison.Ordinal)
            ? warning
            : warning with { Message = $"{named.Name}: {warning.Message}" };
    }

    private List<Entry> ReadList(string path)
    {
        using var source = InputFile.Open(path, InputLimits.PlanBytes, openInput);
        using var table = TableFile.Open(source, new ReadOptions(new Settings(path, [])))[0];
        var header = table.Head.Take(1).SelectMany(row => row.Cells).Select(cell => cell.ToLowerInvariant()).ToList();
        if (!header.Contains("file"))
        {
            throw new BadInputException(table.Name, "its first row has no column named file", ListCure);
        }

        return [.. table.From(1).Select(EntryOf)];

        Entry EntryOf(Row row)
        {
            var place = table.Place(row.Line);
            var file = Cell("file") ?? throw new BadInputException(place, "it names no file", ListCure);
            var own = Cell("end") is { } end ? options.With(new(Observation.End.Name, EndOf(end), place)) : options;
            return new(Path.Combine(Path.GetDirectoryName(path) ?? "", file), Cell("family"), own);

            string? Cell(string name) => header.IndexOf(name) is >= 0 and var at && row[at] != "" ? row[at] : null;
        }

        static Value EndOf(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var at) ? new Value.Number(at)
            : DateOnly.TryParseExact(text, "yyyy-M-d", out var day) ? new Value.Date(day)
            : new Value.Text(text);
    }

    private sealed record Entry(string File, string? Family, Settings Options);
}
