using System.CommandLine;
using ReleaseActors.Input;
using ReleaseActors.Output;
using ReleaseActors.Output.Text;
using ReleaseActors.Store;
using ReleaseActors.Terminals;

namespace ReleaseActors.Cli;

internal sealed class StudyRunCommand(Terminal terminal)
{
    private readonly Argument<string> plan = new("PLAN") { Description = "A plan with a [study] section." };

    private readonly Option<string> output =
        new("--out") { Description = "The folder that keeps the study.", HelpName = "DIR", Required = true };

    private readonly StudyRunOptions options = new();

    public static Command Create(Terminal terminal)
    {
        var run = new StudyRunCommand(terminal);
        const string Description = "Run a plan's [study]. Run it again, and it goes on where it stopped.";
        var command = new Command("run", Description) { run.plan, run.output };
        command.SetAction((parsed, _) => Signals.RunAsync(stop => run.RunAsync(parsed, stop)));
        return run.options.AddTo(command).WithExamples(
            "study run plan.toml --out results",
            "study run plan.toml --out results --set study.samples=16384",
            "study run plan.toml --out results --listen 0.0.0.0:4053 --key cluster.key");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        await using var runner = await StudyRunner.StartAsync(terminal, parsed, options);
        var folder = parsed.GetRequiredValue(output);
        var loaded = Load(parsed.GetRequiredValue(plan), folder, runner);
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
