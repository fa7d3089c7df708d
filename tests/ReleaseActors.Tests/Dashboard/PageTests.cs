using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ReleaseActors.Dashboard;
using ReleaseActors.Pipeline;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Dashboard;

[Collection("real processes")]
public sealed partial class PageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)></script><b>";

    /// <summary>Only a test that fails waits this long.</summary>
    private const float PatienceInMilliseconds = 120_000;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [BrowserFact]
    public async Task The_page_follows_a_run_through_a_crash_and_the_next_to_its_end()
    {
        using var first = Start(StudyPlans.Endless, "127.0.0.1:0", "--threads", "0", "--listen", "127.0.0.1:0");
        var url = await UrlAsync(first);
        var page = await OpenAsync(url.AbsoluteUri);
        await ShowsAsync(page, "#state", "Waiting for workers");
        await ShowsAsync(page, "#points", "0 of 400,000,000 points");

        var coordinator = (await first.EventAsync("listening")).GetProperty("Address").GetString()!;
        using var worker = new NodeProcess("worker", "--join", coordinator, "--threads", "1");
        var firstBin = page.Locator("#time .bins span").First;
        await Assertions.Expect(firstBin).ToBeAttachedAsync(new() { Timeout = PatienceInMilliseconds });
        first.Kill();
        worker.Kill();
        await ShowsAsync(page, "#state", "Disconnected");
        Assert.Equal(1, await page.Locator("#workers li").CountAsync());
        Assert.Contains("joined", await page.InnerTextAsync("#events"));

        // With no point and no worker yet, the next run cannot end before the page has found it.
        Directory.Delete(scratch.PathOf("study"), recursive: true);
        using var second =
            Start(StudyPlans.Ending, url.Authority, "--threads", "0", "--listen", "127.0.0.1:0", "--json");
        await ShowsAsync(page, "#state", "Waiting for workers");
        coordinator = (await second.EventAsync("listening")).GetProperty("Address").GetString()!;
        using var finisher = new NodeProcess("worker", "--join", coordinator, "--threads", "1");
        var run = await second.ExitAsync();
        await ShowsAsync(page, "#state", "Complete");
        await ShowsAsync(page, "#points", "2,048 of 2,048 points");
        var index = run.Number("outputs", "release_time", "sobol", "growth.b", "total");
        await ShowsAsync(page, "#time .bars li:first-child .figure", $"{index:0.000}");
        var events = await File.ReadAllTextAsync(scratch.PathOf("events.jsonl"));
        Assert.DoesNotContain(url.Query["?token=".Length..], events + await page.InnerTextAsync("body"));
        await page.CloseAsync();
    }

    [BrowserFact]
    public async Task The_page_of_a_campaign_has_its_studies_side_by_side_above_the_one_that_is_running()
    {
        scratch.Write("a.toml", StudyPlans.Sobol.Replace("rate = 700", "rate = 900"));
        scratch.Write("b.toml", StudyPlans.Endless);
        scratch.Write("c.toml", StudyPlans.Sobol);
        using var run = new NodeProcess(
            "study", "run", scratch.Folder, "--out", scratch.PathOf("out"),
                "--threads", "1", "--dashboard", "127.0.0.1:0");
        var page = await OpenAsync((await UrlAsync(run)).AbsoluteUri);
        await ShowsAsync(page, "#name", "out / b");
        await ShowsAsync(page, "#studies .current td:nth-child(2)", "running, 0%");
        var states = await page.Locator("#studies td:nth-child(2)").AllInnerTextsAsync();
        Assert.Equal(["complete", "running, 0%", "pending"], states);
        Assert.Contains("cost.testing.rate = 900", await page.InnerTextAsync("#studies tr:first-child"));
        Assert.StartsWith("1 of 3 studies complete", await page.InnerTextAsync("#campaign-extent"));
        await page.CloseAsync();
    }

    [BrowserFact]
    public async Task Markup_in_names_stays_text_and_nothing_else_is_fetched()
    {
        await using var live = await ShowAsync(() => SolvedStudy.Sobol.Crowded(2, Markup));
        var page = await browser.NewPageAsync();
        List<string> requests = [], complaints = [];
        page.Request += (_, request) => requests.Add(request.Url);
        page.Console += (_, message) => complaints.Add(message.Text);
        page.PageError += (_, error) => complaints.Add(error);
        await page.GotoAsync(live.Urls[0]);
        await ShowsAsync(page, "#name", Markup);
        string[] places = ["#workers .label", "#events span", "#warnings li", "#time .label", "#cost .label"];
        foreach (var place in places)
        {
            var texts = await page.Locator(place).AllTextContentsAsync();
            Assert.Equal([Markup + "1000", Markup + "1001"], texts.Order());
        }

        Assert.Equal(0, await page.Locator("img").CountAsync());
        Assert.Equal([live.Urls[0], live.Urls[0] + "frames"], requests.Distinct());
        Assert.Empty(complaints);
        await page.CloseAsync();
    }

    [BrowserFact]
    public async Task Dozens_of_long_names_fit_a_wall_and_a_phone()
    {
        await using var live = await ShowAsync(() => SolvedStudy.Sobol.Crowded(48, new('w', 100)));
        var page = await OpenAsync(live.Urls[0]);
        await ShowsAsync(page, "#time .more", "top 10 of 48");
        foreach (var (width, height) in ((int, int)[])[(360, 740), (800, 1000), (1920, 1080)])
        {
            await page.SetViewportSizeAsync(width, height);
            Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
        }

        // No one scrolls a wall.
        const string Overflowing =
            "all => all.filter(e => e.scrollHeight > e.clientHeight + 1).map(e => e.tagName + e.id)";
        Assert.Empty(await page.Locator("html, .bars, #workers").EvaluateAllAsync<string[]>(Overflowing));
        await page.CloseAsync();
    }

    [BrowserFact]
    public async Task An_interruption_stays_on_show_and_a_run_with_another_token_is_told_apart()
    {
        var latest = SolvedStudy.Sobol.Running();
        var first = await ShowAsync(() => latest, token: new('a', 16));
        var page = await OpenAsync(first.Urls[0]);
        await ShowsAsync(page, "#state", "Running");
        await ShowsAsync(page, "#left", "2 min 30 s");
        latest = latest with { Status = latest.Status with { State = ReleaseActors.Store.StudyState.Interrupted } };
        await first.DisposeAsync();
        await page.WaitForRequestAsync("**/frames?*");
        await page.WaitForRequestAsync("**/frames?*");
        await ShowsAsync(page, "#state", "Interrupted");

        await using var second = await ShowAsync(() => latest, new Uri(first.Urls[0]).Port, new('b', 16));
        await ShowsAsync(page, "#state", "Disconnected");
        Assert.Contains("another token", await page.InnerTextAsync("#note"));
        await page.CloseAsync();
    }

    private static async Task<LivePage> ShowAsync(Func<StudySnapshot> latest, int port = 0, string? token = null)
    {
        var live = await LivePage.StartAsync(new("127.0.0.1", port), token, null);
        live.Show(latest, SolvedStudy.Sobol.Definition, TextWriter.Null);
        return live;
    }

    private static Task ShowsAsync(IPage page, string selector, string text) =>
        Assertions.Expect(page.Locator(selector)).ToHaveTextAsync(text, new() { Timeout = PatienceInMilliseconds });

    private static async Task<Uri> UrlAsync(NodeProcess node)
    {
        await node.UntilAsync(() => PrintedUrl().IsMatch(node.Error));
        return new(PrintedUrl().Match(node.Error).Groups[1].Value);
    }

    [GeneratedRegex(@"^Dashboard: (\S+)", RegexOptions.Multiline)]
    private static partial Regex PrintedUrl();

    private async Task<IPage> OpenAsync(string url)
    {
        var page = await browser.NewPageAsync();
        await page.GotoAsync(url);
        return page;
    }

    private NodeProcess Start(string study, string address, params string[] options)
    {
        var (plan, folder) = (scratch.Write("plan.toml", study), scratch.PathOf("study"));
        var events = scratch.PathOf("events.jsonl");
        var start = Tool.AsProcess(["study", "run", plan, "--out", folder, "--log-file", events, .. options]);
        start.Environment["RELEASE_ACTORS_DASHBOARD"] = address;
        start.Environment[Access.TokenVariable] = "the-token-of-the-wall";
        return new(start);
    }
}
