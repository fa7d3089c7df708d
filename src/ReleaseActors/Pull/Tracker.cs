using ReleaseActors.Pull.Trackers;
using ReleaseModels;

namespace ReleaseActors.Pull;

/// <summary>One bug, with no title and no person.</summary>
internal sealed record PulledBug(string Id, DateTimeOffset Created, DateTimeOffset? Resolved)
{
    public string Type { get; init; } = "";

    public string Status { get; init; } = "";

    public string Resolution { get; init; } = "";

    public string Severity { get; init; } = "";

    public string Version { get; init; } = "";

    public string Component { get; init; } = "";

    public string Labels { get; init; } = "";

    /// <summary>Whether it is a pull request, which some trackers list and count among their issues.</summary>
    public bool IsPullRequest { get; init; }
}

/// <summary>One reply of a tracker.</summary>
/// <param name="Bugs">Its bugs.</param>
/// <param name="Total">How many the tracker says that there are on all pages, if it does.</param>
/// <param name="IsRough">Whether that count is only approximate.</param>
internal sealed record BugPage(IReadOnlyList<PulledBug> Bugs, long? Total = null, bool IsRough = false);

/// <summary>How to fetch one project's bugs.</summary>
/// <param name="Api">The API's address. Nothing is sent anywhere else.</param>
/// <param name="Token">Who asks.</param>
/// <param name="What">What is asked for, in words.</param>
/// <param name="Pages">Fetches every page.</param>
internal sealed record BugSource(
    Uri Api, Token Token, string What, Func<TrackerClient, IAsyncEnumerable<BugPage>> Pages);

/// <summary>A kind of tracker.</summary>
/// <param name="Name">Its name for <c>--tracker</c>.</param>
/// <param name="Hosts">The words in a host's name that tell it.</param>
/// <param name="Open">Takes a project's address, a query, and the environment's variables.</param>
internal sealed record Tracker(string Name, string[] Hosts, Func<Uri, string?, Func<string, string?>, BugSource> Open)
{
    public static ImmutableArray<Tracker> All => [GitHub.Kind, GitHub.Gitea, GitLab.Kind, Jira.Kind, AzureDevOps.Kind];

    public static string Names => string.Join('|', All.Select(tracker => tracker.Name));

    /// <summary>No message repeats the address before it is known to hold no password.</summary>
    public static BugSource SourceOf(string url, string? name, string? query, Func<string, string?> variable)
    {
        if (!Uri.TryCreate(url.Contains("://") ? url : $"https://{url}", UriKind.Absolute, out var address)
            || address.Scheme is not ("http" or "https"))
        {
            throw new BadInputException(
                "URL", "this is not a web address", "Give the project's, as the browser shows it.");
        }

        if (address.UserInfo.Length > 0)
        {
            throw new BadInputException("URL", "it has a user or a password in it", "Give the token in a variable.");
        }

        var labels = address.Host.Split('.', '-');
        var tracker = name is null
            ? All.FirstOrDefault(one => one.Hosts.Intersect(labels).Any())
            : All.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        var why = name is null ? $"{address.Host} does not tell which tracker it runs" : $"\"{name}\" is not known";
        return tracker?.Open(address, string.IsNullOrWhiteSpace(query) ? null : query.Trim(), variable)
            ?? throw new BadInputException("--tracker", why, $"Give --tracker {Names}.");
    }

    /// <summary>The parts of an address's path, still escaped.</summary>
    public static string[] PathOf(Uri address) =>
        address.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries);

    public static Uri At(Uri address, params IEnumerable<string> path) =>
        new($"{address.GetLeftPart(UriPartial.Authority)}/{string.Concat(path.Select(part => part + '/'))}");

    public static BadInputException NoProject(string example) =>
        new("URL", "it names no project", $"Give one such as {example}.");
}
