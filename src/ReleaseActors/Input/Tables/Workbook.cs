using System.IO.Compression;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Text;
using ReleaseModels;

namespace ReleaseActors.Input.Tables;

/// <summary>The sheet of a workbook that holds the data.</summary>
internal static class Workbook
{
    /// <summary>
    /// Sheets pack about ten to one. A large part that packs this well is one endless cell, which would have to be held
    /// whole.
    /// </summary>
    private const int HighestPacking = 200;

    private const int LargePart = 32 * InputLimits.Megabyte;

    /// <summary>More sheets than this are seldom one log, and would be slow to try.</summary>
    private const int MostJoined = 8;

    /// <summary>The sheets of an archive or an Excel file. They may be gone through again and again.</summary>
    public static IEnumerable<Sheet> SheetsOf(InputFile source, bool sharesFile)
    {
        var (file, limit) = (source.Name, InputLimits.WorkbookTextBytes);
        var stream = sharesFile ? new MemoryStream(source.Whole(limit)) : source.Seekable(limit);
        if (source.Head.Span.StartsWith("PK"u8) && Guarded(file, () => OpenDocumentIn(stream, file)) is { } content)
        {
            return XmlSheets.Of(() => SafeXml.Of(Guarded(file, content.Open), file));
        }

        stream.Position = 0;
        return ExcelSheets.Of(stream, file);
    }

    /// <summary>The sheet that is wanted, or else the one that holds the data.</summary>
    public static Table Open(IEnumerable<Sheet> sheets, string? wanted, string file, ReadOptions options)
    {
        var chosen = wanted is null ? Best(sheets, file, options) : Named(wanted, sheets, file, options);
        var rows = sheets.Where(sheet => sheet.Name == chosen).Take(1).SelectMany(sheet => sheet.Rows);
        return new Table($"{file}, sheet {Phrase.Quote(chosen)}", "row", rows);
    }

    private static string Named(string wanted, IEnumerable<Sheet> sheets, string file, ReadOptions options)
    {
        var names = sheets.Select(sheet => sheet.Name).ToList();
        var (why, cure) = ($"{file} has no sheet {Phrase.Quote(wanted)}", $"Give one of: {Phrase.List(names)}.");
        return names.Find(name => name == wanted)
            ?? names.Find(name => Words.Fold(Words.Clean(name)) == Words.Fold(Words.Clean(wanted)))
            ?? (int.TryParse(wanted, out var number) ? names.ElementAtOrDefault(number - 1) : null)
            ?? throw options.Refuse("sheet", why, cure);
    }

    private static string Best(IEnumerable<Sheet> all, string file, ReadOptions options)
    {
        (string Name, DataOption Option, Promise Promise, bool IsVisible) Judge(Sheet sheet, int index)
        {
            using var table = new Table(file, "row", sheet.Rows);
            var option = new DataOption("sheet", ShellWord.CanName(sheet.Name) ? sheet.Name : $"{index + 1}");
            return (sheet.Name, option, SheetPromise.Of(sheet.Name, table, options), sheet.IsVisible);
        }

        var sheets = all.Select(Judge).Where(sheet => sheet.Promise != Promise.Empty).ToList();
        var best = sheets.FindAll(sheet =>
            (sheet.Promise, sheet.IsVisible) == sheets.Max(one => (one.Promise, one.IsVisible)));
        var each = best.Select(sheet => new Suggestion($"For {Phrase.Quote(sheet.Name)}", [sheet.Option]));
        var together = new Suggestion("If they are parts of one log", [.. best.Select(sheet => sheet.Option)]);
        var why = $"{best.Count} sheets have data: {Phrase.List(best.Select(sheet => sheet.Name))}";
        return best switch
        {
            [var only] => only.Name,
            [] => throw new BadInputException(file, "every sheet is empty", "Give a workbook with the failures in it."),
            _ => throw new UnsettledDataException(
                file, why, "", best.Count <= MostJoined ? [.. each.Take(3), together, .. each.Skip(3)] : each),
        };
    }

    /// <summary>Checks an archive's sizes, and gives its content if it is OpenDocument, or null if Excel's.</summary>
    private static ZipArchiveEntry? OpenDocumentIn(Stream stream, string file)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

        // The archive holds nothing but the stream, which the source closes.
        var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var content = archive.GetEntry("content.xml");
        if (content is null && !archive.Entries.Any(part => part.Name.StartsWith("workbook", AnyCase)))
        {
            const string Why = "this is an archive or a document, but not an Excel workbook";
            throw new BadInputException(file, Why, "Unpack it, or save it as .xlsx, .ods or CSV.");
        }

        bool IsTooLarge(ZipArchiveEntry part)
        {
            var isEndless = part.Length > LargePart && part.Length / HighestPacking > part.CompressedLength;
            var isHeldWhole = !part.FullName.Contains("worksheets", AnyCase) && part.Name.EndsWith(".xml", AnyCase);
            return isEndless || (isHeldWhole && content is null && part.Length > InputLimits.WorkbookTextBytes);
        }

        var unpacked = archive.Entries.Sum(part => (double)part.Length);
        if (archive.Entries.Any(IsTooLarge) || unpacked > InputLimits.UnpackedWorkbookBytes)
        {
            var limits = $"{InputLimits.UnpackedWorkbookBytes / InputLimits.Megabyte:N0} MB in all, "
                + $"{InputLimits.WorkbookTextBytes / InputLimits.Megabyte} MB of text, "
                + $"{HighestPacking} times its packed size";
            throw new BadInputException(file, $"it unpacks past the limit ({limits})", "Save the sheet as CSV.");
        }

        return content;
    }

    /// <summary>A damaged workbook can make the library throw almost anything.</summary>
    public static T Guarded<T>(string file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not BadInputException)
        {
            const string Cure = "Open it in a spreadsheet, and save it again as .xlsx or CSV with no password.";
            throw new BadInputException(file, "the workbook is damaged, or has a password", Cure);
        }
    }
}
