using System.CommandLine;
using System.CommandLine.Help;
using ReleaseActors.Terminals;
using ReleaseModels;

namespace ReleaseActors.Cli;

/// <summary>Picks the command, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var parser = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = Root(terminal).Parse(args.Length == 0 ? ["--help"] : args, parser);
        if (parsed.Errors.Count > 0)
        {
            var help = $"{HelpWithExamples.PathOf(parsed.CommandResult.Command)} --help";
            terminal.Error.WriteLine($"error: {Terminal.Plain(parsed.Errors[0].Message)} See `{help}`.");
            return ExitCode.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (Exception failure)
        {
            var expected = failure is BadInputException or IOException or UnauthorizedAccessException;
            terminal.Error.WriteLine($"error: {Terminal.Plain(expected ? failure.Message : failure.ToString())}");
            return failure is BadInputException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    private static Command Root(Terminal terminal) =>
        new Command("release-actors", "When should we stop testing and release?")
        {
            new HelpOption { Action = new HelpWithExamples() },
            new VersionOption(),
            PullCommand.Create(terminal),
            FitCommand.Create(terminal),
            InitCommand.Create(terminal),
            CheckCommand.Create(terminal),
            PlanCommand.Create(terminal),
            BacktestCommand.Create(terminal),
            StudyCommands.Create(terminal),
            WorkerCommand.Create(terminal),
            ClusterKeyCommand.Create(terminal),
        }.WithExamples(
            "init bugs.csv", "check plan.toml", "plan plan.toml", "fit failures.csv",
                "study run plan.toml --out results");
}
