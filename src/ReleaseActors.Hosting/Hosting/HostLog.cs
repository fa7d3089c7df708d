using Akka.Actor;
using Akka.DependencyInjection;
using Microsoft.Extensions.Logging;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels.Studies;
using static Microsoft.Extensions.Logging.LogLevel;

namespace ReleaseActors.Hosting;

/// <summary>One study's events, in the host's own log. Those that the tool has too have its names.</summary>
internal sealed class HostLog(ILogger logger, StudyLabel study) : IStudyLog
{
    /// <summary>A host has no live page to show them on.</summary>
    public ImmutableArray<StudyEvent> Recent => [];

    public static ILogger LoggerOf(ActorSystem system) =>
        DependencyResolver.For(system).Resolver.GetService<ILogger<ReleaseStudies>>();

    public void Started(StudyStatus status)
    {
        const string Template = "started {Total} points, with {Resumed} already done";
        Write("started", Information, Template, [status.Total, status.Resumed]);
    }

    public void Progress(StudySnapshot now) =>
        Write("progress", Trace, "{Done} of {Total} points", [now.Status.Points.Done, now.Status.Total]);

    public void Ended(StudySnapshot last, StudyDefinition definition)
    {
        var (points, how) = (last.Status.Points, last.Status.State == StudyState.Complete ? "finished" : "interrupted");
        const string Tally = " with {Done} of {Total} points: {Ok} ok, {Infeasible} infeasible, {Errors} in error";
        object[] values = [points.Done, last.Status.Total, points.Ok, points.Infeasible, points.Error];
        Write(how, Information, how + Tally, values);
    }

    public void Repaired(string how) => Write("store-repaired", Warning, "{Text}", [how]);

    public void Failed(Exception cause) => Write("failed", Error, "the run failed on this node", [], cause);

    public void WorkerJoined(string worker, int threads) =>
        Write("worker-joined", Information, "worker {Worker} joined (threads: {Threads})", [worker, threads]);

    public void WorkerLost(string worker, string why) =>
        Write("worker-lost", Warning, "worker {Worker} was lost: {Reason}", [worker, why]);

    public void WorkerRefused(string worker, string why) =>
        Write("worker-refused", Warning, "worker {Worker} was turned away: {Reason}", [worker, why]);

    public void RangeLeasedAgain(IndexRange range, string why)
    {
        const string Template = "points {First} to {Last} are leased again: {Reason}";
        Write("range-lent-again", Debug, Template, [range.Start, range.End - 1, why]);
    }

    public void Joined(Address coordinator) =>
        Write("joined", Information, "working for the coordinator at {Address}", [coordinator]);

    public void Refused(Address coordinator, string why) =>
        Write("refused", Warning, "not working for the coordinator at {Address}: {Reason}", [coordinator, why]);

    private void Write(string kind, LogLevel level, string template, object[] values, Exception? cause = null)
    {
        if (logger.IsEnabled(level))
        {
#pragma warning disable CA1848, CA2254 // The templates are constants, and events are few.
            logger.Log(level, new EventId(0, kind), cause, "Study {Folder}: " + template, [study.Folder, .. values]);
#pragma warning restore CA1848, CA2254
        }
    }
}
