using Akka.Actor;
using Akka.Configuration;
using Akka.Event;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using ReleaseModels;

namespace ReleaseActors.Pipeline;

/// <summary>
/// Starts this process's actor system. Akka.Hosting builds it, with no generic host around it: that would slow the
/// start, and take over Ctrl-C.
/// </summary>
internal static class Node
{
    public const string SystemName = "release-actors";

    /// <summary>
    /// The dispatcher whose threads do the computing, so that they never starve timers and heartbeats.
    /// </summary>
    public const string Compute = "release-actors.compute";

    /// <summary>The dispatcher whose one thread lends and borrows a study's ranges.</summary>
    public const string Lending = "release-actors.lending";

    /// <param name="threads">How many threads compute.</param>
    /// <param name="log">Where Akka's own warnings go.</param>
    /// <param name="overrides">The user's settings, which take the place of those in <c>config/akka.hocon</c>.</param>
    /// <param name="configure">Adds what a cluster needs.</param>
    public static ActorSystem Start(
        int threads, Action<LogEvent> log, Config? overrides = null, Action<AkkaConfigurationBuilder>? configure = null)
    {
        var services = new ServiceCollection().AddAkka(SystemName, akka =>
        {
            akka.AddHocon(Settings(threads, overrides), HoconAddMode.Prepend);
            configure?.Invoke(akka);
        });
        var system = Build(services, isUsers: overrides is not null);
        var bridge = system.ActorOf(ActorProps.Of(() => new AkkaLog(log)), "log");
        LogLevel[] levels = [LogLevel.DebugLevel, LogLevel.InfoLevel, LogLevel.WarningLevel, LogLevel.ErrorLevel];
        foreach (var level in levels)
        {
            if (level >= system.EventStream.LogLevel)
            {
                system.EventStream.Subscribe(bridge, level.ClassFor());
            }
        }

        return system;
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

    private static ActorSystem Build(IServiceCollection services, bool isUsers)
    {
        try
        {
            return services.BuildServiceProvider().GetRequiredService<ActorSystem>();
        }
        catch (Exception failure) when (isUsers)
        {
            var why = failure.GetBaseException().Message.TrimEnd('.');
            throw new BadInputException(
                "--config", $"Akka cannot start with it ({why})", "Compare it with the project's config/akka.hocon.");
        }
    }
}
