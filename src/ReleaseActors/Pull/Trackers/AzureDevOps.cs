using System.Text.Json;
using System.Text.Json.Nodes;

namespace ReleaseActors.Pull.Trackers;

/// <summary>Azure DevOps's work items. A query is a condition in WIQL.</summary>
internal static class AzureDevOps
{
    private const string Version = "api-version=7.1", Common = "Microsoft.VSTS.Common.",
        FoundIn = "Microsoft.VSTS.Build.FoundIn";

    /// <summary>A search fails above 20,000 matches, and a batch above 200.</summary>
    private const int IdsInSearch = 10_000, IdsInBatch = 200;

    private static readonly string[] Fields =
    [
        "System.WorkItemType", "System.CreatedDate", "System.State", "System.Reason", "System.AreaPath", "System.Tags",
        $"{Common}ResolvedDate", $"{Common}ClosedDate", $"{Common}StateChangeDate", $"{Common}ResolvedReason",
        $"{Common}Severity", FoundIn,
    ];

    public static readonly Tracker Kind = new("azure", ["azure", "visualstudio"], (address, query, variable) =>
    {
        var path = Tracker.PathOf(address).TakeWhile(part => part[0] != '_').ToList();
        if (path.Count < (address.Host == "dev.azure.com" ? 2 : 1))
        {
            throw Tracker.NoProject("https://dev.azure.com/ORGANISATION/PROJECT");
        }

        var namesType = query?.Replace(" ", "").Contains("WorkItemType", StringComparison.OrdinalIgnoreCase) == true;
        string?[] terms = [namesType ? null : "[System.WorkItemType] = 'Bug'", query is null ? null : $"({query})"];
        var condition = string.Join(" AND ", terms.OfType<string>());
        var token = Token.From(variable, "AZURE_DEVOPS_EXT_PAT", "SYSTEM_ACCESSTOKEN").AsBasic("");
        return new(Tracker.At(address, [.. path, "_apis", "wit"]), token, condition, client =>
            Pages(client, condition));
    });

    private static async IAsyncEnumerable<BugPage> Pages(TrackerClient client, string condition)
    {
        for (var (last, total) = (0L, 0L); ;)
        {
            var wiql = "SELECT [System.Id] FROM WorkItems WHERE [System.TeamProject] = @project "
                + $"AND {condition} AND [System.Id] > {last} ORDER BY [System.Id]";
            var found = await client.AskAsync($"wiql?{Version}&$top={IdsInSearch}", new() { ["query"] = wiql });
            var ids = found.Json.Member("workItems").Items().Select(item => item.Count("id") ?? 0)
                .Where(id => id > last).ToList();
            if (ids.Count == 0)
            {
                yield break;
            }

            (last, total) = (ids.Max(), total + ids.Count);
            foreach (var some in ids.Chunk(IdsInBatch))
            {
                var batch = await client.AskAsync($"workitemsbatch?{Version}", new()
                {
                    ["ids"] = new JsonArray([.. some.Select(id => JsonValue.Create(id))]),
                    ["fields"] = new JsonArray([.. Fields.Select(field => JsonValue.Create(field))]),
                });
                yield return new([.. batch.Json.Member("value").Items().Select(BugOf)], total);
            }
        }
    }

    private static PulledBug BugOf(JsonElement item)
    {
        var fields = item.Member("fields");
        var removed = fields.Text("System.State") == "Removed" ? fields.Time($"{Common}StateChangeDate") : null;
        var resolved = fields.Time($"{Common}ResolvedDate") ?? fields.Time($"{Common}ClosedDate") ?? removed;

        // Closing a duplicate makes its reason "Verified", and one closed at once has no reason for being resolved.
        var reasons = ((string[])[$"{Common}ResolvedReason", "System.Reason"]).Select(name => fields.Text(name));
        var telling = reasons.Where(reason => resolved is not null && reason != "")
            .OrderBy(reason => reason is "Fixed" or "Verified");
        return fields.Bug(item.Text("id"), "System.CreatedDate", resolved) with
        {
            Type = fields.Text("System.WorkItemType"),
            Status = fields.Text("System.State"),
            Resolution = telling.FirstOrDefault(""),
            Severity = fields.Text($"{Common}Severity"),
            Version = fields.Text(FoundIn),
            Component = fields.Text("System.AreaPath"),
            Labels = fields.Text("System.Tags"),
        };
    }
}
