using System.CommandLine;

namespace ReleaseActors.Cli;

/// <summary>The options that <c>study run</c> and <c>study resume</c> share.</summary>
internal sealed class StudyRunOptions
{
    public Option<string[]> Sets { get; } = SharedOptions.Set();

    public Option<bool> Json { get; } = SharedOptions.Json();

    public Option<string> Dashboard { get; } =
        StudyNodeOptions.Make("--dashboard", "HOST:PORT", "Serve a live page of the study at this address.");

    public StudyNodeOptions Node { get; } = new(
        threadsHelp: "How many threads compute here; 0 leaves it all to workers. Default: one for each core.",
        listenHelp: "Let workers join at this address.");

    public Command AddTo(Command command)
    {
        Array.ForEach<Option>([Sets, Json, Dashboard], command.Add);
        return Node.AddTo(command);
    }
}
