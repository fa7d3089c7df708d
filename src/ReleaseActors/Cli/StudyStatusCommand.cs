using System.CommandLine;
using ReleaseActors.Output.Json;
using ReleaseActors.Output.Text;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels.Data;

namespace ReleaseActors.Cli;

internal static class StudyStatusCommand
{
    public static Command Create(Terminal terminal)
    {
        var (folder, json) = (StudyCommands.Folder(), SharedOptions.Json());
        const string Description = "Show a study's or a campaign's progress and summary, during or after a run.";
        var command = new Command("status", Description) { folder, json };
        command.SetAction(parsed => Run(terminal, parsed.GetRequiredValue(folder), parsed.GetValue(json)));
        return command.WithExamples("study status results", "study status results --json");
    }

    public static void Print(Terminal terminal, StudyStatus status, History? history, bool asJson)
    {
        if (asJson)
        {
            JsonOutput.Print(terminal.Out, json => StudyJson.WriteMembers(json, status, history));
        }
        else
        {
            new StudyText(terminal, status, history).Write();
        }

        terminal.Warn(status.Summary.Warnings);
    }

    public static void Print(Terminal terminal, Campaign campaign, bool asJson)
    {
        var text = new CampaignText(campaign);
        if (asJson)
        {
            JsonOutput.Print(terminal.Out, json => CampaignJson.WriteMembers(json, campaign));
        }
        else
        {
            text.Write(terminal);
        }

        terminal.Warn(text.Warnings);
    }

    /// <summary>A study that cannot be read hides no other, but it is not passed over either.</summary>
    public static int ExitCodeOfReading(Campaign campaign) =>
        campaign.Studies.Any(study => study.IsUnreadable) ? ExitCode.BadInput : ExitCode.Done;

    private static int Run(Terminal terminal, string folder, bool json)
    {
        if (Campaign.IsIn(folder))
        {
            var campaign = Campaign.Read(folder);
            Print(terminal, campaign, json);
            return ExitCodeOfReading(campaign);
        }

        using var study = StoredStudy.Open(folder);
        Print(terminal, study.Status, study.Definition.History, json);
        return ExitCode.Done;
    }
}
