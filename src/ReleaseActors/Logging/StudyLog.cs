using System.Diagnostics;
using System.Net.Sockets;
using ReleaseActors.Cluster;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels.Studies;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using static Serilog.Events.LogEventLevel;

namespace ReleaseActors.Logging;

/// <summary>
/// Every structured event of a node, at a bounded rate. Each has the properties Event, Study and Node. Any thread may
/// call it.
/// </summary>
internal sealed class StudyLog : IClusterLog, ILogEventSink, IAsyncDisposable
{
    private const int MostEventsASecond = 20;
    private const int MostRecent = 100;

    private static readonly TimeSpan BetweenProgress = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ProgressBar? bar;
    private readonly List<LogServer> servers = [];
    private readonly Logger local, remote;
    private readonly string node;
    private ImmutableArray<StudyEvent> recent = [];
    private TimeSpan progressAt;
    private long second, inSecond, dropped;

    public StudyLog(Terminal terminal, LogTargets targets, string node, string study)
    {
        (this.node, Study) = (node, study);
        bar = terminal.CanRedraw ? new ProgressBar(terminal.Error) : null;
        if (targets.Seq is { } seq)
        {
            servers.Add(LogServer.Seq(seq, targets.SeqApiKey, Undelivered));
        }

        if (targets.Otlp is { } otlp)
        {
            servers.Add(LogServer.OpenTelemetry(otlp, node, Undelivered));
        }

        local = targets.AddFileTo(WritingTo([this, new TerminalSink(terminal.Error, bar)])).CreateLogger();
        remote = WritingTo(servers).CreateLogger();
    }

    public string Study { get; set; }

    public ImmutableArray<StudyEvent> Recent => recent;

    public void Started(StudyStatus status)
    {
        const string Template = "Started a {Design:l} study of {Total} points, with {Resumed} already done";
        Write("started", Information, Template, status.Summary.Design, status.Total, status.Resumed);
    }

    public void Progress(StudySnapshot now)
    {
        bar?.Draw(now);
        if (now.Elapsed - progressAt < BetweenProgress)
        {
            return;
        }

        progressAt = now.Elapsed;
        const string Template = "{Done} of {Total} points, {Rate} a second on {Workers} workers";
        var workers = now.Workers.Count(worker => worker.IsPresent);
        object[] values = [now.Status.Points.Done, now.Status.Total, Math.Round(now.Rate, 1), workers];
        object[] left = now.TimeLeft is { } time ? [Math.Ceiling(time.TotalSeconds)] : [];
        var template = left is [] ? Template : Template + ", {SecondsLeft} s left";
        Write("progress", Information, template, [.. values, .. left]);
    }

    public void Ended(StudySnapshot last)
    {
        bar?.Clear();

        // The terminal gets these with the summary.
        foreach (var warning in last.Status.Summary.Warnings)
        {
            Tagged(remote, "warning").Warning("{Text:l} ({Code:l})", warning.Message, warning.Code);
        }

        const string Tally =
            " with {Done} of {Total} points after {Seconds} s: {Ok} ok, {Infeasible} infeasible, {Errors} in error";
        var (points, seconds) = (last.Status.Points, Math.Round(last.Elapsed.TotalSeconds, 2));
        var verb = last.Status.State == StudyState.Complete ? "Finished" : "Interrupted";
        object[] values = [points.Done, last.Status.Total, seconds, points.Ok, points.Infeasible, points.Error];
        Write(verb.ToLowerInvariant(), Information, verb + Tally, values);
    }

    public void Failed(Exception cause) => Write("failed", Error, "The run failed: {Reason:l}", cause.Message);

    public void WorkerJoined(string worker, int threads) =>
        Limited("worker-joined", Information, "Worker {Worker:l} joined (threads: {Threads})", worker, threads);

    public void WorkerLost(string worker, string why) =>
        Limited("worker-lost", Warning, "Worker {Worker:l} was lost: {Reason:l}", worker, why);

    public void WorkerRefused(string worker, string why) =>
        Limited("worker-refused", Warning, "Worker {Worker:l} was turned away: {Reason:l}", worker, why);

    public void RangeLentAgain(IndexRange range, string why)
    {
        const string Template = "Points {First} to {Last} are lent again: {Reason:l}";
        Limited("range-lent-again", Information, Template, range.Start, range.End - 1, why);
    }

    public void Listening(string address) =>
        Write("listening", Information, "Workers can join at {Address:l}", address);

    public void Waiting(string address, string why) =>
        Limited("waiting", Information, "Waiting for the coordinator at {Address:l}: {Reason:l}", address, why);

    public void StillWaiting(string address, TimeSpan waited, string why)
    {
        const string Template = "Still waiting for the coordinator at {Address:l} after {Seconds} s: {Reason:l}";
        Write("waiting", Information, Template, address, Math.Round(waited.TotalSeconds), why);
    }

    public void Joined(string address, int threads) =>
        Limited("joined", Information, "Joined the coordinator at {Address:l} (threads: {Threads})", address, threads);

    public void Left(string why) => Write("left", Information, "Left the study: {Reason:l}", why);

    public void FromAkka(Akka.Event.LogEvent entry)
    {
        // A peer that goes away is no fault, and the study's own events tell of it.
        if (IsPeerLeaving(entry.Cause))
        {
            return;
        }

        var level = entry.LogLevel() switch
        {
            Akka.Event.LogLevel.ErrorLevel => Error,
            Akka.Event.LogLevel.WarningLevel => Warning,
            Akka.Event.LogLevel.InfoLevel => Information,
            _ => LogEventLevel.Debug,
        };
        var firstLine = entry.Message?.ToString()?.Split('\n')[0];
        Limited("akka", level, "Akka: {Text:l} {Cause:l}", firstLine, entry.Cause?.Message ?? "");
    }

    void ILogEventSink.Emit(LogEvent logEvent)
    {
        if (TerminalSink.KindOf(logEvent) is var kind and not "progress")
        {
            lock (gate)
            {
                var number = recent.IsEmpty ? 1 : recent[^1].Number + 1;
                var isTrouble = logEvent.Level >= Warning;
                var entry = new StudyEvent(number, logEvent.Timestamp, kind, isTrouble, logEvent.RenderMessage());
                recent = [.. recent.TakeLast(MostRecent - 1), entry];
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        bar?.Clear();
        await Task.WhenAll(servers.Select(server => server.DisposeAsync().AsTask()));
        local.Dispose();
    }

    private static LoggerConfiguration WritingTo(IEnumerable<ILogEventSink> sinks) =>
        sinks.Aggregate(new LoggerConfiguration().MinimumLevel.Debug(), (log, sink) => log.WriteTo.Sink(sink));

    /// <summary>That includes a probe of the port, which hangs up before TLS has begun or asks in the clear.</summary>
    private static bool IsPeerLeaving(Exception? cause) =>
        cause is IOException { Message: "Channel is closed" }
            or SocketException { SocketErrorCode: SocketError.ConnectionReset }
        || cause?.GetType().Name
            is "EndpointDisassociatedException" or "ShutDownAssociation" or "InvalidAssociationException"
            or "NotSslRecordException";

    private void Undelivered(string address, string why)
    {
        const string Template = "Events are not reaching {Address:l}: {Reason:l}. The study is not affected";
        Write("events-undelivered", Warning, Template, address, why);
    }

    /// <summary>
    /// For events that others can cause at any rate. Those over the limit are counted, and the count goes out with the
    /// next that is not.
    /// </summary>
    private void Limited(string kind, LogEventLevel level, string template, params object?[] values)
    {
        long missed;
        lock (gate)
        {
            var now = (long)clock.Elapsed.TotalSeconds;
            (second, inSecond) = (now, now == second ? inSecond + 1 : 1);
            if (inSecond > MostEventsASecond)
            {
                dropped++;
                return;
            }

            (missed, dropped) = (dropped, 0);
        }

        if (missed > 0)
        {
            Write("events-dropped", Warning, "{Count} events came too fast to log", missed);
        }

        Write(kind, level, template, values);
    }

    private void Write(string kind, LogEventLevel level, string template, params object?[] values)
    {
        Tagged(local, kind).Write(level, template, values);
        Tagged(remote, kind).Write(level, template, values);
    }

    private ILogger Tagged(Logger logger, string kind) =>
        logger.ForContext("Event", kind).ForContext(nameof(Study), Study).ForContext("Node", node);
}
