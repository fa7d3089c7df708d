using System.CommandLine;
using ReleaseActors.Output;
using ReleaseActors.Store;

namespace ReleaseActors.Cli;

internal static class StudyStatusCommand
{
    public static Command Create(Terminal terminal)
    {
        var (folder, json) = (StudyCommands.Folder(), SharedOptions.Json());
        var command = new Command("status", "Show a study's progress and summary, during or after a run.") { folder, json };
        command.SetAction(parsed => Run(terminal, parsed.GetRequiredValue(folder), parsed.GetValue(json)));
        return command.WithExamples("study status results", "study status results --json");
    }

    private static int Run(Terminal terminal, string folder, bool json)
    {
        using var study = StoredStudy.Open(folder);
        StudyText.Print(terminal, study.Status, study.Definition.History, json);
        return ExitCode.Done;
    }
}
