using System.CommandLine;
using ReleaseActors.Cluster;
using ReleaseActors.Logging;
using ReleaseActors.Pipeline;
using ReleaseActors.Terminals;
using ReleaseModels;

namespace ReleaseActors.Cli;

/// <summary>
/// The options that <c>study run</c> and <c>worker</c> share. Each falls back on an environment variable named after
/// it.
/// </summary>
internal sealed class StudyNodeOptions(string threadsHelp, string listenHelp)
{
    private const int MostThreads = 1024;

    private readonly Option<string>
        threads = Make("--threads", "N", threadsHelp),
        listen = Make("--listen", "HOST:PORT", listenHelp),
        key = Make("--key", "FILE", "The cluster's key, from `cluster-key`. Required off loopback."),
        advertise = Make("--advertise", "HOST", "The name or address at which other nodes reach this one."),
        config = Make("--config", "FILE.hocon", "Akka settings that override the defaults."),
        logFile = Make("--log-file", "FILE", "Append events to this file, as compact JSON lines."),
        seq = Make("--seq", "URL", "Send events to this Seq server."),
        otlp = Make("--otlp", "URL", "Send events to this OpenTelemetry endpoint. OTEL_EXPORTER_OTLP_* apply too.");

    public static Option<string> Make(string name, string argument, string help) =>
        new(name) { HelpName = argument, Description = $"{help} [env: {VariableOf(name)}]" };

    public static string? ValueOf(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) ?? Variable(option.Name);

    public Command AddTo(Command command)
    {
        Array.ForEach([threads, listen, key, advertise, config, logFile, seq, otlp], command.Add);
        return command;
    }

    public int Threads(ParseResult parsed, int fewest)
    {
        if (ValueOf(parsed, threads) is not { } text)
        {
            return Math.Min(Environment.ProcessorCount, MostThreads);
        }

        var cure = fewest == 0 || text != "0" ? "Give one." : "0 is only for a coordinator, with --listen.";
        return int.TryParse(text, out var count) && count >= fewest && count <= MostThreads
            ? count
            : throw new BadInputException(
                $"--threads {text}", $"this is not a whole number from {fewest} to {MostThreads}", cure);
    }

    public NodeAddress? Listen(ParseResult parsed) =>
        ValueOf(parsed, listen) is { } text ? NodeAddress.Parse("--listen", text, anyPort: true) : null;

    public LogTargets Logs(ParseResult parsed, Terminal terminal) =>
        new(ValueOf(parsed, logFile), ValueOf(parsed, seq), Variable("--seq-api-key"), Otlp(parsed, terminal));

    public Network Network(ParseResult parsed, Terminal terminal)
    {
        var keyFile = ValueOf(parsed, key);
        var network = new Network(
            keyFile is null ? null : ClusterKey.Load(keyFile),
            ValueOf(parsed, advertise) is { } host ? NodeAddress.HostOf("--advertise", host) : null,
            ValueOf(parsed, config) is { } path ? ReadConfig(path) : null);
        if (keyFile is not null && ClusterKey.IsOpenToOthers(keyFile))
        {
            var message = $"Other users can read {keyFile}, and so join the cluster. Run `chmod 600 {keyFile}`.";
            terminal.Warn([new("open-key", message)]);
        }

        if (Listen(parsed) is { } address)
        {
            network.RequireKeyFor("--listen", address);
        }

        return network;
    }

    private static string VariableOf(string option) =>
        "RELEASE_ACTORS_" + option[2..].Replace('-', '_').ToUpperInvariant();

    private static string? Variable(string option) =>
        Environment.GetEnvironmentVariable(VariableOf(option)) is { Length: > 0 } value ? value : null;

    private static UserConfig ReadConfig(string path)
    {
        try
        {
            return UserConfig.Parse($"--config {path}", File.ReadAllText(path));
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The rest of the message quotes the file, which may hold a password.
            var why = $"it cannot be read as HOCON ({failure.Message.Split('\n')[0].TrimEnd('.', ':', ' ', '\r')})";
            throw new BadInputException($"--config {path}", why, "Start from the project's config/akka.hocon.");
        }
    }

    /// <summary>The standard variables may be meant for other programs, so alone they never stop a study.</summary>
    private OtlpTarget? Otlp(ParseResult parsed, Terminal terminal)
    {
        var asked = ValueOf(parsed, otlp);
        try
        {
            return OtlpTarget.Of(asked, Environment.GetEnvironmentVariable);
        }
        catch (BadInputException refusal) when (asked is null)
        {
            terminal.Warn([new("otlp-unusable", $"{refusal.Message} No events are sent there.")]);
            return null;
        }
    }
}
