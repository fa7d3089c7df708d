using Microsoft.Playwright;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Output.Report;

/// <summary>Every kind of report, on a phone and a desktop, in both themes.</summary>
public sealed class LegibilityTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    /// <summary>Lists the text that is cut, split or on other text, and the marks that fade into the page.</summary>
    private const string Faults = """
        () => {
          const faults = [], boxes = [], walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
          const light = colour => colour.match(/[\d.]+/g).slice(0, 3).map(part => (part / 255) ** 2.2)
            .reduce((sum, part, i) => sum + part * [0.2126, 0.7152, 0.0722][i], 0.05);
          const page = light(getComputedStyle(document.body).backgroundColor);
          const contrast = colour => Math.max(light(colour) / page, page / light(colour));
          while (walker.nextNode()) {
            const node = walker.currentNode, text = node.data.trim().slice(0, 30), holder = node.parentElement;
            if (!text || holder.closest('svg')) continue;
            const range = document.createRange(), frame = (holder.closest('.table') ?? document.documentElement);
            range.selectNodeContents(node);
            const edge = frame.getBoundingClientRect();
            for (const box of [...range.getClientRects()].filter(box => box.width > 1)) {
              if (box.left < edge.left - 1 || box.right > edge.right + 1) faults.push(`cut: ${text}`);
              boxes.push({ box, text, node });
            }
            for (const word of node.data.matchAll(/(?<!\S)[\w,]{2,12}(?!\S)/g)) {
              range.setStart(node, word.index);
              range.setEnd(node, word.index + word[0].length);
              if (range.getClientRects().length > 1) faults.push(`split: ${word[0]}`);
            }
            if (!holder.closest('.value')
                && contrast(getComputedStyle(holder).color) < 3) faults.push(`faint: ${text}`);
          }
          const shared = (a, b, from, to) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]);
          boxes.forEach((a, i) => boxes.slice(0, i)
            .filter(b => a.node !== b.node && shared(a.box, b.box, 'left', 'right') > 0.5)
            .filter(b => shared(a.box, b.box, 'top', 'bottom') > 0.3 * Math.min(a.box.height, b.box.height))
            .forEach(b => faults.push(`overlap: ${a.text} | ${b.text}`)));
          for (const mark of document.querySelectorAll('svg .line, svg .dots'))
            if (contrast(getComputedStyle(mark).stroke) < 1.8) faults.push(`faint: ${mark.getAttribute('class')}`);
          for (const name of document.querySelectorAll('.named span'))
            if (!name.checkVisibility()) faults.push(`hidden: ${name.textContent}`);
          if (page > 0.5 === matchMedia('(prefers-color-scheme: dark)').matches) faults.push('the wrong theme');
          return [...new Set(faults)];
        }
        """;

    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Scratch scratch = new();

    private string Report => scratch.PathOf("report.html");

    public void Dispose() => scratch.Dispose();

    [BrowserFact]
    public async Task Each_kind_of_fault_is_seen()
    {
        var page = await browser.NewPageAsync(width: 390);
        await page.SetContentAsync("""
            <body style="background:#fff"><b>one</b><b style="margin-left:-1em">two</b><p style="color:#eee">pale</p>
            <div class="table" style="width:2em;overflow:auto">188,812</div>
            <p style="width:2em;overflow-wrap:anywhere">complete</p></body>
            """);
        Assert.Equal(
            ["faint: pale", "cut: 188,812", "split: complete", "overlap: two | one"],
            await page.EvaluateAsync<string[]>(Faults));
    }

    [BrowserFact]
    public async Task Plans_are_legible()
    {
        var days = Enumerable.Range(0, 10).Select(day => $"{new DateOnly(2024, 2, 24).AddDays(day):O},{19 - 2 * day}");
        var dated = scratch.Write("days.csv", "date,count\n" + string.Join('\n', days));
        List<string> faults = [];
        foreach (var name in "release plan kim huang-change-point roy activities yang-budget lee".Split(' '))
        {
            faults.AddRange(await FaultsOfAsync("plan", Tool.Example($"{name}.toml")));
        }

        foreach (var model in new[] { "calibrated", "best" })
        {
            string[] changes = ["--set", $"data={{file='{dated}'}}", "--set", $"growth.model={model}"];
            faults.AddRange(await FaultsOfAsync(["plan", Tool.Example("release.toml"), .. changes]));
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [BrowserFact]
    public async Task A_check_is_legible_and_keeps_names_as_text()
    {
        var bugs = await File.ReadAllLinesAsync(Tool.Example("made-up-bugs.csv"));
        var (place, row) = (Array.IndexOf(bugs[1].Split(','), "Component"), bugs[^1].Split(','));
        row[place] = Markup;
        var file = scratch.Write("bugs.csv", string.Join('\n', [.. bugs[..^1], string.Join(',', row)]));
        string[] check = ["check", Tool.Example("go-no-go.toml"), "--set", $"data.file='{file}'", "--by", "Component"];
        var faults = await FaultsOfAsync(check);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.Contains("&lt;img src=x", await File.ReadAllTextAsync(Report));
        Assert.DoesNotContain("<img", await File.ReadAllTextAsync(Report));
    }

    [BrowserFact]
    public async Task Studies_and_their_campaign_are_legible()
    {
        string[] names = ["study-models", "study-sobol", "study-decide", "study-kim", "study-yang-alone"];
        var folder = scratch.PathOf("campaign");
        await Tool.RunAsync(["study", "run", .. names.Select(name => Tool.Example($"{name}.toml")), "--out", folder]);
        var dated = scratch.PathOf("dated");
        await Tool.RunAsync("study", "run", Tool.Example("campaign"), "--out", dated, "--set", "study.samples=256");
        List<string> faults = [];
        foreach (var study in names.Select(name => Path.Combine(folder, name)).Concat([folder, dated]))
        {
            faults.AddRange(await FaultsOfAsync("study", "report", study));
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private async Task<List<string>> FaultsOfAsync(params string[] command)
    {
        File.Delete(Report);
        var run = await Tool.RunAsync([.. command, "--report", Report]);
        Assert.True(File.Exists(Report), run.Error);
        var page = await browser.NewPageAsync();
        await page.GotoAsync(new Uri(Report).AbsoluteUri);
        List<string> faults = [];
        foreach (var width in new[] { 390, 1100 })
        {
            foreach (var theme in new[] { ColorScheme.Light, ColorScheme.Dark })
            {
                await page.SetViewportSizeAsync(width, 900);
                await page.EmulateMediaAsync(new() { ColorScheme = theme });
                var where = $"{string.Join(' ', command.Select(Path.GetFileName))} at {width}, {theme}";
                faults.AddRange((await page.EvaluateAsync<string[]>(Faults)).Select(fault => $"{where}: {fault}"));
            }
        }

        await page.CloseAsync();
        return faults;
    }
}
