using ReleaseModels;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Sinks.OpenTelemetry;

namespace ReleaseActors.Logging;

/// <summary>
/// Sends events to Seq or an OpenTelemetry endpoint. They wait in a bounded queue of their own, so a server that is
/// slow or down never holds up a study.
/// </summary>
internal sealed class LogServer(Logger logger, DeliveryWatch watch) : ILogEventSink, IAsyncDisposable
{
    private const int MostQueued = 10_000;
    private const string SeqKeyVariable = "RELEASE_ACTORS_SEQ_API_KEY";

    private static readonly TimeSpan BetweenBatches = TimeSpan.FromSeconds(1), Step = TimeSpan.FromSeconds(0.05);

    /// <summary>How long the last events get: longest with a server that has been taking them.</summary>
    private TimeSpan LongestFlush => TimeSpan.FromSeconds(watch.IsTaking ? 5 : watch.HasComplained ? 0.25 : 1.5);

    public static LogServer Seq(string address, string? apiKey, Action<string, string> complain)
    {
        var url = LogTargets.WebAddress("--seq", address, "http://localhost:5341");
        var key = apiKey?.Trim() ?? "";
        if (!Secrets.CanBeSent(key))
        {
            throw new BadInputException(SeqKeyVariable, "it has a character that no key has", "Copy the key again.");
        }

        var watch = new DeliveryWatch(url, SeqKeyVariable, timeout: null, complain)
        {
            Headers = key is "" ? [] : [new("X-Seq-ApiKey", key)],
        };
        var log = new LoggerConfiguration().MinimumLevel.Debug().WriteTo.Seq(
            url.AbsoluteUri, period: BetweenBatches, queueSizeLimit: MostQueued, messageHandler: watch);
        return new(log.CreateLogger(), watch);
    }

    public static LogServer OpenTelemetry(OtlpTarget target, string node, Action<string, string> complain)
    {
        var watch = new DeliveryWatch(target.Url, "OTEL_EXPORTER_OTLP_HEADERS", target.Timeout, complain)
        {
            Headers = [.. target.Headers],
        };
        void Configure(BatchedOpenTelemetrySinkOptions sink)
        {
            (sink.Endpoint, sink.LogsEndpoint) = (null, target.Url.AbsoluteUri);
            sink.Protocol = target.IsGrpc ? OtlpProtocol.Grpc : OtlpProtocol.HttpProtobuf;
            sink.ResourceAttributes = target.Resource.ToDictionary(pair => pair.Key, object (pair) => pair.Value);
            sink.ResourceAttributes.TryAdd("service.instance.id", node);
            sink.HttpMessageHandler = watch;
            sink.BatchingOptions.BufferingTimeLimit = BetweenBatches;
            sink.BatchingOptions.QueueLimit = MostQueued;
        }

        var log = new LoggerConfiguration().MinimumLevel.Debug();
        return new(log.WriteTo.OpenTelemetry(Configure, ignoreEnvironment: true).CreateLogger(), watch);
    }

    public void Emit(LogEvent logEvent) => logger.Write(logEvent);

    public async ValueTask DisposeAsync()
    {
        // An answer that comes meanwhile changes how long it is worth waiting.
        var flushed = Task.Run(logger.Dispose);
        for (var waited = TimeSpan.Zero; waited < LongestFlush && !flushed.IsCompleted; waited += Step)
        {
            await Task.WhenAny(flushed, Task.Delay(Step));
        }

        if (!flushed.IsCompleted)
        {
            watch.GiveUp();
        }
    }
}
