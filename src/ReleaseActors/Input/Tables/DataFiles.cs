using ReleaseActors.Input.Text;
using ReleaseModels;

namespace ReleaseActors.Input.Tables;

/// <summary>The files of one history, held open so that they can be read again with other options.</summary>
internal sealed class DataFiles : IDisposable
{
    private readonly List<InputFile> sources = [];

    public bool CanReread => sources.TrueForAll(source => source.CanRewind);

    public static DataFiles Open(IEnumerable<string> paths, Func<Stream> openInput)
    {
        var all = paths.SelectMany(Matching).Distinct().ToList();
        if (all.Count > InputLimits.Files)
        {
            throw new BadInputException(
                all[0], $"it is one of more than the limit of {InputLimits.Files} files", "Join them into fewer.");
        }

        var files = new DataFiles();
        try
        {
            all.ForEach(path => files.sources.Add(InputFile.Open(path, InputLimits.FileBytes, openInput)));
            return files;
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The files that a name such as page-*.json stands for, since a plan and Windows have no shell to say.
    /// </summary>
    public static IEnumerable<string> Matching(string path)
    {
        var (folder, name) = (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path));
        var searched = folder.Length == 0 ? "." : folder;
        if (!name.AsSpan().ContainsAny('*', '?') || Path.Exists(path) || !Directory.Exists(searched))
        {
            return [path];
        }

        var found = Directory.EnumerateFiles(searched, name, new EnumerationOptions()).Select(Path.GetFileName);
        var inOrder = found.OrderBy(file => Words.NaturalKey(file!), StringComparer.Ordinal);
        return inOrder.Select(file => Path.Combine(folder, file!)).DefaultIfEmpty(path);
    }

    /// <summary>All the files as one table, from their start.</summary>
    public Table Table(ReadOptions options)
    {
        sources.ForEach(source => source.Rewind());
        var tables = sources.SelectMany(source => TableFile.Open(source, options)).DistinctBy(one => one.Name).ToList();
        var table = tables is [var only] ? only : JoinedTables.Of(tables, options);
        return table.Head.Count > 0 ? table : throw new BadInputException(
            table.Name, "it is empty", "Give a file with a row for each failure or interval.");
    }

    public void Dispose() => sources.ForEach(source => source.Dispose());
}
