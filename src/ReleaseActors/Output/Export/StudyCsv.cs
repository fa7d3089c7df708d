using System.Buffers;
using System.Globalization;
using System.Text;
using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Output.Export;

/// <summary>A study's rows as UTF-8 CSV. Numbers have every digit, and a missing one is an empty cell.</summary>
internal static class StudyCsv
{
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static async Task WriteAsync(
        StoredStudy study, IEnumerable<(Block Block, double[] Points)> blocks, Stream file)
    {
        var factors = study.Design.Factors;
        var varied = factors.Select(factor => factor.Key);
        var dates = DateColumn.Of(study.Definition);
        string[] header =
            ["index", .. varied, "status", .. study.Definition.Columns, "message", .. dates.Select(date => date.Name)];
        await file.WriteAsync(Encoding.UTF8.GetBytes(string.Join(',', header.Select(Cell)) + "\n"));
        var text = new ArrayBufferWriter<byte>();
        var cells = header.Select(_ => new NumberCell()).ToArray();
        foreach (var (block, points) in blocks)
        {
            text.ResetWrittenCount();
            for (var row = 0; row < block.Count; row++)
            {
                var index = block.Start + row;
                index.TryFormat(text.GetSpan(LongestNumber), out var written, provider: CultureInfo.InvariantCulture);
                text.Advance(written);
                for (var factor = 0; factor < factors.Length; factor++)
                {
                    var value = points[(row * factors.Length) + factor];
                    var isNumber = factors[factor].IsNumber;
                    text.Write(isNumber ? cells[factor].Of(value) : TextCell(factors[factor].Label(value)));
                }

                text.Write(","u8);
                Encoding.UTF8.GetBytes(block.Statuses[row].Name(), text);
                for (var column = 0; column < block.Columns.Length; column++)
                {
                    text.Write(cells[factors.Length + column].Of(block.ValueAt(row, column)));
                }

                text.Write(block.MessageAt(row) is { } message ? TextCell(message) : ","u8);
                foreach (var date in dates)
                {
                    Encoding.UTF8.GetBytes($",{date.At(block, points, row):O}", text);
                }

                text.Write("\n"u8);
            }

            await file.WriteAsync(text.WrittenMemory);
        }
    }

    /// <summary>
    /// Text that a spreadsheet would take for a formula gets an apostrophe first. Text with a separator, quote or
    /// line break is quoted.
    /// </summary>
    public static string Cell(string text)
    {
        var safe = text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? "'" + text : text;
        var needsQuotes = safe.AsSpan().ContainsAny(NeedQuotes);
        return needsQuotes ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }

    private static byte[] TextCell(string text) => Encoding.UTF8.GetBytes("," + Cell(text));

    /// <summary>
    /// A comma and a number. Finding the shortest digits is most of an export's work, and most designs repeat a value
    /// from row to row.
    /// </summary>
    private sealed class NumberCell
    {
        private readonly byte[] text = [(byte)',', .. new byte[LongestNumber]];
        private double last = double.NaN;
        private int digits;

        public ReadOnlySpan<byte> Of(double value)
        {
            if (!value.Equals(last))
            {
                // Adding 0 turns -0, which equals 0, into 0.
                (last, digits) = (value + 0.0, 0);
                if (double.IsFinite(last))
                {
                    last.TryFormat(text.AsSpan(1), out digits, provider: CultureInfo.InvariantCulture);
                }
            }

            return text.AsSpan(0, 1 + digits);
        }
    }
}
