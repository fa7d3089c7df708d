using System.CommandLine;

namespace ReleaseActors.Cli;

/// <summary>The options that mean the same to several commands.</summary>
internal static class SharedOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document, with numbers at full precision." };

    public static Option<string[]> Set() => new("--set") { Description = "Act as if this key were written in the plan. May be repeated.", HelpName = "KEY=VALUE" };
}
