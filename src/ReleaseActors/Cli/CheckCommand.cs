using System.CommandLine;
using ReleaseActors.Input;
using ReleaseActors.Input.Trackers;
using ReleaseActors.Output;
using ReleaseActors.Output.Json;
using ReleaseActors.Output.Report;
using ReleaseActors.Output.Text;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Criteria;
using ReleaseModels.Data;
using ReleaseModels.Keys;

namespace ReleaseActors.Cli;

/// <summary><c>check</c>: go or no-go against exit criteria.</summary>
internal sealed class CheckCommand(Terminal terminal)
{
    private const string StandardOutput = "-";

    private readonly Argument<string> plan = new("PLAN") { Description = "A plan with [criteria]. `init` writes one." };
    private readonly Option<string> ship = SharedOptions.Ship();
    private readonly Option<string[]> sets = SharedOptions.Set();
    private readonly Option<bool> json = SharedOptions.Json();

    private readonly Option<string> by =
        SharedOptions.Valued("--by", "COLUMN", "Also judge each value of a column, such as each component.");

    private readonly Option<string> markdown =
        SharedOptions.Valued("--markdown", "FILE", "Write the answer as a comment for a pull request; - prints it.");

    private readonly Option<string> report =
        SharedOptions.Valued("--report", "FILE.html", "Write the answer and its charts as one HTML file.");

    public static Command Create(Terminal terminal)
    {
        var check = new CheckCommand(terminal);
        var command = new Command(
            "check", "Go or no-go: will the exit criteria be met on the ship date? No-go exits 4.")
        {
            check.plan, check.ship, check.by, check.sets, check.markdown, check.report, check.json,
        };
        var options = new DataOptions(command);
        command.SetAction(parsed => check.Run(parsed, options.Given(parsed)));
        return command.WithExamples(
            "check plan.toml",
            "check plan.toml --ship 2025-07-15 --to today",
            "check plan.toml --by Component --report go-no-go.html",
            "check plan.toml --markdown comment.md");
    }

    private static CheckAnswer Answer(LoadedPlan loaded, bool withGroups)
    {
        var (settings, reading) = (loaded.Settings, loaded.Reading!);
        var failures = Observation.Of(reading.History, settings);
        var (criteria, every) = CheckKeys.Bind(settings, failures, reading.History.Timeline);
        var history = new BugHistory(failures, reading.Bugs?.All);
        if (withGroups && reading.Bugs is null)
        {
            throw new BadInputException("--by", "the data has only counts", "Give an export with a row for each bug.");
        }

        var ship = new Binder(settings, null, []).Placed(() => criteria.ShipOn(history));
        var asksOpen = criteria.All.FirstOrDefault(criterion => criterion.NeedsClosings);
        var isToday = ship == failures.End && !(reading.Days?.AsOf < reading.Days?.Export);
        if (asksOpen is not null && reading.Bugs!.Known is var known and not ClosingsKnown.Dates
            && !(known == ClosingsKnown.Status && isToday))
        {
            var why = known == ClosingsKnown.Status
                ? "the export has each bug's status but no date of closing, so only today's open bugs can be counted"
                : "the data does not say which bugs are closed";
            throw settings.Refuse(
                $"{CriterionKeys.Table}.{asksOpen.Name}",
                why,
                "Export the column Resolved (or Closed) too, or name it with --closed-column.");
        }

        var ofBugs = (reading.Bugs?.Warnings ?? []).Where(one => asksOpen is not null || one.Code == "unmatched-value");
        var hasDates = reading.Bugs?.Known == ClosingsKnown.Dates;
        var answer = CheckAnswer.Of(history, criteria, every, [.. loaded.Warnings, .. ofBugs], hasDates);
        return withGroups ? answer.WithGroups() : answer;
    }

    private int Run(ParseResult parsed, List<DataOption> options)
    {
        var (path, column) = (parsed.GetRequiredValue(plan), parsed.GetValue(by));
        var (comment, page, asJson) = (parsed.GetValue(markdown), parsed.GetValue(report), parsed.GetValue(json));
        if (asJson && comment == StandardOutput)
        {
            throw new BadInputException(markdown.Name, "--json has standard output", "Give the Markdown a file.");
        }

        var loaded = PlanFile.LoadCriteria(path, parsed.GetValue(sets) ?? [], options, column, terminal.OpenInput);
        loaded = loaded with { Settings = SharedOptions.WithShip(loaded.Settings, parsed.GetValue(ship)) };
        string[] inputs = [path, .. PlanFile.DataPlaces(path, loaded.Settings)];
        var commentFile = comment == StandardOutput ? null : comment;
        OutputFile.RefuseOver(commentFile, inputs);
        OutputFile.RefuseOver(page, [.. inputs, commentFile]);

        var answer = Answer(loaded, withGroups: column is not null);
        var words = new CheckWords(answer, loaded, column);
        if (commentFile is not null)
        {
            OutputFile.WriteText(commentFile, text => CheckMarkdown.Write(text, words));
        }

        if (page is not null)
        {
            new CheckReport(words, loaded).Write(page);
        }

        if (asJson)
        {
            JsonOutput.Print(terminal.Out, writer => CheckJson.Write(writer, words, loaded.Reading!));
        }
        else if (comment == StandardOutput)
        {
            CheckMarkdown.Write(terminal.Out, words);
        }
        else
        {
            CheckText.Write(terminal, words, loaded.Reading!);
        }

        SharedOptions.SayWritten(terminal, isPiped: asJson || comment == StandardOutput, page, commentFile);
        terminal.Warn(answer.Warnings);
        return answer.IsGo(answer.Result) ? ExitCode.Done : ExitCode.NoGo;
    }
}
