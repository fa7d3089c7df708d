using System.CommandLine;
using System.Text.Json;
using ReleaseActors.Output;
using ReleaseActors.Output.Json;
using ReleaseActors.Output.Report;
using ReleaseActors.Output.Text;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels;

namespace ReleaseActors.Cli;

/// <summary><c>study report</c>: a study's or a campaign's summary as one HTML file.</summary>
internal static class StudyReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var (folder, json) = (StudyCommands.Folder(), SharedOptions.Json());
        var report = new Option<string>("--report")
        {
            Description = "The file to write.",
            HelpName = "FILE.html",
            Required = true,
        };
        const string Description = "Write a study's or a campaign's charts and tables as one HTML file.";
        var command = new Command("report", Description) { folder, report, json };
        command.SetAction(parsed =>
            Run(terminal, parsed.GetRequiredValue(folder), parsed.GetRequiredValue(report), parsed.GetValue(json)));
        return command.WithExamples("study report results --report study.html");
    }

    private static Warning[] Unfinished(StudyStatus status)
    {
        var share = $"the first {Figure.Of(status.Summary.Points.Done)} of its {Figure.Of(status.Total)} points";
        return status.State == StudyState.Complete
            ? []
            : [new("incomplete", $"The study is {status.State.Name()}: the figures rest on {share}.")];
    }

    private static int Run(Terminal terminal, string folder, string file, bool asJson) => Campaign.IsIn(folder)
        ? OfCampaign(terminal, Campaign.Read(folder), file, asJson)
        : OfStudy(terminal, folder, file, asJson);

    private static int OfCampaign(Terminal terminal, Campaign campaign, string file, bool asJson)
    {
        var inputs = campaign.Studies.SelectMany(study =>
            StudyCommands.InputsOf(study.Definition?.Settings ?? new("", []),
                Path.Combine(campaign.Folder, study.Name)));
        OutputFile.RefuseOver(file, [Path.Combine(campaign.Folder, CampaignIndex.Name), .. inputs]);
        new CampaignReport(campaign).Write(file);
        Tell(terminal, file, asJson, json => CampaignJson.WriteMembers(json, campaign));
        terminal.Warn(new CampaignText(campaign).Warnings);
        return StudyStatusCommand.ExitCodeOfReading(campaign);
    }

    private static int OfStudy(Terminal terminal, string folder, string file, bool asJson)
    {
        using var study = StoredStudy.Open(folder);
        var status = study.Status;
        OutputFile.RefuseOver(file, StudyCommands.InputsOf(study.Definition.Settings, folder));
        Warning[] warnings = [.. Unfinished(status), .. status.Summary.Warnings];
        new StudyReport(study, warnings).Write(file);
        var warned = status with { Summary = status.Summary with { Warnings = [.. warnings] } };
        Tell(terminal, file, asJson, json => StudyJson.WriteMembers(json, warned, study.Definition.History));
        terminal.Warn(warnings);
        return ExitCode.Done;
    }

    private static void Tell(Terminal terminal, string file, bool asJson, Action<Utf8JsonWriter> writeStatus)
    {
        if (asJson)
        {
            JsonOutput.Print(terminal.Out, json =>
            {
                json.WriteString("report", file);
                writeStatus(json);
            });
        }
        else
        {
            terminal.Out.WriteLine($"Wrote the report to {Terminal.Plain(file)}.");
        }
    }
}
