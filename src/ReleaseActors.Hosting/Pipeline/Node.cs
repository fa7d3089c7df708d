using Akka.Actor;
using Akka.Configuration;
using Akka.Event;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using LogLevel = Akka.Event.LogLevel;

namespace ReleaseActors.Pipeline;

/// <summary>
/// Starts an actor system for a program that has none of its own. Akka.Hosting builds it, with no generic host around
/// it: that would slow the start, and take over Ctrl-C.
/// </summary>
internal static class Node
{
    public const string SystemName = "release-actors";

    /// <summary>
    /// The dispatcher whose threads do the computing, so that they never starve timers and heartbeats.
    /// </summary>
    public const string Compute = "release-actors.compute";

    /// <param name="threads">How many threads compute.</param>
    /// <param name="log">Where Akka's own warnings go.</param>
    /// <param name="overrides">The user's settings, which take the place of those in <c>config/akka.hocon</c>.</param>
    /// <param name="configure">Adds the node's actors, and what they need.</param>
    /// <param name="services">What those actors are injected with.</param>
    public static async Task<ActorSystem> StartAsync(
        int threads,
        Action<LogEvent> log,
        UserConfig? overrides,
        Action<AkkaConfigurationBuilder> configure,
        IServiceCollection? services = null)
    {
        services ??= new ServiceCollection();
        services.AddSingleton(typeof(ILogger<>), typeof(NullLogger<>));
        services.AddSingleton<IHostApplicationLifetime>(new NoLifetime());
        services.AddAkka(SystemName, akka =>
            configure(akka.AddHocon(Settings(threads, overrides?.Config), HoconAddMode.Prepend)));
        var provider = services.BuildServiceProvider();
        ActorSystem? system = null;
        try
        {
            system = provider.GetRequiredService<ActorSystem>();
            system.Dispatchers.Lookup(Compute);
            Subscribe(system, log);
            await provider.GetRequiredService<IHostedService>().StartAsync(CancellationToken.None);
            return system;
        }
        catch (Exception failure) when (overrides is not null)
        {
            _ = system?.Terminate();
            throw overrides.Refusal(failure);
        }
    }

    /// <summary>
    /// Akka will look for an app.config and compile its pattern for durations. Both are slow the first time, and can be
    /// done beforehand on another core.
    /// </summary>
    public static void WarmUp()
    {
        ConfigurationFactory.Load();
        ConfigurationFactory.ParseString("any = 1s").GetTimeSpan("any");
    }

    public static Config Settings(int threads, Config? overrides = null)
    {
        using var file = new StreamReader(typeof(Node).Assembly.GetManifestResourceStream("akka.hocon")!);
        var threadCount = $"{Compute}.dedicated-thread-pool.thread-count = {threads}";
        var defaults = ConfigurationFactory.ParseString($"{file.ReadToEnd()}\n{threadCount}");
        return overrides?.WithFallback(defaults) ?? defaults;
    }

    /// <summary>The dispatcher <see cref="Compute"/> and nothing else, for a host that has its own settings.</summary>
    public static Config ComputeSettings(int threads) =>
        Settings(threads).GetValue("release-actors").AtKey("release-actors");

    private static void Subscribe(ActorSystem system, Action<LogEvent> log)
    {
        var bridge = system.ActorOf(ActorProps.Of(() => new AkkaLog(log)), "log");
        LogLevel[] levels = [LogLevel.DebugLevel, LogLevel.InfoLevel, LogLevel.WarningLevel, LogLevel.ErrorLevel];
        foreach (var level in levels)
        {
            if (level >= system.EventStream.LogLevel)
            {
                system.EventStream.Subscribe(bridge, level.ClassFor());
            }
        }
    }

    /// <summary>The process outlives its actor system: a worker starts one after another.</summary>
    private sealed class NoLifetime : IHostApplicationLifetime
    {
        public CancellationToken ApplicationStarted => default;

        public CancellationToken ApplicationStopping => default;

        public CancellationToken ApplicationStopped => default;

        public void StopApplication()
        {
        }
    }
}
