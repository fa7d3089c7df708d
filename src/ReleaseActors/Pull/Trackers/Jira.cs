using System.Text.Json;
using System.Text.RegularExpressions;
using System.Web;

namespace ReleaseActors.Pull.Trackers;

/// <summary>Jira Cloud and Data Center. A query is JQL.</summary>
internal static partial class Jira
{
    private const string Fields =
        "issuetype,created,resolutiondate,status,resolution,priority,versions,components,labels";

    /// <summary>What ends the site's own path in an address. Cloud puts "jira" before its own three.</summary>
    private static readonly string[] Pages = ["browse", "projects", "issues", "secure"],
        CloudPages = ["software", "core", "servicedesk"];

    public static readonly Tracker Kind = new("jira", ["jira", "atlassian"], (address, query, variable) =>
    {
        var (path, asked) = (Tracker.PathOf(address), HttpUtility.ParseQueryString(address.Query));
        var site = path.TakeWhile(part => !CloudPages.Contains(part) && !Pages.Contains(part)).ToList();
        var isCloudPage = CloudPages.Contains(path.ElementAtOrDefault(site.Count));
        var key = path.SkipWhile(part => part is not ("browse" or "projects")).ElementAtOrDefault(1)
            ?? asked["projectKey"];
        var email = variable("JIRA_EMAIL")?.Trim();
        var token = Token.From(variable, "JIRA_API_TOKEN");
        var jql = Jql(key?.Split('-')[0], query ?? asked["jql"]);
        return new(
            Tracker.At(address, [.. site.SkipLast(isCloudPage ? 1 : 0), "rest", "api"]),
            email is [_, ..] ? token.AsBasic(email) : token.AsBearer(),
            jql,
            client => Search(client, jql, mayBeCloud: email is [_, ..] || address.Host.Contains("atlassian")));
    });

    /// <summary>The project's bugs, unless the query chooses types itself.</summary>
    private static string Jql(string? project, string? query)
    {
        query = Ordering().Replace(query ?? "", "").Trim();
        string?[] terms =
        [
            project is null ? null : Key().IsMatch(project) ? $"project = \"{project}\"" : throw NoProject(),
            NamesType().IsMatch(query) ? null : "issuetype = Bug",
            query.Length > 0 ? $"({query})" : null,
        ];
        return project is null && query.Length == 0 ? throw NoProject() : string.Join(" AND ", terms.OfType<string>());

        static Exception NoProject() => Tracker.NoProject("https://SITE.atlassian.net/browse/KEY");
    }

    private static async IAsyncEnumerable<BugPage> Search(TrackerClient client, string jql, bool mayBeCloud)
    {
        var server = await client.TryAskAsync("2/serverInfo");
        var isCloud = server?.Json.Text("deploymentType") is [_, ..] kind ? kind == "Cloud" : mayBeCloud;
        if (client.HasToken)
        {
            // The search answers a bad token as it would a visitor.
            await client.AskAsync($"{(isCloud ? 3 : 2)}/myself");
        }

        var search =
            $"jql={Uri.EscapeDataString($"{jql} ORDER BY created ASC, key ASC")}&fields={Fields}&maxResults=1000";
        for (var (start, next) = (0, ""); next is not null;)
        {
            var json = (await client.AskAsync(isCloud
                ? $"3/search/jql?{search}{next}"
                : $"2/search?{search}&startAt={start}")).Json;
            if (json.Member("warnings") is { ValueKind: JsonValueKind.Array } warnings && warnings.GetArrayLength() > 0)
            {
                throw new InvalidDataException("Jira warns that it may be cut short");
            }

            var page = new BugPage([.. json.Member("issues").Items().Select(BugOf)], isCloud
                ? null
                : json.Count("total"));
            start += page.Bugs.Count;
            next = isCloud ? NextOf(json) : page.Bugs.Count > 0 && !(start >= page.Total) ? "" : null;
            yield return page;
        }

        if (isCloud && await client.TryAskAsync("3/search/approximate-count", new() { ["jql"] = jql }) is { } counted)
        {
            yield return new([], counted.Json.Count("count"), IsRough: true);
        }
    }

    private static string? NextOf(JsonElement page) =>
        (page.Member("isLast").ValueKind, page.Text("nextPageToken")) switch
        {
            (JsonValueKind.False, "") => throw new InvalidDataException("it is not the last page, and names no other"),
            (JsonValueKind.True, _) or (_, "") => null,
            (_, var token) => $"&nextPageToken={Uri.EscapeDataString(token)}",
        };

    private static PulledBug BugOf(JsonElement issue)
    {
        var fields = issue.Member("fields");
        return fields.Bug(issue.Text("key"), "created", fields.Time("resolutiondate")) with
        {
            Type = fields.Text("issuetype"),
            Status = fields.Text("status"),
            Resolution = fields.Text("resolution"),
            Severity = fields.Text("priority"),
            Version = fields.Text("versions"),
            Component = fields.Text("components"),
            Labels = fields.Text("labels"),
        };
    }

    [GeneratedRegex(@"\border\s+by\b[^""']*$", RegexOptions.IgnoreCase)]
    private static partial Regex Ordering();

    [GeneratedRegex(@"\b(issue)?type\s*(=|!=|in\b|not\b|is\b)", RegexOptions.IgnoreCase)]
    private static partial Regex NamesType();

    [GeneratedRegex(@"^\w+$")]
    private static partial Regex Key();
}
