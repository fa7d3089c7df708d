using System.Text;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens;
using AngleSharp.Text;
using ReleaseActors.Input.Text;
using ReleaseModels;

namespace ReleaseActors.Input.Tables;

/// <summary>
/// The table of a web page that holds the data. The page is only cut into tags and text, so nothing in it is run or
/// fetched, and no depth of nesting matters.
/// </summary>
internal sealed class HtmlTables
{
    /// <summary>
    /// A cell that is read for its meaning is shorter. One that lays the page out holds all the rest.
    /// </summary>
    private const int LongestCell = 2000;

    private readonly List<List<string[]>> tables = [];
    private readonly Stack<OpenTable> open = new();

    public static Table Open(InputFile source, Encoding encoding, ReadOptions options)
    {
        var bytes = source.Whole(InputLimits.WorkbookTextBytes);
        var page = new HtmlTables();
        page.Read(encoding.GetString(bytes));
        Table TableOf(List<string[]> rows) => new(source.Name, "row", rows.Select((cells, i) => Row.Of(i + 1, cells)));
        Promise PromiseOf(List<string[]> rows) => SheetPromise.Of("", TableOf(rows), options);

        // A page may repeat its header in a table for each release or status.
        var best = page.tables.Where(rows => rows.Count > 1).MaxBy(rows => (PromiseOf(rows), rows.Count));
        var alike = page.tables.Where(rows =>
            best is not null && rows is [var header, ..] && header.SequenceEqual(best[0]));
        return best is not null && PromiseOf(best) > Promise.Notes
            ? TableOf([best[0], .. alike.SelectMany(rows => rows.Skip(1))])
            : throw new BadInputException(
                source.Name, "this is a web page with no table of bugs, such as a page for signing in",
                    TableFile.Formats);
    }

    private void Read(string html)
    {
        var isCode = false;
        foreach (var token in new TextSource(html).Tokenize(options: null))
        {
            if (token is HtmlTagToken { Name: "script" or "style" })
            {
                isCode = token.Type == HtmlTokenType.StartTag;
            }
            else if (!isCode && token is HtmlTagToken tag)
            {
                Take(tag, tag.Type == HtmlTokenType.StartTag);
            }
            else if (!isCode && token.Type == HtmlTokenType.Character && open.TryPeek(out var table))
            {
                table.Add(token.Data);
            }
        }

        foreach (var table in open)
        {
            table.EndRow();
        }
    }

    private void Take(HtmlTagToken tag, bool starts)
    {
        if (tag.Name == "table" && starts)
        {
            open.Push(new());
            tables.Add(open.Peek().Rows);
        }

        if (!open.TryPeek(out var table))
        {
            return;
        }

        switch (tag.Name)
        {
            case "table" when !starts:
                open.Pop().EndRow();
                break;
            case "tr":
                table.EndRow();
                break;
            case "td" or "th":
                table.EndCell();
                table.Span = !starts
                    ? 0
                    : int.TryParse(tag.GetAttribute("colspan"), out var span) ? Math.Clamp(span, 1, 100) : 1;
                break;
            case "img":
                table.Icon = tag.GetAttribute("alt");
                break;
            case "br" or "p" or "div" or "li":
                table.Add(" ");
                break;
        }
    }

    private sealed class OpenTable
    {
        private readonly List<string> cells = [];
        private readonly StringBuilder text = new();

        public List<string[]> Rows { get; } = [];

        /// <summary>The columns of the cell that is open; 0 if none is.</summary>
        public int Span { get; set; }

        /// <summary>The name of the cell's picture, which stands in where it has no text.</summary>
        public string? Icon { get; set; }

        public void Add(string more) => text.Append(Span > 0 && text.Length < LongestCell ? more.Collapse() : "");

        public void EndCell()
        {
            var cell = text.ToString().CollapseAndStrip() is { Length: > 0 } words ? words : Icon ?? "";
            cells.AddRange(Enumerable.Range(0, Span).Select(column => column == 0 ? cell : ""));
            (Span, Icon, text.Length) = (0, null, 0);
        }

        public void EndRow()
        {
            EndCell();
            if (cells.Count > 0)
            {
                Rows.Add([.. cells]);
                cells.Clear();
            }
        }
    }
}
