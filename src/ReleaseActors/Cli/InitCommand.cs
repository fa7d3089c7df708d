using System.CommandLine;

namespace ReleaseActors.Cli;

internal static class InitCommand
{
    public static Command Create(Terminal terminal) => new("init", terminal.Bold(""));
}
