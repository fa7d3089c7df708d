using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace ReleaseActors.Tests.Pull;

/// <summary>
/// Every tracker's API on one loopback port, as its vendor documents it. Bug n was found on day n / 10, and is closed
/// if n is even. GitHub lists a pull request in place of every tenth.
/// </summary>
internal sealed class MockTracker : IAsyncDisposable
{
    public const string Secret = "made-up-token";

    private readonly WebApplication server;

    private MockTracker()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        server = builder.Build();
        server.Run(AnswerAsync);
    }

    public string Url => server.Urls.First();

    public int Bugs { get; set; } = 450;

    public bool IsCloud { get; set; }

    /// <summary>How many more bugs it counts than it gives.</summary>
    public int Hidden { get; set; }

    /// <summary>Sees each request with its number from 1, and says whether it has answered it.</summary>
    public Func<HttpContext, int, Task<bool>> Fault { get; set; } = (_, _) => Task.FromResult(false);

    public List<string> Requests { get; } = [];

    public static async Task<MockTracker> StartAsync()
    {
        var tracker = new MockTracker();
        await tracker.server.StartAsync();
        return tracker;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private static string Day(int bug, int later = 0) =>
        $"{new DateOnly(1995, 1, 1).AddDays(bug / 10 + later):O}T10:00:00";

    private static string? Closed(int bug, string zone) => bug % 2 == 0 ? Day(bug, 1) + zone : null;

    private static object GitHub(int n, bool hasRequests) => new
    {
        number = n,
        title = "A secret title",
        state = n % 2 == 0 ? "closed" : "open",
        state_reason = n % 2 == 0 ? "completed" : null,
        created_at = Day(n) + "Z",
        closed_at = Closed(n, "Z"),
        labels = new[] { new { name = "=bug" }, new { name = "severity: High" } },
        milestone = new { title = "4.2" },
        pull_request = hasRequests && n % 10 == 0 ? new { url = "" } : null,
    };

    private static object GitLab(int n) => new
    {
        iid = n,
        state = n % 2 == 0 ? "closed" : "opened",
        created_at = Day(n) + ".120Z",
        closed_at = Closed(n, "Z"),
        labels = new[] { "priority::High" },
        severity = "UNKNOWN",
        milestone = new { title = "4.2" },
    };

    private static object Jira(int n) => new
    {
        key = $"APP-{n}",
        fields = new
        {
            issuetype = new { name = "Bug" },
            created = Day(n) + ".000+0100",
            resolutiondate = Closed(n, ".000+0100"),
            priority = new { name = "High" },
            versions = new[] { new { name = "4.2" } },
        },
    };

    private static object Azure(int n) => new
    {
        id = n,
        fields = new Dictionary<string, string?>
        {
            ["System.CreatedDate"] = Day(n) + ".07Z",
            ["System.Reason"] = n % 2 == 0 ? "Verified" : "New",
            ["Microsoft.VSTS.Common.ResolvedReason"] = n % 2 == 0 ? "Duplicate" : null,
            ["Microsoft.VSTS.Common.ResolvedDate"] = Closed(n, "Z"),
            ["Microsoft.VSTS.Common.Severity"] = "High",
            ["Microsoft.VSTS.Build.FoundIn"] = "4.2",
        },
    };

    private IEnumerable<int> After(int last, int most) => Enumerable.Range(last + 1, Math.Clamp(Bugs - last, 0, most));

    private async Task AnswerAsync(HttpContext http)
    {
        var (request, response) = (http.Request, http.Response);
        var body = await new StreamReader(request.Body).ReadToEndAsync();
        Requests.Add(
            $"{request.Method} {request.Path}{Uri.UnescapeDataString(request.QueryString.Value ?? "")} {body}");
        if (await Fault(http, Requests.Count))
        {
            return;
        }

        var sent = $"{request.Headers.Authorization}{request.Headers["PRIVATE-TOKEN"]}";
        sent = sent.StartsWith("Basic ", StringComparison.Ordinal)
            ? Encoding.UTF8.GetString(Convert.FromBase64String(sent[6..]))
            : sent;
        var (path, isKnown) = (request.Path.Value!, sent.EndsWith(Secret, StringComparison.Ordinal));
        int Number(string name) => int.TryParse(request.Query[name], out var value) ? value : 0;
        var isSearch = path.Contains("/search");
        response.StatusCode = isKnown || isSearch || path.EndsWith("serverInfo", StringComparison.Ordinal) ? 200 : 401;
        object answer = path switch
        {
            _ when response.StatusCode == 401 => new { message = $"Bad credentials: {sent}" },
            "/jira/rest/api/2/serverInfo" => new { deploymentType = IsCloud ? "Cloud" : "Server" },
            "/jira/rest/api/2/myself" or "/jira/rest/api/3/myself" => new { active = true },
            _ when isSearch && !isKnown => new { issues = Array.Empty<int>(), total = 0 },
            "/jira/rest/api/2/search" when !IsCloud =>
                new { total = Bugs + Hidden, issues = After(Number("startAt"), 200).Select(Jira) },
            "/jira/rest/api/3/search/approximate-count" => new { count = Bugs + Hidden },
            "/jira/rest/api/3/search/jql" when Number("nextPageToken") is var at => new
            {
                issues = After(at, 200).Select(Jira),
                nextPageToken = at + 200 < Bugs ? $"{at + 200}" : null,
            },
            "/api/v3/repos/team/app/issues" => Linked(null).Select(n => GitHub(n, hasRequests: true)),
            "/api/v1/repos/team/app/issues" => Linked("X-Total-Count").Select(n => GitHub(n, hasRequests: false)),
            "/api/v4/projects/team%2Fapp/issues" => Linked(Bugs > 10_000 ? null : "X-Total").Select(GitLab),
            "/team/app/_apis/wit/wiql" => new
            {
                workItems = After(int.Parse(Regex.Match(JsonDocument.Parse(body).RootElement.GetProperty("query")
                    .GetString()!, @"Id\] > (\d+)").Groups[1].Value), Number("$top")).Select(id => new { id }),
            },
            "/team/app/_apis/wit/workitemsbatch" => new
            {
                value = JsonDocument.Parse(body).RootElement.GetProperty("ids").EnumerateArray().Skip(Hidden)
                    .Select(id => Azure(id.GetInt32())),
            },
            _ => response.StatusCode = 404,
        };
        await response.WriteAsync(JsonSerializer.Serialize(answer));

        IEnumerable<int> Linked(string? total)
        {
            var last = Number("after");
            var self = $"{Url}{path}?after=";
            response.Headers.Link = $"<{self}0>; rel=\"first\"" + (last + 100 < Bugs
                ? $", <{self}{last + 100}>; rel=\"next\""
                : "");
            response.Headers[total ?? "X-Other"] = $"{Bugs + Hidden}";
            return After(last, 100);
        }
    }
}
