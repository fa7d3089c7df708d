using System.CommandLine;
using ReleaseActors.Input.Plans;
using ReleaseActors.Output;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Keys;
using ReleaseModels.Studies;

namespace ReleaseActors.Cli;

/// <summary><c>study resume</c>: goes on from the plan and the data that a folder holds.</summary>
internal static class StudyResumeCommand
{
    public static Command Create(Terminal terminal)
    {
        var (folder, options) = (StudyCommands.Folder(), new StudyRunOptions());
        var command = new Command("resume", "Go on with a study or a campaign from its folder alone.") { folder };
        command.SetAction((parsed, _) => Signals.RunAsync(async stop =>
        {
            await using var runner = await StudyRunner.StartAsync(terminal, parsed, options);
            return await RunAsync(terminal, runner, parsed.GetRequiredValue(folder), stop);
        }));
        return options.AddTo(command).WithExamples(
            "study resume results", "study resume results --set study.samples=16384");
    }

    private static Task<int> RunAsync(Terminal terminal, StudyRunner runner, string folder, CancellationToken stop)
    {
        if (!Campaign.IsIn(folder))
        {
            return runner.RunOneAsync(folder, Wanted(runner, folder, StoredStudy.PlanIn(folder)), bound: null, stop);
        }

        var plans = new CampaignPlans(terminal, folder, stop).FromStores((own, stored) => Wanted(runner, own, stored));
        return new CampaignRun(terminal, runner, folder).RunAsync(plans, judgesAll: true, stop);
    }

    private static StudyDefinition Wanted(StudyRunner runner, string folder, StudyDefinition stored)
    {
        OutputFile.RefuseOver(runner.Targets.File, StudyCommands.InputsOf(stored.Settings, folder));
        if (runner.Sets is [])
        {
            return stored;
        }

        var settings = runner.Sets.Aggregate(stored.Settings, SetOption.Apply);
        bool IsChanged(Setting setting) => setting.Value != stored.Settings.Find(setting.Key)?.Value;
        if (settings.Without("study").All.FirstOrDefault(IsChanged) is { } key)
        {
            const string Cure = "To change the plan or its data, give `study run` another folder.";
            throw new BadInputException($"--set {key.Key}", "a resumed study can change only its [study]", Cure);
        }

        // The warnings that the plan alone does not bring again came from reading its data.
        var ofPlan = StudyRunner.Binder.Define(stored.Settings, stored.History, []).Definition.Warnings;
        var ofReading = stored.Warnings.Where(warning => ofPlan.All(other => other.Code != warning.Code));
        return StudyRunner.Binder.Define(settings, stored.History, ofReading).Definition;
    }
}
