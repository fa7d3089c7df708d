using System.Text;
using ExcelDataReader;
using ReleaseActors.Input.Cells;
using ReleaseModels;
using static ReleaseActors.Input.Tables.Workbook;

namespace ReleaseActors.Input.Tables;

/// <summary>The sheets of an Excel workbook.</summary>
internal static class ExcelSheets
{
    public static IEnumerable<Sheet> Of(Stream stream, string file)
    {
        // The reader holds nothing but the stream, which the source closes.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return Sheets(Guarded(file, () => ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true })), file);
    }

    /// <summary>Moves the reader to each sheet in turn.</summary>
    private static IEnumerable<Sheet> Sheets(IExcelDataReader book, string file)
    {
        Guarded(file, () =>
        {
            book.Reset();
            return true;
        });
        for (var more = book.ResultsCount > 0; more; more = Guarded(file, book.NextResult))
        {
            yield return new(book.Name ?? "", book.VisibleState == "visible", Rows(book, file));
        }
    }

    private static IEnumerable<Row> Rows(IExcelDataReader book, string file)
    {
        Func<bool> read = book.Read;
        Func<int, string> cell = index => TextOf(book, index);
        var merges = (book.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).ToLookup(at => at.FromRow + 1);
        var tall = new MergedCells();
        for (var line = 1; Guarded(file, read); line++)
        {
            foreach (var range in merges[line].Where(range => range.FromColumn < book.FieldCount))
            {
                tall.Add(range.FromColumn, range.ToRow + 1, cell(range.FromColumn));
            }

            yield return new Row(line, book.FieldCount, cell) { Merged = tall.On(line) };
        }
    }

    private static string TextOf(IExcelDataReader book, int index) => book.GetValue(index) switch
    {
        null => book.GetCellError(index) switch
        {
            null => "",
            CellError.NA => "#N/A",
            CellError.DIV0 => "#DIV/0!",
            CellError.NAME => "#NAME?",
            var error => $"#{error}!",
        },
        double number => NumberCell.Unambiguous(Figure.Exact(number)),
        DateTime moment => moment.ToString("s"),
        var other => other.ToString() ?? "",
    };
}
