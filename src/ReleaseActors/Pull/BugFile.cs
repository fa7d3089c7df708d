using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using ReleaseModels;

namespace ReleaseActors.Pull;

/// <summary>Writes a source's bugs as CSV, page by page, and fails unless they are all there.</summary>
internal static class BugFile
{
    /// <summary>A rough count may be off by this share before bugs are taken to be missing.</summary>
    private const double Roughness = 0.05;

    /// <summary>Pages in a row with nothing new, after which a tracker is taken to be going round.</summary>
    private const int MostIdlePages = 5;

    /// <summary>As many as the reader takes.</summary>
    private const int MostBugs = 5_000_000;

    private static readonly string[] Header =
        ["id", "type", "created", "resolved", "status", "resolution", "severity", "version", "component", "labels",
            "pulled"];

    /// <summary>Gives the number of bugs.</summary>
    /// <param name="file">Where they go.</param>
    /// <param name="source">The project.</param>
    /// <param name="client">The tracker.</param>
    /// <param name="today">The day to write as that of the pull.</param>
    /// <param name="progress">Hears how many have come, and of how many.</param>
    public static async Task<long> WriteAsync(
        Stream file, BugSource source, TrackerClient client, DateOnly today, Action<long, long?> progress)
    {
        // A label such as "=1+1" must stay text in a spreadsheet.
        var format = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            InjectionOptions = InjectionOptions.Escape,
        };
        await using var csv = new CsvWriter(new StreamWriter(file, leaveOpen: true), format);
        var (seen, bugs, idle, counted) = (new HashSet<string>(), 0L, 0, (BugPage?)null);
        Write(Header);
        try
        {
            await foreach (var page in source.Pages(client))
            {
                var fresh = page.Bugs.Where(bug => seen.Add(bug.Id)).ToList();
                (idle, counted) = (fresh.Count == 0 ? idle + 1 : 0, page.Total is null ? counted : page);
                if (idle > MostIdlePages || seen.Count > MostBugs)
                {
                    throw new InvalidDataException("its pages never end");
                }

                foreach (var bug in fresh.Where(bug => !bug.IsPullRequest))
                {
                    bugs++;
                    Write([bug.Id, bug.Type, Iso(bug.Created), Iso(bug.Resolved), bug.Status, bug.Resolution,
                        bug.Severity,
                        bug.Version, bug.Component, bug.Labels, $"{today:O}"]);
                }

                progress(seen.Count, counted?.Total);
            }
        }
        catch (Exception fault) when (fault is InvalidDataException or InvalidOperationException)
        {
            var why = source.Token.HiddenIn(fault.Message).TrimEnd('.');
            throw new IOException(
                $"{source.Api.Authority}: a reply cannot be used, since {why}. Check --tracker, and pull again.");
        }

        if (counted is { Total: { } total }
            && (counted.IsRough ? seen.Count < (1 - Roughness) * total - 1 : seen.Count != total))
        {
            throw new IOException(
                $"{source.Api.Authority}: it counts {total:N0} issues, but gave {seen.Count:N0}. "
                + "If they were changing, pull again.");
        }

        // An empty file would pass for a release with no bugs.
        return bugs > 0 ? bugs : throw new BadInputException(
            source.Api.Authority,
            $"it gave no bug for {source.What}",
            $"Check the address and --query, and that {source.Token.Variable} may read the project's issues.");

        void Write(string[] cells)
        {
            Array.ForEach(cells, cell => csv.WriteField(cell.ReplaceLineEndings(" ")));
            csv.NextRecord();
        }
    }

    private static string Iso(DateTimeOffset? time) =>
        time?.ToString(time.Value.Offset == TimeSpan.Zero ? "yyyy-MM-ddTHH:mm:ssZ" : "yyyy-MM-ddTHH:mm:sszzz") ?? "";
}
