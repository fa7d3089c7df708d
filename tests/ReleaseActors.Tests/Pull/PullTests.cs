using System.Diagnostics;
using System.Text;
using Microsoft.AspNetCore.Http;
using ReleaseActors.Input;
using ReleaseActors.Pull;
using ReleaseActors.Tests.Support;
using ReleaseModels;

namespace ReleaseActors.Tests.Pull;

public sealed class PullTests : IAsyncLifetime
{
    private readonly List<TimeSpan> waits = [];
    private MockTracker server = null!;

    public static TheoryData<string> Trackers => ["github", "gitea", "gitlab", "jira", "cloud", "azure"];

    public async Task InitializeAsync() => server = await MockTracker.StartAsync();

    public async Task DisposeAsync() => await server.DisposeAsync();

    [Theory]
    [MemberData(nameof(Trackers))]
    public async Task Every_page_is_followed_and_no_title_or_pull_request_is_kept(string tracker)
    {
        var rows = (await PullAsync(tracker)).TrimEnd().Split('\n');
        Assert.Equal("id,type,created,resolved,status,resolution,severity,version,component,labels,pulled", rows[0]);
        Assert.Equal(tracker == "github" ? 405 : 450, rows.Length - 1);
        Assert.Matches(
            @"^(APP-)?12,\w*,1995-01-02T10:00:00(Z|\+01:00),1995-01-03T[^,]*,\w*,\w*,High,4.2,,.*,2025-06-30$",
            rows[tracker == "github" ? 11 : 12]);
        Assert.DoesNotMatch("secret|[,\"]=bug", string.Concat(rows));
        Assert.Equal(tracker == "azure", rows[2].Contains("Duplicate"));
    }

    [Theory]
    [MemberData(nameof(Trackers))]
    public async Task A_rate_limit_is_waited_out_and_a_passing_fault_is_tried_again(string tracker)
    {
        var whole = await PullAsync(tracker);
        server.Requests.Clear();
        server.Fault = (http, request) => request switch
        {
            1 => AnswerAsync(http, 429, ("Retry-After", "7")),
            3 => AnswerAsync(http, 403, ("X-RateLimit-Remaining", "0"),
                ("X-RateLimit-Reset", $"{DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 100}")),
            4 => AnswerAsync(http, 503),
            5 => CutAsync(http),
            _ => Task.FromResult(false),
        };
        Assert.Equal(whole, await PullAsync(tracker));
        Assert.Equal((4, 7), (waits.Count, waits[0].TotalSeconds));
        Assert.InRange(waits[1].TotalSeconds, 90, 110);
    }

    [Theory]
    [InlineData("1", 1 + Retries.MostRetries)]
    [InlineData("3600", 1)]
    public async Task The_waiting_is_bounded(string seconds, int requests)
    {
        server.Fault = (http, _) => AnswerAsync(http, 429, ("Retry-After", seconds));
        Assert.Contains("rate limit", (await Assert.ThrowsAsync<IOException>(() => PullAsync("github"))).Message);
        Assert.Equal(requests, server.Requests.Count);
    }

    [Theory]
    [MemberData(nameof(Trackers))]
    public async Task A_bad_token_is_refused_and_never_shown(string tracker)
    {
        var refusal = await Assert.ThrowsAsync<BadInputException>(() => PullAsync(tracker, token: " wrong-one\n"));
        Assert.Contains("does not accept the token", refusal.Message);
        Assert.DoesNotContain("wrong-one", refusal.Message);
    }

    [Fact]
    public async Task Jiras_empty_list_for_a_visitor_is_no_answer() =>
        Assert.Contains(
            "gave no bug", (await Assert.ThrowsAsync<BadInputException>(() => PullAsync("jira", token: null))).Message);

    [Theory]
    [MemberData(nameof(Trackers))]
    public async Task A_reply_that_stays_cut_off_is_an_error(string tracker)
    {
        server.Fault = (http, request) => request < 3 ? Task.FromResult(false) : CutAsync(http);
        await Assert.ThrowsAsync<IOException>(() => PullAsync(tracker));
        server.Fault = (http, _) =>
            http.Response.WriteAsync("""[{"number": 1, "crea""").ContinueWith(_ => true, TaskScheduler.Default);
        Assert.Contains("cut off", (await Assert.ThrowsAsync<IOException>(() => PullAsync(tracker))).Message);
    }

    [Theory]
    [InlineData("gitea", 1)]
    [InlineData("gitlab", 1)]
    [InlineData("jira", 1)]
    [InlineData("azure", 1)]
    [InlineData("cloud", 50)]
    public async Task A_count_that_differs_from_the_trackers_own_is_an_error(string tracker, int hidden)
    {
        server.Hidden = hidden;
        Assert.Contains("it counts", (await Assert.ThrowsAsync<IOException>(() => PullAsync(tracker))).Message);
    }

    [Theory]
    [MemberData(nameof(Trackers))]
    public async Task Nothing_goes_to_another_host_after_a_redirect(string tracker)
    {
        await using var other = await MockTracker.StartAsync();
        server.Fault = (http, request) =>
            request < 3 ? Task.FromResult(false) : AnswerAsync(http, 302, ("Location", other.Url));
        Assert.Contains(
            "not followed", (await Assert.ThrowsAsync<BadInputException>(() => PullAsync(tracker))).Message);
        Assert.Empty(other.Requests);
    }

    [Fact]
    public async Task A_move_on_the_same_host_is_followed_and_a_link_gives_only_its_path()
    {
        await using var other = await MockTracker.StartAsync();
        server.Fault = async (http, request) => request switch
        {
            1 => await AnswerAsync(http, 301, ("Location", "/moved")),
            2 => await AnswerAsync(http, 200, ("Link", $"<{other.Url}/api/v3/repos/team/app/issues>; rel=\"next\"")),
            _ => false,
        };
        Assert.Equal(406, (await PullAsync("github")).Count('\n'.Equals));
        Assert.Empty(other.Requests);
    }

    [Fact]
    public async Task Pages_that_go_round_end_the_pull()
    {
        server.Fault = (http, _) => AnswerAsync(http, 200, ("Link", "<?again>; rel=\"next\""));
        Assert.Contains("never end", (await Assert.ThrowsAsync<IOException>(() => PullAsync("github"))).Message);
    }

    [Theory]
    [InlineData("https://github.com/team/app/issues?q=x", null, "https://api.github.com/", "team/app")]
    [InlineData("codeberg.org/git/team/app.git", "bug", "https://codeberg.org/git/api/v1/", "team/app, labelled bug")]
    [InlineData("https://gitlab.com/team/sub/app/-/issues", null, "https://gitlab.com/api/v4/", "team/sub/app")]
    [InlineData("https://x.atlassian.net/jira/software/c/projects/APP/boards/1", null,
        "https://x.atlassian.net/rest/api/", "project = \"APP\" AND issuetype = Bug")]
    [InlineData("https://jira.example/jira/browse/APP-12", "type in (Defect) order by key",
        "https://jira.example/jira/rest/api/", "project = \"APP\" AND (type in (Defect))")]
    [InlineData(
        "https://dev.azure.com/org/My%20App/_boards",
        "[System.Tags] CONTAINS 'ui'",
        "https://dev.azure.com/org/My%20App/_apis/wit/",
        "[System.WorkItemType] = 'Bug' AND ([System.Tags] CONTAINS 'ui')")]
    public void The_browsers_address_gives_the_api_and_the_search(string url, string? query, string api, string what)
    {
        var source = Tracker.SourceOf(url, null, query, _ => null);
        Assert.Equal((api, what), (source.Api.AbsoluteUri, source.What));
    }

    [Theory]
    [InlineData("http://gitlab.example/team/app", "plain HTTP")]
    [InlineData("https://me:" + MockTracker.Secret + "@gitlab.example/team/app", "a password")]
    [InlineData("https://code.example/team/app", "Give --tracker")]
    [InlineData("https://github.com/team", "names no project")]
    public void A_bad_address_is_refused_before_anything_is_sent(string url, string cause)
    {
        var refusal = Assert.Throws<BadInputException>(() =>
            new TrackerClient(Tracker.SourceOf(url, null, null, _ => MockTracker.Secret), TimeProvider.System, (_, _) =>
                { }, default));
        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain(MockTracker.Secret, refusal.Message);
    }

    [Fact]
    public async Task Check_reads_the_file_as_of_its_day_and_a_failed_pull_leaves_it()
    {
        using var scratch = new Scratch();
        var file = scratch.PathOf("bugs.csv");
        Assert.Equal(0, await RunAsync(file, "gitlab"));
        var plan = scratch.Write("plan.toml", "data.file = 'bugs.csv'\ncriteria.open = { open_at_most = 999 }");
        var check = await Tool.RunAsync("check", plan, "--json");
        Assert.Equal((0, $"{CalendarKeys.Today:O}", 225),
            (check.Exit, check.Text("as_of"), check.Number("criteria", "open", "open")));
        Assert.Equal(4, (await Tool.RunAsync("check", plan, "--to", $"{CalendarKeys.Today.AddDays(2):O}")).Exit);

        var good = File.ReadAllText(file);
        server.Hidden = 1;
        Assert.Equal(1, await RunAsync(file, "gitlab"));
        Assert.Equal((good, 2), (File.ReadAllText(file), Directory.GetFiles(scratch.Folder).Length));
    }

    /// <summary>The process has a heap of 48 MB, and the replies come to more than half of that.</summary>
    [Theory]
    [InlineData("gitlab")]
    [InlineData("azure")]
    public async Task A_hundred_thousand_bugs_pass_through_a_small_heap(string tracker)
    {
        using var scratch = new Scratch();
        server.Bugs = 100_000;
        Assert.Equal(0, await RunAsync(scratch.PathOf("bugs.csv"), tracker, ("DOTNET_GCHeapHardLimit", "0x3000000")));
        Assert.Equal(100_001, File.ReadLines(scratch.PathOf("bugs.csv")).Count());
        Assert.Equal(tracker == "gitlab", server.Requests[1].Contains("pagination=keyset"));
    }

    [Fact]
    public async Task The_systems_proxy_is_used()
    {
        using var scratch = new Scratch();
        server.Fault = (http, _) => Task.FromResult((http.Request.Headers.Authorization = MockTracker.Secret) == "");
        var start = Tool.AsProcess("pull", "http://gitea.invalid/team/app", "--out", scratch.PathOf("bugs.csv"));
        (start.Environment["http_proxy"], start.Environment["no_proxy"]) = (server.Url, "");
        start.Environment.Remove("GITEA_TOKEN");
        using var process = Process.Start(start)!;
        await process.WaitForExitAsync();
        Assert.Equal((0, 5), (process.ExitCode, server.Requests.Count));
    }

    private static async Task<bool> AnswerAsync(
        HttpContext http, int status, params (string Name, string Value)[] headers)
    {
        http.Response.StatusCode = status;
        Array.ForEach(headers, header => http.Response.Headers[header.Name] = header.Value);
        await http.Response.WriteAsync("[]");
        return true;
    }

    private static async Task<bool> CutAsync(HttpContext http)
    {
        http.Response.ContentLength = 1000;
        await http.Response.WriteAsync("[{");
        return true;
    }

    private async Task<int> RunAsync(string file, string tracker, params (string Name, string Value)[] variables)
    {
        var start = Tool.AsProcess("pull", $"{server.Url}/team/app", "--tracker", tracker, "--out", file);
        start.Environment["GITLAB_TOKEN"] = start.Environment["AZURE_DEVOPS_EXT_PAT"] = MockTracker.Secret;
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        using var process = Process.Start(start)!;
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    private async Task<string> PullAsync(string tracker, string? token = MockTracker.Secret)
    {
        server.IsCloud = tracker == "cloud";
        var (name, path) = tracker is "jira" or "cloud" ? ("jira", "jira/browse/APP") : (tracker, "team/app");
        var source = Tracker.SourceOf($"{server.Url}/{path}", name, null, Variable);
        using var client = new TrackerClient(source, new HastyClock(), (_, wait) => waits.Add(wait), default);
        using var file = new MemoryStream();
        await BugFile.WriteAsync(file, source, client, new(2025, 6, 30), (_, _) => { });
        return Encoding.UTF8.GetString(file.ToArray());

        string? Variable(string variable) =>
            variable != "JIRA_EMAIL" ? token : server.IsCloud ? "team@example.com" : null;
    }

    /// <summary>Every wait is over at once.</summary>
    private sealed class HastyClock : TimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(callback, state, TimeSpan.Zero, period);
    }
}
