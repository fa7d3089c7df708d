using System.Diagnostics;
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
/// Every structured event of a node, at a bounded rate. docs/logs.md lists them, with their properties. Any thread may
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

    public StudyLog(Terminal terminal, LogTargets targets, string node)
    {
        this.node = node;
        bar = terminal.CanRedraw ? new ProgressBar(terminal.Error) : null;
        if (targets.Seq is { } seq)
        {
            servers.Add(LogServer.Seq(seq, targets.SeqApiKey, Undelivered));
        }

        if (targets.Otlp is { } otlp)
        {
            servers.Add(LogServer.OpenTelemetry(otlp, node, Undelivered));
        }

        ILogEventSink[] file = targets.File is { } path ? [new LogFile(path, Undelivered)] : [];
        local = WritingTo([this, new TerminalSink(terminal.Error, bar), .. file]).CreateLogger();
        remote = WritingTo(servers).CreateLogger();
    }

    public StudyLabel? Study { get; set; }

    /// <summary>The campaign's name, on its coordinator.</summary>
    public string? Campaign { get; set; }

    public ImmutableArray<StudyEvent> Recent => recent;

    public void Started(StudyStatus status)
    {
        progressAt = TimeSpan.Zero;
        const string Template = "Started a {Design:l} study of {Total} points, with {Resumed} already done";
        Write("started", Information, Template, status.Summary.Design, status.Total, status.Resumed);
    }

    public void Progress(StudySnapshot now)
    {
        bar?.Draw(now, named: Campaign is not null);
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

    public void Ended(StudySnapshot last, StudyDefinition definition)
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
        object[] values = [points.Done, last.Status.Total, seconds, points.Ok, points.Infeasible, points.Error];
        if (last.Status.State != StudyState.Complete)
        {
            Write("interrupted", Information, "Interrupted" + Tally, values);
            return;
        }

        var (template, figures) = AnswerEvent.Of(StudyAnswer.Of(last.Status.Summary), definition.History?.Timeline);
        Write("finished", Information, $"Finished{Tally}. {template}", [.. values, .. figures]);
    }

    public void Repaired(string how) => Write("store-repaired", Warning, "{Text:l}", how);

    public void Failed(string why) => Write("failed", Error, "The run failed: {Reason:l}", why);

    public void CampaignProgress(Campaign now)
    {
        const string Template =
            "{Complete} of {Studies} studies are complete and {Failed} failed, with {Done} of {Total} points";
        object[] values = [now.CompleteStudies, now.Studies.Length, now.FailedStudies, now.Points.Done, now.Total];
        Write("campaign-progress", Information, Template, values);
    }

    public void WorkerJoined(string worker, int threads) =>
        Limited("worker-joined", Information, "Worker {Worker:l} joined (threads: {Threads})", worker, threads);

    public void WorkerLost(string worker, string why) =>
        Limited("worker-lost", Warning, "Worker {Worker:l} was lost: {Reason:l}", worker, why);

    public void WorkerRefused(string worker, string why) =>
        Limited("worker-refused", Warning, "Worker {Worker:l} was turned away: {Reason:l}", worker, why);

    public void RangeLeasedAgain(IndexRange range, string why)
    {
        const string Template = "Points {First} to {Last} are leased again: {Reason:l}";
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
        if (AkkaNoise.Includes(entry))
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
                var entry = new StudyEvent(number, logEvent.Timestamp, kind, isTrouble, TerminalSink.LineOf(logEvent));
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
        (Campaign is null ? logger : logger.ForContext(nameof(Campaign), Campaign))
            .ForContext("Event", kind)
            .ForContext(nameof(Study), Study?.Name ?? "")
            .ForContext("StudyId", Study?.Id ?? "")
            .ForContext("Folder", Study?.Folder ?? "")
            .ForContext("Node", node);
}
