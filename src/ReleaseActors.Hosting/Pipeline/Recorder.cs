using System.Diagnostics;
using Akka.Actor;
using ReleaseActors.Store;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Pipeline;

/// <summary>
/// Gives blocks to the store as they come, and folds them into the summary in the order of their indices, if it can
/// while they are still in the cache. All that it knows, it can learn again from the store.
/// </summary>
internal sealed class Recorder(StudyStore store, Action<StudyStatus> publish, Study? study = null) : UntypedActor
{
    /// <summary>
    /// Blocks that come before their turn wait in memory up to this many bytes. The rest are read back from the store.
    /// </summary>
    private const int MostWaiting = 256 << 20;

    /// <summary>
    /// Folding a long backlog stops after this many blocks to look at the mail, so that Ctrl-C is heard.
    /// </summary>
    private const int BlocksAtOnce = 32;

    /// <summary>
    /// A summary is made after the shorter time only if the points have grown by this factor. Fewer would hardly move
    /// it, and it costs as much as storing thousands of them.
    /// </summary>
    private const double MarkedGrowth = 1.2;

    private static readonly TimeSpan ShortWait = TimeSpan.FromSeconds(1), LongWait = TimeSpan.FromSeconds(5);

    private readonly Summariser summariser = new(store.Definition, study);
    private readonly Dictionary<long, PackedBlock> waiting = [];
    private readonly ColumnBuffers buffers = new();
    private long waitingBytes;
    private StudySummary? summary;
    private Tally published = store.Points;
    private long? summarisedAt;
    private bool opened, closed, backlogged;

    protected override void PreStart() => Self.Tell(new FoldMore());

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case var _ when closed:
                break;
            case PackedBlock block:
                Record(block);
                break;
            case FoldMore:
                backlogged = false;
                Fold();
                break;
            case Tick:
                store.Commit();
                if (IsSummaryDue())
                {
                    Save(StudyState.Running);
                }

                PublishCommits();
                break;
            case Interrupt:
                store.Commit();
                Close(StudyState.Interrupted);
                break;
        }
    }

    private bool IsSummaryDue()
    {
        var hasNews = opened && summariser.Points != summary?.Points;
        var wait = summariser.Points.Done > MarkedGrowth * summary?.Points.Done ? ShortWait : LongWait;
        return hasNews && (summarisedAt is not { } then || Stopwatch.GetElapsedTime(then) >= wait);
    }

    private void Record(PackedBlock block)
    {
        var parts = store.Add(block);

        // A recorder that has started again counts from nothing, and so does its coordinator once it hears so.
        if (opened)
        {
            Context.Parent.Tell(new BlockRecorded());
        }

        foreach (var part in parts)
        {
            if (waitingBytes < MostWaiting || part.Range.Start == summariser.Points.Done)
            {
                waiting.Add(part.Range.Start, part);
                waitingBytes += part.Length;
            }
        }

        PublishCommits();
        Fold();
    }

    private void Fold()
    {
        for (var folded = 0; !summariser.IsComplete && folded < BlocksAtOnce; folded++)
        {
            if (!TryFoldNext())
            {
                Open();
                return;
            }
        }

        if (summariser.IsComplete)
        {
            Close(StudyState.Complete);
        }
        else if (!backlogged)
        {
            backlogged = true;
            Self.Tell(new FoldMore());
        }
    }

    private bool TryFoldNext()
    {
        var next = summariser.Points.Done;
        waiting.Remove(next, out var packed);
        if ((packed?.Unpack(buffers) ?? store.BlockAt(next, buffers)) is not { } block)
        {
            return false;
        }

        summariser.Add(block);
        waitingBytes -= packed?.Length ?? 0;
        return true;
    }

    private void Open()
    {
        if (!opened)
        {
            opened = true;
            Context.Parent.Tell(new RecordOpened(store.Missing(new(0, summariser.Total))));
        }
    }

    private void Close(StudyState state)
    {
        // While an earlier run's blocks are still being folded, that run's summary is the better one.
        if (opened || state == StudyState.Complete)
        {
            Save(state);
        }

        closed = true;
        Publish(state);
        Context.Parent.Tell(new RecordClosed());
    }

    private void Save(StudyState state)
    {
        summary = summariser.Summary(quick: state == StudyState.Running);
        store.Save(summary, summariser.Total, state == StudyState.Complete);
        summarisedAt = summary.Points.Done == 0 ? null : Stopwatch.GetTimestamp();
        Publish(state);
    }

    private void PublishCommits()
    {
        if (opened && store.Points != published)
        {
            Publish(StudyState.Running);
        }
    }

    private void Publish(StudyState state)
    {
        summary ??= summariser.Summary(quick: true);
        published = store.Points;
        publish(StudyStatus.Of(state, summariser.Total, published, store.Resumed, summary));
    }

    private sealed record FoldMore : IStudyMessage;
}
