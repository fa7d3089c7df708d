using ReleaseModels;
using ReleaseModels.Keys;
using ReleaseModels.Solving;

namespace ReleaseActors.Output.Report;

/// <summary>
/// The parts that every report is built from. A page has no script, and its policy lets it load nothing.
/// </summary>
internal static class Page
{
    /// <summary>A value of the plan is cut off at this length. A list may have a million items.</summary>
    private const int LongestValue = 200;

    /// <summary>
    /// The letters of a table that fit across a phone and a page, and those after which a word is broken.
    /// </summary>
    private const int PhoneLetters = 42, PageLetters = 105, LongestWord = 26;

    /// <summary>Warnings that make the answer void, then those that may make it wrong. Any other comes after.</summary>
    private static readonly string[] Gravity =
    [
        "placeholder", "partial-export", "no-costs", "negative-field-faults", "unit-changed", "open-bugs", "forced",
        "not-only-bugs", "several-releases", "only-open", "export-limit", "dropped-rows", "long-gap", "missing-rows",
        "early-start", "later-rows", "too-early", "no-growth", "few-failures", "weak", "unmatched-value", "stale-data",
    ];

    public static void Write(
        string path, string kind, string source, string headline, IEnumerable<Html> body, DateOnly? asOf = null)
    {
        var made = $"Made on {DateTime.Now:yyyy-MM-dd}{(asOf is null ? "" : $", as of {asOf:O}")}";
        var name = Path.GetFileName(source);
        var page = Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{kind}: {name}</title>
            <style>{Html.Embedded("Report.report.css")}</style>
            </head>
            <body>
            <header><p class="kind">{kind} <span>{name}</span> <small>{Unbroken(made)}</small></p>
            <h1>{Unbroken(headline)}</h1></header>
            <main>{body}</main>
            <footer>Made by ReleaseActors {typeof(Page).Assembly.GetName().Version?.ToString(3)}.</footer>
            </body>
            </html>
            """);
        OutputFile.WriteText(path, text => text.WriteLine(page));
    }

    public static Html Section(string title, params IEnumerable<Html> parts) =>
        Html.Of($"<section><h2>{title}</h2>{parts}</section>");

    /// <summary>Two charts side by side, or one above the other on a narrow screen.</summary>
    public static Html Pair(IEnumerable<Html> parts)
    {
        var halves = parts.Select(part => Html.Of($"<div>{part}</div>"));
        return Html.Of($"""<div class="pair">{halves}</div>""");
    }

    public static Html Titled(string title, Html part) =>
        Html.Of($"""<div class="titled"><h3>{title}</h3>{part}</div>""");

    public static Html Text(string text) => Html.Of($"<p>{Unbroken(text)}</p>");

    public static Html Note(string text) => Html.Of($"""<p class="note">{text}</p>""");

    public static Html List(IEnumerable<string> lines)
    {
        var items = lines.Select(line => Html.Of($"<li>{Unbroken(line)}</li>"));
        return Html.Of($"<ul>{items}</ul>");
    }

    /// <summary>The few figures that a reader came for.</summary>
    public static Html Cards(IEnumerable<(string Name, string Value, string Remark)> cards)
    {
        var shown = cards.Select(card =>
            Html.Of($"<div><dt>{card.Name}</dt><dd><b>{Unbroken(card.Value)}</b> {Unbroken(card.Remark)}</dd></div>"));
        return Html.Of($"""<dl class="cards">{shown}</dl>""");
    }

    /// <summary>
    /// A table whose first row is its head. <paramref name="alignment"/> has an <c>l</c> or an <c>r</c> for each
    /// column.
    /// </summary>
    public static Html Table(string alignment, IEnumerable<string[]> rows)
    {
        var all = rows.ToList();
        var head = Row("th", all[0]);
        var body = all.Skip(1).Select(row => Row("td", row));

        // A table that would be cut off is laid out as a block for each row.
        var size = alignment.Select((_, column) => all.Index().Max(row => Narrowest(row.Index, row.Item, column)) + 2)
            .Sum() switch
        {
            > PageLetters => "wider",
            > PhoneLetters => "wide",
            _ => "",
        };
        return Html.Of(
            $"""<div class="table {size}"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>""");

        int Narrowest(int row, string[] texts, int column) => texts.ElementAtOrDefault(column) is not { } text ? 0
            : row > 0 && alignment[column] == 'r' ? text.Length
            : Math.Min(LongestWord, Longest(text));

        static int Longest(string text) => text.Split(' ').Max(word => word.Length);

        Html Row(string tag, string[] texts)
        {
            var cells = alignment.Select((side, column) =>
            {
                var (name, text) = (all[0].ElementAtOrDefault(column), texts.ElementAtOrDefault(column) ?? "");
                var style = side == 'l' && Longest(text) > LongestWord ? "long" : $"{side}";
                return Html.Of($"""<{tag} class="{style}" data-head="{name}">{Unbroken(text)}</{tag}>""");
            });
            return Html.Of($"<tr>{cells}</tr>");
        }
    }

    /// <summary>The gravest warning, for the top of the page, and a pointer to the rest at its foot.</summary>
    public static Html Alert(IReadOnlyCollection<Warning> warnings)
    {
        var gravest = warnings.MinBy(one => (uint)Array.IndexOf(Gravity, one.Code));
        var count = warnings.Count == 2 ? "1 more warning" : $"{warnings.Count - 1} more warnings";
        var others = warnings.Count > 1 ? Html.Of($""" <a href="#warnings">{count}</a>""") : Html.None;
        return gravest is null ? Html.None : Html.Of($"""<p class="alert">{Unbroken(gravest.Message)}{others}</p>""");
    }

    public static Html Warnings(IReadOnlyCollection<Warning> warnings)
    {
        var alerts = warnings
            .Select(warning => Html.Of($"""<p class="alert"><b>{warning.Code}</b> {warning.Message}</p>"""))
            .DefaultIfEmpty(Text("None."));
        return Html.Of($"""<section id="warnings"><h2>Warnings</h2>{alerts}</section>""");
    }

    public static Html Assumptions(Settings settings, IEnumerable<string> premises)
    {
        // An empty [goal] says nothing, though other empty sections turn something on.
        var said = settings.All.Where(setting => setting.Key != "goal")
            .Where(setting => !CalibratedKeys.IsConstant(setting.Key) || IsWritten(setting));
        var keys = said.Select(setting => new[] { setting.Key, Shown(setting.Value) });
        return Section("Assumptions", List(premises), Table("ll", [["key of the plan", "value"], .. keys]));

        bool IsWritten(Setting setting) =>
            setting.Origin == "--set"
                || setting.Origin.StartsWith($"{settings.Source}, line", StringComparison.Ordinal);
    }

    /// <summary>Keeps a line from breaking inside a date.</summary>
    private static Html Unbroken(string text) => text.Split(' ')
        .Select(word => IsDate(word) ? Html.Of($"""<span class="date">{word}</span>""") : Html.Of($"{word}"))
        .Aggregate((before, word) => Html.Of($"{before} {word}"));

    private static bool IsDate(string word) => DateOnly.TryParseExact(word.Trim(',', '.', '(', ')'), "O", out _);

    private static string Shown(Value value)
    {
        var shown = value is Value.Text text ? text.Content : value.ToString();
        return shown.Length > LongestValue ? shown[..LongestValue] + "…" : shown;
    }
}
