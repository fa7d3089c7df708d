using Microsoft.Playwright;
using ReleaseActors.Output;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Output.Report;

public sealed class ReportTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)><script>alert(2)</script>";

    /// <summary>Markup that every file system takes in a name.</summary>
    private const string PlanName = "a&lt;b&amp;'{0}.toml";

    private const string Costs = "[cost]\ntesting.rate = 700\ntest_fix.each = 60\nfield_fix.each = 3600\n";
    private const string Given = "[growth]\nmodel = 'goel-okumoto'\na = 142.32\nb = 0.1246\n" + Costs;

    /// <summary>Text that sticks out of the page, leaving aside tables, which scroll.</summary>
    private const string Overflowing = """
        () => [...document.querySelectorAll('body *')].filter(e => !e.closest('.table, svg')).filter(e => {
            const box = e.getBoundingClientRect();
            return box.width > 0 && (box.left < -1 || box.right > innerWidth + 1);
        }).map(e => e.textContent.slice(0, 40))
        """;

    private readonly Scratch scratch = new();

    private string File => scratch.PathOf("report.html");

    public void Dispose() => scratch.Dispose();

    [BrowserFact]
    public async Task A_plans_report_leads_with_the_decision_and_has_dates_on_its_axes()
    {
        var run = await Tool.RunAsync("plan", DatedPlan("[risk]\nmargin = 0.1\n"), "--report", File, "--json");
        var page = await OpenAsync();
        Assert.Equal(run.Json.GetProperty("message").GetString(), await page.InnerTextAsync("h1"));
        Assert.Contains(run.Text("range", "latest_date")!, await page.InnerTextAsync(".cards div"));
        string[] headings =
        [
            "Failures so far, and to come", "If another curve is right", "Mean time between failures", "Trend",
            "Cost against release time", "What the release may really cost", "Assumptions", "Warnings",
        ];
        Assert.Equal(headings, await page.Locator("h2").AllInnerTextsAsync());
        Assert.Equal("2024-01-01", await page.InnerTextAsync(".across span"));
        Assert.Equal(0, await page.Locator("svg .band").CountAsync());
        Assert.Contains(Markup, await page.InnerTextAsync("main"), StringComparison.Ordinal);
    }

    [BrowserFact]
    public async Task A_calibrated_report_leads_with_the_verdict_and_shows_no_date_while_it_is_too_early()
    {
        string[] law = ["--set", "growth.model=calibrated", "--set", "cost.field_fix.warranty=30", "--json"];
        var run = await Tool.RunAsync(["plan", DatedPlan(""), "--report", File, .. law]);
        var page = await OpenAsync();
        var ready = $"Even odds of being ready by {DateOnly.Parse(run.Text("ready", "p50", "date")!):d MMMM}";
        Assert.StartsWith($"Not yet, as of Sun 23 June 2024. {ready}", await page.InnerTextAsync("h1"));
        Assert.Contains("Look again on 30 June", await page.InnerTextAsync("main p"));
        Assert.Contains(run.Text("release_date")!, await page.InnerTextAsync(".cards"));
        Assert.Equal(1, await page.Locator("svg .band").CountAsync());

        var plan = DatedPlan("");
        scratch.Write("weeks.csv", $"date,{Markup}\n2024-01-07,5\n2024-01-14,3\n2024-01-21,1\n");
        await Tool.RunAsync(["plan", plan, "--report", File, .. law]);
        await page.ReloadAsync();
        Assert.Contains("too early to tell", await page.InnerTextAsync("main"));
        Assert.DoesNotContain("Release date", await page.InnerTextAsync("main"), StringComparison.OrdinalIgnoreCase);
    }

    [BrowserFact]
    public async Task The_allowed_times_are_shaded_from_the_limit_that_binds()
    {
        const string Limited = Given + "[reliability]\nmission = 1\n[goal]\nmin_reliability = 0.95\n";
        await Tool.RunAsync("plan", scratch.Write(PlanName, Limited), "--report", File);
        var page = await OpenAsync();
        var (shade, release) = (await BoxAsync(page, "svg .allowed"), await BoxAsync(page, "svg .large"));
        Assert.Equal(release.X + release.Width / 2, shade.X, 2.0);
    }

    [BrowserFact]
    public async Task A_patching_report_draws_each_scenario_to_scale()
    {
        var plan = scratch.Write(PlanName, await System.IO.File.ReadAllTextAsync(Tool.Example("roy.toml")));
        var run = await Tool.RunAsync("plan", plan, "--report", File, "--json");
        var page = await OpenAsync();
        Assert.Equal(5, await page.Locator(".track").CountAsync());
        Assert.Equal(4, await page.Locator(".track .c1").CountAsync());
        var (testing, patching) = (await BoxAsync(page, ".track .c0"), await BoxAsync(page, ".track .c1"));
        var (start, release, end) = (run.Number("test_start"), run.Number("release_time"), run.Number("test_end"));
        Assert.Equal((end - release) / (release - start), patching.Width / testing.Width, 0.01);
    }

    [BrowserFact]
    public async Task A_grids_heat_map_puts_each_point_in_its_cell()
    {
        const string Varied = "'growth.a'.values = [100, 150, 200]\n'cost.testing.rate'.values = [700, 1400]\n";
        var page = await StudyAsync($"design = 'grid'\n[study.vary]\n{Varied}");
        var tips = await page.Locator(".heat").First.Locator(".cell title").AllTextContentsAsync();

        // The best time is ln(3540·a·b / rate) / b.
        string[] expected =
        [
            "100, 700: 33.25", "100, 1,400: 27.69",
            "150, 700: 36.51", "150, 1,400: 30.94",
            "200, 700: 38.82", "200, 1,400: 33.25",
        ];
        Assert.Equal(expected, tips);
    }

    [BrowserFact]
    public async Task Each_design_ranks_its_keys_with_the_strongest_first()
    {
        const string Changed = "[study.vary]\n'growth.a'.change = [-0.1, 0.1]\n'growth.b'.change = [-0.1, 0.1]\n";
        const string Drawn =
            "samples = 128\n[study.vary]\n'growth.a'.uniform = [140, 145]\n'growth.b'.uniform = [0.08, 0.16]\n";
        foreach (var (design, rest, whiskers) in new[]
        {
            ("sobol", Drawn, true), ("morris", Drawn, true), ("latin-hypercube", Drawn, true),
            ("one-at-a-time", Changed, false),
        })
        {
            var page = await StudyAsync($"design = '{design}'\n{rest}");
            var ranked = await page.Locator(".bars").First.Locator(".name").AllInnerTextsAsync();
            Assert.Equal(["growth.b", "growth.a"], ranked);
            Assert.Equal(whiskers, await page.Locator(".track .whisker").CountAsync() > 0);
            Assert.Equal(whiskers, await page.Locator("svg .bin").CountAsync() > 0);
        }
    }

    [BrowserFact]
    public async Task Markup_in_a_studys_data_stays_text()
    {
        var plan = DatedPlan("[study]\ndesign = 'bootstrap'\nsamples = 40\n");
        await Tool.RunAsync("study", "run", plan, "--set", "growth.model=goel-okumoto", "--out", scratch.PathOf("out"));
        await Tool.RunAsync("study", "report", scratch.PathOf("out"), "--report", File);
        var page = await OpenAsync();
        Assert.Contains(Markup, await page.InnerTextAsync("main"), StringComparison.Ordinal);
        Assert.Matches(@"from 2024-\d\d-\d\d to 202", await page.InnerTextAsync("h1"));
    }

    [Fact]
    public void Every_hole_of_a_template_is_escaped_unless_it_is_markup() =>
        Assert.Equal(
            "<p title=\"&quot;&#39;\">&lt;b&gt;&amp;<br>1.5</p>",
            Html.Of($"<p title=\"{"\"'"}\">{"<b>&"}{Html.Of($"<br>")}{1.5}</p>").ToString());

    [Theory]
    [InlineData("[data]\nfile = 'none.csv'\n" + Costs, "There is no release date")]
    [InlineData(Given + "[goal]\nmax_expected_cost = 100\n", "No release time meets")]
    public async Task A_plan_with_no_answer_still_gets_a_report_that_says_so(string plan, string headline)
    {
        scratch.Write("none.csv", "time,count\n1,0\n2,0\n");
        Assert.Equal(3, (await Tool.RunAsync("plan", scratch.Write(PlanName, plan), "--report", File)).Exit);
        Assert.Contains($"<h1>{headline}", await System.IO.File.ReadAllTextAsync(File), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_report_is_never_written_over_an_input()
    {
        var plan = DatedPlan("[study]\ndesign = 'grid'\n[study.vary]\n'cost.setup'.values = [0, 1]\n");
        var folder = scratch.PathOf("out");
        await Tool.RunAsync("study", "run", plan, "--out", folder);
        string[][] commands = [["plan", plan], ["study", "report", folder]];
        string[] inputs = [plan, scratch.PathOf("weeks.csv")];
        var cases = commands.SelectMany(command => inputs.Select(input => (command, input)));
        foreach (var (command, input) in cases.Append((commands[1], Path.Combine(folder, "study.db"))))
        {
            var before = await System.IO.File.ReadAllBytesAsync(input);
            Assert.Equal(2, (await Tool.RunAsync([.. command, "--report", input])).Exit);
            Assert.Equal(before, await System.IO.File.ReadAllBytesAsync(input));
        }
    }

    private static async Task<LocatorBoundingBoxResult> BoxAsync(IPage page, string selector) =>
        (await page.Locator(selector).First.BoundingBoxAsync())!;

    /// <summary>Misra's counts as weeks, in a column whose name is markup.</summary>
    private string DatedPlan(string more)
    {
        var counts = System.IO.File.ReadLines(Tool.Example("misra.csv")).Skip(1).Select(line => line.Split(',')[1]);
        var rows = counts.Select((count, week) => $"{new DateOnly(2024, 1, 7).AddDays(7 * week):O},{count}\n");
        scratch.Write("weeks.csv", $"date,{Markup}\n" + string.Concat(rows));
        return scratch.Write(PlanName, $"[data]\nfile = 'weeks.csv'\ncount_column = '{Markup}'\n{Costs}{more}");
    }

    private async Task<IPage> StudyAsync(string section)
    {
        var folder = scratch.PathOf(Path.GetRandomFileName());
        var plan = scratch.Write(PlanName, $"{Given}[study]\n{section}");
        Assert.Equal(0, (await Tool.RunAsync("study", "run", plan, "--out", folder)).Exit);
        Assert.Equal(0, (await Tool.RunAsync("study", "report", folder, "--report", File)).Exit);
        return await OpenAsync();
    }

    /// <summary>
    /// Opens the report, and checks what holds of every one: it loads nothing, logs no error, keeps names as text, and
    /// fits a phone.
    /// </summary>
    private async Task<IPage> OpenAsync()
    {
        var page = await browser.NewPageAsync(width: 360);
        List<string> events = [];
        page.Request += (_, request) => events.Add(request.ResourceType);
        page.Console += (_, message) => events.Add(message.Text);
        await page.GotoAsync(new Uri(File).AbsoluteUri);
        Assert.Empty(await page.EvaluateAsync<string[]>(Overflowing));
        await page.SetViewportSizeAsync(1000, 900);
        Assert.Equal(0, await page.Locator("img, script, link, iframe").CountAsync());
        Assert.Equal(PlanName, await page.InnerTextAsync(".kind span"));
        Assert.DoesNotContain("NaN", await page.ContentAsync(), StringComparison.Ordinal);
        Assert.Equal(["document"], events);
        return page;
    }
}
