using System.CommandLine;
using ReleaseActors.Input;
using ReleaseActors.Output;
using ReleaseActors.Output.Text;
using ReleaseActors.Store;
using ReleaseActors.Terminals;

namespace ReleaseActors.Cli;

internal sealed class StudyRunCommand(Terminal terminal)
{
    private readonly Argument<string[]> plans = new("PLAN")
    {
        Description = "A plan with a [study] section. Several, or a folder of them, are a campaign.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> output =
        new("--out") { Description = "The folder that keeps the results.", HelpName = "DIR", Required = true };

    private readonly StudyRunOptions options = new();

    public static Command Create(Terminal terminal)
    {
        var run = new StudyRunCommand(terminal);
        const string Description = "Run a plan's [study]. Run it again, and it goes on where it stopped.";
        var command = new Command("run", Description) { run.plans, run.output };
        command.SetAction((parsed, _) => Signals.RunAsync(stop => run.RunAsync(parsed, stop)));
        command.Validators.Add(result =>
        {
            // An option that is misspelt would otherwise be taken for a plan.
            if (result.GetResult(run.plans)?.Tokens.FirstOrDefault(token => token.Value is ['-', _, ..]) is { } stray)
            {
                result.AddError($"Unrecognized command or argument '{stray.Value}'.");
            }
        });
        return run.options.AddTo(command).WithExamples(
            "study run plan.toml --out results",
            "study run plan.toml --out results --set study.samples=16384",
            "study run cheap.toml dear.toml --out campaign",
            "study run plan.toml --out results --listen 0.0.0.0:4053 --key cluster.key");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        await using var runner = await StudyRunner.StartAsync(terminal, parsed, options);
        var (folder, paths) = (parsed.GetRequiredValue(output), parsed.GetRequiredValue(plans));
        if (paths is not [var only] || Directory.Exists(only) || CampaignIndex.IsIn(folder))
        {
            var all = new CampaignPlans(terminal, folder, stop)
                .FromFiles(paths, (path, own) => Load(path, own, runner));
            return await new CampaignRun(terminal, runner, folder).RunAsync(all, judgesAll: false, stop);
        }

        var loaded = Load(only, folder, runner);
        var (definition, study) = StudyRunner.Binder.Define(loaded.Settings, loaded.Reading?.History, loaded.Warnings);
        if (terminal.CanRedraw)
        {
            StudyText.WriteOpening(terminal, definition);
        }

        return await runner.RunOneAsync(folder, definition, study, stop);
    }

    private LoadedPlan Load(string path, string folder, StudyRunner runner)
    {
        var resumes = StoredStudy.BegunIn(folder) is not null;
        var loaded = PlanFile.Load(path, runner.Sets, terminal.OpenInput, resumes);
        OutputFile.RefuseOver(runner.Targets.File, StudyCommands.InputsOf(loaded.Settings, folder));
        return loaded;
    }
}
