using System.Threading.Channels;
using Akka.Actor;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ReleaseActors.Hosting;

namespace ReleaseActors.Tests.Hosting;

/// <summary>A program that hosts the library, with a log that a test can wait on.</summary>
internal sealed class StudyHost : IAsyncDisposable, ILoggerProvider, ILogger
{
    /// <summary>The least frame that Akka allows, and a failure detector that no busy machine trips.</summary>
    private const string ClusterSettings = """
        akka.actor.provider = cluster
        akka.remote.dot-netty.tcp { hostname = "127.0.0.1", port = 0, maximum-frame-size = 32000b }
        akka.cluster.failure-detector.acceptable-heartbeat-pause = 60s
        """;

    private readonly Channel<(string? Kind, string Text)> events = Channel.CreateUnbounded<(string?, string)>();
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(5));

    public StudyHost(Action<AkkaConfigurationBuilder> configure)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(new());
        builder.Logging.AddProvider(this);
        builder.Services.AddSingleton<IHostLifetime, NoSignals>().AddAkka("planning", akka =>
            configure(akka.ConfigureLoggers(loggers => loggers.ClearLoggers().AddLoggerFactory())));
        Host = builder.Build();
    }

    public IHost Host { get; }

    public ActorSystem System => field ??= Host.Services.GetRequiredService<ActorSystem>();

    public ReleaseStudies Studies => ReleaseStudies.For(System);

    public Akka.Cluster.Cluster Cluster => Akka.Cluster.Cluster.Get(System);

    /// <summary>Only a test that fails waits this long.</summary>
    public CancellationToken Patience => patience.Token;

    public static async Task<StudyHost> StartAsync(ReleaseStudyOptions? options = null)
    {
        var host = new StudyHost(akka => akka.WithReleaseStudies(options ?? new() { Threads = 2 }));
        await host.Host.StartAsync();
        return host;
    }

    /// <summary>Starts a cluster, or joins another's. With no options it does not have the library.</summary>
    public static async Task<StudyHost> JoinAsync(StudyHost? seed, ReleaseStudyOptions? options)
    {
        var host = new StudyHost(akka =>
            (options is null ? akka : akka.WithReleaseStudies(options)).AddHocon(ClusterSettings, HoconAddMode.Append));
        await host.Host.StartAsync();
        await host.Cluster.JoinAsync((seed ?? host).Cluster.SelfAddress, host.Patience);
        return host;
    }

    public async Task<StudyProgress> EndOfAsync(string folder) =>
        await Studies.WatchAsync(folder, Patience).LastAsync();

    public async Task<StudyProgress> UntilAsync(string folder, Func<StudyProgress, bool> holds) =>
        await Studies.WatchAsync(folder, Patience).FirstAsync(holds);

    /// <summary>The text of the next event of a kind.</summary>
    public async Task<string> EventAsync(string kind) =>
        (await events.Reader.ReadAllAsync(Patience).FirstAsync(entry => entry.Kind == kind)).Text;

    /// <summary>Stops the program, and gives all that it logged and no test has read.</summary>
    public async Task<List<string>> StopAsync()
    {
        await Host.StopAsync();
        events.Writer.TryComplete();
        return await events.Reader.ReadAllAsync().Select(entry => entry.Text).ToListAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Host.Dispose();
        patience.Dispose();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    void IDisposable.Dispose()
    {
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? cause, Func<TState, Exception?, string> format) =>
        events.Writer.TryWrite((eventId.Name, format(state, cause)));

    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
