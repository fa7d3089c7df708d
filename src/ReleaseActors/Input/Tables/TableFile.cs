using System.Text;
using System.Text.RegularExpressions;
using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Text;
using ReleaseActors.Input.Trackers;

namespace ReleaseActors.Input.Tables;

/// <summary>Works out what kind of file it is from its content, never its name, and opens it as a table.</summary>
internal static partial class TableFile
{
    public const string Formats = "Save or export it as CSV, .xlsx or JSON.";

    /// <summary>The elements with which a web page, or a part of one, starts.</summary>
    private const string WebPage = "html head body meta table div style script title h1 h2 p";

    /// <summary>Characters in which to look for known words, when guessing a code page.</summary>
    private const int Sampled = 8192;

    /// <summary>The file's table; or, of a workbook, one for each sheet that is named.</summary>
    public static List<Table> Open(InputFile source, ReadOptions options)
    {
        var (sheets, sharesFile) = (options.Sheets, options.Sheets.Length > 1);
        if (source.Head.Span is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return EachSheet(() => Workbook.SheetsOf(source, sharesFile));
        }

        var bytes = source.Head.Span;
        var unicode = TextEncodings.UnicodeOf(bytes);
        var isMarked = unicode is not null && bytes.StartsWith(unicode.Preamble);
        var known = isMarked ? unicode : options.Encoding ?? unicode;
        var encoding = known ?? TextEncodings.LegacyOf(source.Head, KnownWords);
        var head = encoding.GetString(bytes).TrimStart('\uFEFF');
        TextEncodings.RequireText(source.Name, head, Formats);
        var root = RootElement().Match(head).Groups["name"].Value;
        if (root is "Workbook" or "document")
        {
            var text = encoding.GetString(source.Whole(InputLimits.WorkbookTextBytes)).TrimStart('\uFEFF').TrimStart();
            return EachSheet(() => XmlSheets.Of(() => SafeXml.Of(new StringReader(text), source.Name)));
        }

        if (!sheets.IsEmpty)
        {
            throw options.Refuse("sheet", $"{source.Name} is not a workbook", "Leave the sheet out.");
        }

        var guessed = unicode is null && options.Encoding is null ? encoding.WebName : null;
        return
        [
            WebPage.Has(root.ToLowerInvariant()) ? HtmlTables.Open(source, encoding, options)
            : root.Length > 0 ? Xml(source, encoding)
            : IsJson(head.AsSpan().TrimStart()) ? Json(source, encoding)
            : Delimited(source, encoding, head, guessed, options),
        ];

        List<Table> EachSheet(Func<IEnumerable<Sheet>> open) =>
            [.. sheets.DefaultIfEmpty().Select(name => Workbook.Open(open(), name, source.Name, options))];
    }

    private static Table Xml(InputFile source, Encoding encoding)
    {
        var (text, reply) = (TextOf(source, encoding), new JsonReply());

        // Jira's RSS may start with blank lines, which XML does not allow before its declaration.
        while (text.Peek() is >= 0 and not '<')
        {
            text.Read();
        }

        var rows = XmlRecords.Rows(SafeXml.Of(text, source.Name), source.Name, reply);
        return new(source.Name, "record", rows) { Reply = reply };
    }

    private static Table Json(InputFile source, Encoding encoding)
    {
        var records = new JsonRecords(FromStart, source.CanRewind, source.Name);
        return new Table(source.Name, "record", JsonRows.Of(records)) { Reply = records.Reply };

        Stream FromStart()
        {
            source.Rewind();
            return encoding is UTF8Encoding
                ? source
                : Encoding.CreateTranscodingStream(source, encoding, Encoding.UTF8, leaveOpen: true);
        }
    }

    private static StreamReader TextOf(InputFile source, Encoding encoding) =>
        new(source, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16, leaveOpen: true);

    private static Table Delimited(
        InputFile source, Encoding encoding, string head, string? guessed, ReadOptions options)
    {
        var wholeLines = source.HeadIsAll ? head : head[..(head.AsSpan().LastIndexOfAny('\n', '\r') + 1)];
        TextReader text = TextOf(source, encoding);
        if (ResavedText.SeparatorOf(wholeLines) is { } outer)
        {
            text = new ResavedText(text, outer, source.Name);
            wholeLines = ResavedText.HeadOf(wholeLines, outer);
        }

        var casreHeader = CasreText.HeaderOf(wholeLines);
        var separator = casreHeader is null ? SeparatorGuess.Of(wholeLines, options) : ' ';
        var rows = DelimitedText.Rows(text, separator, source.Name);
        return new Table(source.Name, "line", casreHeader is null ? rows : CasreText.Rows(rows, casreHeader))
        {
            Bytes = source.Size,
            Separator = separator,
            Guessed = guessed,
        };
    }

    /// <summary>The first element of markup. A header such as "&lt;week&gt;,&lt;bugs&gt;" has none.</summary>
    [GeneratedRegex(
        """
        \A \s* (?> ( <\?[^>]*> | <!--.*?--> | <![A-Za-z] [^>\[]* (\[.*?\])? \s*> ) \s* )*
        < (\w+:)? (?<name> [A-Za-z][\w.-]* ) (\s[^<>]*)? /?> (?> \s* ) [^,;\t\r\n<]* <
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline | RegexOptions.ExplicitCapture)]
    private static partial Regex RootElement();

    /// <summary>A title such as "[Draft] Week 12" starts with a bracket too.</summary>
    private static bool IsJson(ReadOnlySpan<char> text)
    {
        while (text.StartsWith("//") && text.IndexOfAny('\n', '\r') is > 0 and var lineEnd)
        {
            text = text[lineEnd..].TrimStart();
        }

        static bool StartsValue(char c) => char.IsAsciiDigit(c) || "{[]}\"'-/".Contains(c);
        return text is ['{' or '[', .. var rest] && (rest.IsWhiteSpace() || StartsValue(rest.TrimStart()[0]));
    }

    /// <summary>Counts the headers, types and months that come out right only in the right code page.</summary>
    private static int KnownWords(string text) => text[..Math.Min(text.Length, Sampled)]
        .Split([',', ';', '\t', '\r', '\n', '"', '/'])
        .Where(cell => !Ascii.IsValid(cell))
        .Select(cell => cell.Split('(')[0])
        .Where(name => name.Any(c => !char.IsAscii(c) && char.IsLetter(c)))
        .Select(Words.Key)
        .Count(IsKnownWord);

    private static bool IsKnownWord(string key)
    {
        var isHeader = HeaderNames.Recognise(key).Role != Role.Unknown || FieldNames.Of(key) != Field.Unknown;
        return isHeader || IssueTypes.IsBug(key) || IssueTypes.IsOtherWork(key) || MonthNames.Find(key) > 0;
    }
}
