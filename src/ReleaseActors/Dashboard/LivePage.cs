using ReleaseActors.Cluster;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Dashboard;

/// <summary>
/// The dashboard of one command. It polls the study's snapshot at its own pace, so the study never knows of viewers.
/// Only starting one loads ASP.NET.
/// </summary>
internal sealed class LivePage : IAsyncDisposable
{
    private static readonly TimeSpan BetweenFrames = TimeSpan.FromMilliseconds(500);

    private readonly Feed feed = new();
    private readonly PeriodicTimer timer = new(BetweenFrames);
    private IAsyncDisposable? server;
    private Task? showing;
    private volatile Shown? shown;
    private volatile CampaignFrame? campaign;

    /// <summary>Where to open it, token and all. For a wildcard, the second is for other machines.</summary>
    public ImmutableArray<string> Urls { get; private set; }

    /// <summary>Takes the port, or says why it cannot. Viewers wait until <see cref="Show"/>.</summary>
    public static async Task<LivePage> StartAsync(NodeAddress address, string? fixedToken, string? advertise)
    {
        var (page, access) = (new LivePage(), new Access(address, fixedToken));
        var server = await WebServer.StartAsync(address, access, page.feed);
        string[] hosts = address.IsWildcard ? ["127.0.0.1", advertise ?? NodeAddress.OfThisMachine()] : [address.Host];
        (page.server, page.Urls) = (server, [.. hosts.Distinct().Select(host => access.UrlAt(new(host, server.Port)))]);
        return page;
    }

    /// <summary>
    /// Starts to follow a study, and the first time tells the user where. That is no log event, since the token must
    /// stay out of log files and Seq.
    /// </summary>
    public void Show(Func<StudySnapshot> latest, StudyDefinition definition, TextWriter error)
    {
        shown = new(latest, new Frames(definition));
        if (showing is not null)
        {
            return;
        }

        showing = Task.Run(PublishAsync);
        foreach (var (url, label) in Urls.Zip(["Dashboard", "Dashboard, from other machines"]))
        {
            error.WriteLine($"{label}: {url}");
        }
    }

    /// <summary>Shows a campaign above whichever of its studies is running.</summary>
    public void Follow(Campaign latest) => campaign = new(latest);

    /// <summary>Sends every viewer the last frame, and then stops listening.</summary>
    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await using (server)
        {
            await (showing ?? Task.CompletedTask);
        }
    }

    private async Task PublishAsync()
    {
        do
        {
            Publish(isLast: false);
        }
        while (await timer.WaitForNextTickAsync());
        Publish(isLast: true);
    }

    private void Publish(bool isLast)
    {
        var (latest, frames) = shown!;
        var now = latest();
        var frame = frames.Next(now, isLast);
        feed.Publish(campaign?.AddTo(frame, now, isLast) ?? frame, isLast);
    }

    private sealed record Shown(Func<StudySnapshot> Latest, Frames Frames);
}
