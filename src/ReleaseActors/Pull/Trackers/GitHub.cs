using System.Text.Json;
using ReleaseModels;

namespace ReleaseActors.Pull.Trackers;

/// <summary>GitHub's issues, and Gitea's, whose API follows it. A query is labels.</summary>
internal static class GitHub
{
    public static readonly Tracker Kind = new("github", ["github", "ghe"], (address, labels, variable) =>
    {
        var host = address.Host.StartsWith("www.", StringComparison.Ordinal) ? address.Host[4..] : address.Host;
        var isHosted = host == "github.com" || host.EndsWith(".ghe.com", StringComparison.Ordinal);
        string[] own = isHosted ? [] : ["GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"];
        var token = Token.From(variable, [.. own, "GH_TOKEN", "GITHUB_TOKEN"]).AsBearer();
        var api = isHosted ? new($"https://api.{host}/") : Tracker.At(address, "api", "v3");
        return Source(api, token, Tracker.PathOf(address).Take(2), "per_page=100&sort=created&direction=asc", labels);
    });

    public static readonly Tracker Gitea = new("gitea", ["gitea", "forgejo", "codeberg"], (address, labels, variable) =>
    {
        // Gitea may be served under a path, so the project is what stands last before its own pages.
        var path = Tracker.PathOf(address)
            .TakeWhile((part, place) => place < 2 || part is not ("issues" or "pulls" or "src")).ToList();
        var api = Tracker.At(address, [.. path.SkipLast(2), "api", "v1"]);
        var token = Token.From(variable, "GITEA_TOKEN", "GITEA_SERVER_TOKEN").AsBearer();
        return Source(api, token, path.TakeLast(2), "type=issues&limit=50&sort=oldest", labels);
    });

    private static BugSource Source(Uri api, Token token, IEnumerable<string> path, string paging, string? labels)
    {
        var project = path.ToList() is [var owner, var name]
            ? $"{owner}/{(name.EndsWith(".git", StringComparison.Ordinal) ? name[..^4] : name)}"
            : throw Tracker.NoProject("https://github.com/OWNER/NAME");
        var wanted = labels?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        var filter = labels is null ? "" : $"&labels={Uri.EscapeDataString(string.Join(',', wanted))}";
        return new(api, token, $"{project}{(labels is null ? "" : $", labelled {labels}")}", Pages);

        async IAsyncEnumerable<BugPage> Pages(TrackerClient client)
        {
            await foreach (var reply in client.FollowAsync(
                await client.AskAsync($"repos/{project}/issues?state=all&{paging}{filter}")))
            {
                var bugs = reply.Json.Items().Select(BugOf).ToList();

                // Gitea passes over a label that it does not have, and gives every issue.
                bool Lacks(PulledBug bug) =>
                    wanted.Any(one => !bug.Labels.Contains(one, StringComparison.OrdinalIgnoreCase));
                yield return reply.Total is not null && bugs.Exists(Lacks)
                    ? throw new BadInputException(
                        "--query", $"{project} does not have every label of \"{labels}\"", "Check their spelling.")
                    : new(bugs, reply.Total);
            }
        }
    }

    private static PulledBug BugOf(JsonElement issue)
    {
        var isClosed = issue.Text("state") == "closed";
        return issue.Bug(issue.Text("number"), "created_at", isClosed ? issue.Time("closed_at") : null)
            .Labelled(issue.Member("labels")) with
        {
            Type = issue.Text("type"),
            Status = issue.Text("state"),
            Resolution = isClosed ? issue.Text("state_reason") : "",
            Version = issue.Text("milestone"),
            IsPullRequest = issue.Member("pull_request").ValueKind == JsonValueKind.Object,
        };
    }
}
