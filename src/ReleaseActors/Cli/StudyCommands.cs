using System.CommandLine;

namespace ReleaseActors.Cli;

internal static class StudyCommands
{
    public static Command[] Create(Terminal terminal) => [new("study", terminal.Bold(""))];
}
