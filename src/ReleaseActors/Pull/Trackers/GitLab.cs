using System.Text.Json;

namespace ReleaseActors.Pull.Trackers;

/// <summary>GitLab's issues. A query is labels.</summary>
internal static class GitLab
{
    public static readonly Tracker Kind = new("gitlab", ["gitlab"], (address, labels, variable) =>
    {
        var path = Tracker.PathOf(address).TakeWhile((part, place) => part != "-" && (place < 2 || part != "issues"))
            .ToList();
        var project = path.Count >= 2
            ? string.Join('/', path)
            : throw Tracker.NoProject("https://gitlab.com/GROUP/NAME");
        project = project.EndsWith(".git", StringComparison.Ordinal) ? project[..^4] : project;
        var token = Token.From(variable, "GITLAB_TOKEN", "GITLAB_PRIVATE_TOKEN").In("PRIVATE-TOKEN");
        var search = $"projects/{project.Replace("/", "%2F")}/issues?scope=all&state=all"
            + "&per_page=100&order_by=created_at&sort=asc"
            + (labels is null ? "" : $"&labels={Uri.EscapeDataString(labels)}");
        var what = $"{project}{(labels is null ? "" : $", labelled {labels}")}";
        return new(Tracker.At(address, "api", "v4"), token, what, client => Pages(client, search));
    });

    private static async IAsyncEnumerable<BugPage> Pages(TrackerClient client, string search)
    {
        // Above 10,000 issues GitLab gives no count, and soon caps its offsets. Keyset pages have no cap, from 18.3.
        var first = await client.AskAsync(search);
        first = first is { Total: null, Next: not null }
            ? await client.TryAskAsync($"{search}&pagination=keyset") ?? first
            : first;
        await foreach (var reply in client.FollowAsync(first))
        {
            yield return new([.. reply.Json.Items().Select(BugOf)], reply.Total);
        }
    }

    private static PulledBug BugOf(JsonElement issue)
    {
        var closed = issue.Text("state") == "closed" ? issue.Time("closed_at") : null;
        var bug = issue.Bug(issue.Text("iid"), "created_at", closed).Labelled(issue.Member("labels"));
        return bug with
        {
            Type = issue.Text("issue_type") is not "issue" and var type ? type : "",
            Status = issue.Text("state"),
            Resolution = issue.Member("_links").Text("closed_as_duplicate_of") != "" ? "duplicate"
                : issue.Text("moved_to_id") != "" ? "moved"
                : "",
            Severity = issue.Text("severity") is not ("" or "UNKNOWN") and var severity ? severity : bug.Severity,
            Version = issue.Text("milestone"),
        };
    }
}
