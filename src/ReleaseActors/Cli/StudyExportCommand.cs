using System.CommandLine;
using ReleaseActors.Output;
using ReleaseActors.Output.Export;
using ReleaseActors.Output.Json;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels;

namespace ReleaseActors.Cli;

internal static class StudyExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var (folder, json) = (StudyCommands.Folder(), SharedOptions.Json());
        var file = new Argument<string>("FILE") { Description = "The file to write: .csv or .parquet." };
        const string Description = "Write a row for each point of a study, in point order.";
        var command = new Command("export", Description) { folder, file, json };
        command.SetAction((parsed, _) => Signals.RunAsync(stop => RunAsync(
            terminal, parsed.GetRequiredValue(folder), parsed.GetRequiredValue(file), parsed.GetValue(json), stop)));
        return command.WithExamples("study export results points.csv", "study export results points.parquet");
    }

    private static async Task<int> RunAsync(
        Terminal terminal, string folder, string file, bool asJson, CancellationToken stop)
    {
        if (Campaign.IsIn(folder))
        {
            var first = Path.Combine(folder, CampaignIndex.Read(folder).Studies[0].Name);
            throw new BadInputException(folder, "this is a campaign", $"Give one of its studies, such as {first}.");
        }

        using var study = StoredStudy.Open(folder);
        OutputFile.RefuseOver(file, StudyCommands.InputsOf(study.Definition.Settings, folder));
        var rows = await StudyExport.WriteAsync(study, file, stop);
        var share = $"{Figure.Of(rows)} of its {Figure.Of(study.Status.Total)} points";
        Warning[] warnings = rows == study.Status.Total
            ? [.. study.FileWarnings]
            : [new("incomplete", $"The study is not complete: the file has {share}."), .. study.FileWarnings];
        if (asJson)
        {
            JsonOutput.Print(terminal.Out, json =>
            {
                json.WriteString("file", file);
                json.WriteNumber("rows", rows);
                json.Warnings(warnings);
            });
        }
        else
        {
            terminal.Out.WriteLine($"Wrote {Figure.Of(rows)} rows to {Terminal.Plain(file)}.");
        }

        terminal.Warn(warnings);
        return ExitCode.Done;
    }
}
