using System.Diagnostics;

namespace ReleaseActors.Cluster;

/// <summary>Probes for a worker's coordinator until it answers, and says from time to time why it has not.</summary>
/// <param name="join">Where to look.</param>
/// <param name="limit">How long to go without a coordinator. Null is for ever.</param>
/// <param name="network">The key.</param>
/// <param name="log">Hears of the wait.</param>
internal sealed class CoordinatorSearch(NodeAddress join, TimeSpan? limit, Network network, IClusterLog log)
{
    private const string NoAnswerYet = "no answer yet";

    private static readonly TimeSpan BetweenProbes = TimeSpan.FromMilliseconds(500);

    /// <summary>The time between reminders doubles from the first of these to the second.</summary>
    private static readonly TimeSpan FirstReminder = TimeSpan.FromSeconds(10), RarestReminder = TimeSpan.FromMinutes(1);

    private readonly Stopwatch waited = Stopwatch.StartNew();
    private volatile string obstacle = NoAnswerYet;

    public NodeAddress Address => join;

    /// <summary>The worker had a coordinator until now, so the next wait starts from nothing.</summary>
    public void Restart()
    {
        waited.Restart();
        obstacle = NoAnswerYet;
    }

    /// <exception cref="IOException">The limit has passed.</exception>
    public async Task<ProbeAnswer> FindAsync(CancellationToken stop)
    {
        using var search = CancellationTokenSource.CreateLinkedTokenSource(stop);
        search.CancelAfter(limit is { } most ? Max(most - waited.Elapsed, TimeSpan.Zero) : Timeout.InfiniteTimeSpan);
        _ = RemindAsync(search.Token);
        try
        {
            return await ProbeUntilAnsweredAsync(search.Token);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            throw new IOException($"No coordinator took this worker at {join} within {limit?.TotalSeconds} s "
                + $"({obstacle}). Start it with `study run --listen`, check the address, or raise --wait.");
        }
        finally
        {
            await search.CancelAsync();
        }
    }

    private static TimeSpan Max(TimeSpan one, TimeSpan other) => one > other ? one : other;

    private async Task RemindAsync(CancellationToken stop)
    {
        for (var pause = FirstReminder; ; pause = 2 * pause < RarestReminder ? 2 * pause : RarestReminder)
        {
            await Task.Delay(pause, stop);
            log.StillWaiting(join.ToString(), waited.Elapsed, obstacle);
        }
    }

    private async Task<ProbeAnswer> ProbeUntilAnsweredAsync(CancellationToken stop)
    {
        for (; ; await Task.Delay(BetweenProbes, stop))
        {
            var address = join;
            try
            {
                var answer = await KeyProbe.FindAsync(address, network.Key, stop);
                network.RequireKeyFor("the coordinator's address", answer.Name);
                address = answer.Name;
                return address == join ? answer : await KeyProbe.FindAsync(address, network.Key, stop);
            }
            catch (Exception failure) when (failure is IOException or TimeoutException)
            {
                Note(address == join
                    ? failure.Message
                    : $"it calls itself {address}, which cannot be reached from here ({failure.Message}). "
                        + $"Give it --advertise {join.Host}");
            }
        }
    }

    private void Note(string why)
    {
        if (why != obstacle)
        {
            obstacle = why;
            log.Waiting(join.ToString(), why);
        }
    }
}
