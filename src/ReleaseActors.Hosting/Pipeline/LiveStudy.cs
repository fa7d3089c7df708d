using System.Diagnostics;
using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>
/// Gathers what the actors report into events, and into a <see cref="Snapshot"/> that any thread may read at no cost to
/// the study.
/// </summary>
internal sealed class LiveStudy : IStudyWatcher
{
    private const int MostLostWorkersShown = 10;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly List<Share> shares = [];
    private readonly RateMeter meter = new();
    private readonly string name;
    private readonly IStudyLog log;
    private volatile StudyStatus status;
    private volatile StudySnapshot snapshot;

    public LiveStudy(string name, StudyStatus start, IStudyLog log)
    {
        (this.name, status, this.log) = (name, start, log);
        snapshot = Refresh();
    }

    /// <summary>The latest, which is at most a quarter of a second old.</summary>
    public StudySnapshot Snapshot => snapshot;

    public TimeSpan Elapsed => clock.Elapsed;

    public void Publish(StudyStatus latest) => status = latest;

    public StudySnapshot Refresh()
    {
        lock (gate)
        {
            var (now, latest) = (clock.Elapsed, status);
            var rate = meter.Mark(now, latest.Points.Done);
            var pointsLeft = latest.Total - latest.Points.Done;
            TimeSpan? left = rate > 0 ? TimeSpan.FromSeconds(Math.Min(int.MaxValue, pointsLeft / rate)) : null;
            var workers = shares.Select(share => share.At(now));
            return snapshot = new(name, latest, now, rate, left, [.. workers], log.Recent);
        }
    }

    public void WorkerJoined(string worker, int threads)
    {
        lock (gate)
        {
            var earlier = shares.Find(share => share.Name == worker)?.Points ?? 0;
            shares.RemoveAll(share => share.Name == worker);
            shares.Add(new(worker, threads) { Points = earlier });
            shares[^1].Meter.Mark(clock.Elapsed, earlier);
        }

        log.WorkerJoined(worker, threads);
    }

    public void WorkerLost(string worker, string why)
    {
        lock (gate)
        {
            shares.Find(share => share.Name == worker)?.IsPresent = false;
            if (shares.FindAll(share => !share.IsPresent) is { Count: > MostLostWorkersShown } lost)
            {
                shares.Remove(lost[0]);
            }
        }

        log.WorkerLost(worker, why);
    }

    public void RangeReturned(string worker, long points)
    {
        lock (gate)
        {
            shares.Find(share => share.Name == worker)?.Points += points;
        }
    }

    public void RangeLeasedAgain(IndexRange range, string why) => log.RangeLeasedAgain(range, why);

    private sealed record Share(string Name, int Threads)
    {
        public RateMeter Meter { get; } = new();

        public bool IsPresent { get; set; } = true;

        public long Points { get; set; }

        public WorkerSnapshot At(TimeSpan now) =>
            new(Name, Threads, IsPresent, Points, Rate: IsPresent ? Meter.Mark(now, Points) : 0);
    }
}
