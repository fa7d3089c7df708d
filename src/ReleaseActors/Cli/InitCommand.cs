using System.CommandLine;
using System.Globalization;
using ReleaseActors.Input;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Plans;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Text;
using ReleaseActors.Input.Trackers;
using ReleaseActors.Output;
using ReleaseActors.Output.Json;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Criteria;
using ReleaseModels.Data;
using ReleaseModels.Keys;
using ReleaseModels.Solving;

namespace ReleaseActors.Cli;

/// <summary><c>init</c>: writes a plan for a data file.</summary>
/// <param name="terminal">Where it talks.</param>
/// <param name="files">The data.</param>
/// <param name="plan">The file to write.</param>
/// <param name="asJson">Whether to print JSON.</param>
internal sealed class InitCommand(Terminal terminal, string[] files, string plan, bool asJson)
{
    public static Command Create(Terminal terminal)
    {
        var data = new Argument<string[]>("DATA")
        {
            Description =
                "The failure data: a CSV file, a workbook, JSON, or a tracker's export. Several are one history.",
            Arity = ArgumentArity.OneOrMore,
        };
        var plan = new Option<string>("--out")
        {
            Description = "The plan to write. It must not exist yet, unless as init's own unedited draft.",
            HelpName = "FILE",
            DefaultValueFactory = _ => "plan.toml",
        };
        var (ship, sets, json) = (SharedOptions.Ship(), SharedOptions.Set(), SharedOptions.Json());
        const string Description = "Write a commented plan for a data file, for your exit criteria or costs.";
        var command = new Command("init", Description) { data, plan, ship, sets, json };
        var options = new DataOptions(command);
        command.SetAction(parsed =>
        {
            var given = (parsed.GetValue(sets) ?? []).Aggregate(options.Read(parsed), SetOption.Apply);
            var (files, path) = (parsed.GetRequiredValue(data), parsed.GetRequiredValue(plan));
            return new InitCommand(terminal, files, path, parsed.GetValue(json))
                .Run(SharedOptions.WithShip(given, parsed.GetValue(ship)));
        });
        return command.WithExamples(
            "init failures.csv",
            "init jira.csv --where \"Issue Type=Bug\" --from 2024-02-01 --ship 2024-07-15",
            "init page-1.json page-2.json --where \"resolution!=Duplicate\"",
            "init failures.csv --out v2.toml --set cost.testing.rate=700 --set cost.field_fix.each=1500");
    }

    private int Run(Settings given)
    {
        CheckPaths(given);
        using var keyboard = terminal.CanAsk ? new StreamReader(terminal.OpenInput()) : null;
        var guide = keyboard is null ? null : new DataGuide(terminal, keyboard, files, given);
        var reading = guide?.Read() ?? DataReader.Read(files, given, terminal.OpenInput, BugQuery.OfSevere);
        var chosen = guide?.Settings ?? given;

        var settings = InitChoices.WithModel(new(plan, [new("data.file", FilesFromPlan(), "DATA"), .. chosen.All]));
        var replaces = Path.Exists(plan) && (PlanDraft.GivesWayTo(settings, plan) ? true : throw Exists());
        var missing = Placeholder.MissingFrom(settings, Observation.Of(reading.History, settings));
        settings = missing.Aggregate(
            settings, (so, cost) => so.With(new(cost.Key, new Value.Number(cost.Amount), plan)));
        Solvers.Bind(settings.Without(CheckKeys.Table).Without(CriterionKeys.Table), reading.History, []);

        var choices = guide is null ? RowChoice.In(reading, new ReadOptions(chosen)) : [];
        var offers = guide is null ? reading.Offers : [];
        Describe(reading, choices, offers);
        (settings, var criteria) = WithCriteria(settings, reading, keyboard);
        if (keyboard is not null && missing.Count > 0)
        {
            settings = AskCosts(keyboard, missing, settings, reading.History.Unit);
        }

        var text = new PlanTemplate(settings, missing, criteria, !given.Has(GrowthKeys.Model), reading).Write();
        var isDraft = choices.Count > 0 || !offers.IsEmpty || !reading.Warnings.IsEmpty;
        Write(isDraft ? PlanDraft.Of(text) : text, replaces);
        Report(reading, choices, [.. missing.Select(cost => cost.Key)], criteria, isDraft, replaces);
        return ExitCode.Done;
    }

    /// <summary>The plan with its ship date, and the criteria to write unless it has its own.</summary>
    private (Settings, List<CriteriaDraft>) WithCriteria(Settings settings, Reading reading, TextReader? keyboard)
    {
        var guide = keyboard is null || reading.Bugs is null ? null : new CriteriaGuide(terminal, keyboard, reading);
        var ship = ExitCriteria.ShipKey.Name;
        settings = settings.Has(ship) ? settings : SharedOptions.WithShip(settings, guide?.AskShip());
        if (settings.Has(CriterionKeys.Table))
        {
            CheckKeys.Bind(settings, Observation.Of(reading.History, settings), reading.History.Timeline);
            return (settings, []);
        }

        var severe = CriteriaDraft.SevereIn(CriteriaDraft.SeveritiesIn(reading));
        return (settings, guide?.AskCriteria(settings.Has(ship))
            ?? CriteriaDraft.For(reading, severe, settings.Has(ship)));
    }

    private void CheckPaths(Settings given)
    {
        static bool IsPipe(string file) =>
            file is InputFile.StandardInput or "/dev/stdin" || file.StartsWith("/dev/fd/", StringComparison.Ordinal);
        if (files.Any(IsPipe))
        {
            const string Why = "a plan has to name a file that it can read again";
            throw new BadInputException("standard input", Why, "Save the data to a file, and run init on that.");
        }

        if (plan is "" or InputFile.StandardInput || Path.EndsInDirectorySeparator(plan))
        {
            var why = $"{Phrase.Quote(plan)} is not a file's name";
            throw new BadInputException("--out", why, "Give one such as plan.toml.");
        }

        if (Path.Exists(plan) && !PlanDraft.IsAt(plan))
        {
            throw Exists();
        }

        if (given.Find("data.file") is { } named)
        {
            throw named.Refuse("init sets this itself", "Give the data file as its argument.");
        }
    }

    private BadInputException Exists() =>
        new(plan, "it exists already, and init never overwrites", "Give another name with --out, or remove it first.");

    private Value FilesFromPlan()
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(plan))!;
        var paths = files.Select(file => Path.GetRelativePath(folder, Path.GetFullPath(file)));
        ImmutableArray<Value> names =
            [.. paths.Select(path => new Value.Text(path.Replace(Path.DirectorySeparatorChar, '/')))];
        return names is [var only] ? only : new Value.List(names);
    }

    private static bool IsOfCriteria(Category category) => category.Values.Any(value => value.Length > 0)
        && (category.Column.Field is Field.Severity or Field.Status or Field.Labels
            || Words.HasStem(category.Column.Name, "compon kompon compos area module"));

    private void Describe(Reading reading, List<RowChoice> choices, ImmutableArray<Doubt> offers)
    {
        if (!asJson)
        {
            terminal.Out.WriteLine(Terminal.Plain(terminal.CanAsk ? $"\n{reading.Description}" : reading.Description));
            foreach (var choice in choices)
            {
                var example = $"To count only some, add for example: {choice.Example.Option}";
                terminal.Out.WriteLine(Terminal.Plain($"{choice.Listing}\n  {example}"));
            }

            foreach (var category in reading.Categories.Where(IsOfCriteria).Except(choices.Select(one => one.Category)))
            {
                terminal.Out.WriteLine(Terminal.Plain(new RowChoice(category, null).Listing));
            }

            foreach (var offer in offers)
            {
                terminal.Out.WriteLine($"{offer.Text}\n  {offer.Suggestions[0].Sentence(isForPlan: false)}");
            }
        }

        terminal.Warn(reading.Warnings);
    }

    /// <summary>Asks for each missing cost, and takes those that are answered off the list.</summary>
    private Settings AskCosts(TextReader keyboard, List<Placeholder> missing, Settings settings, string? unit)
    {
        terminal.Error.WriteLine(
            "Costs are optional: only `plan` needs them. Give each in one currency, or press Enter.");
        foreach (var cost in missing.ToArray())
        {
            if (AskAmount(keyboard, $"What is {cost.MeaningIn(unit)}? ") is { } amount)
            {
                settings = settings.With(new Setting(cost.Key, new Value.Number(amount), settings.Source));
                missing.Remove(cost);
            }
        }

        return settings;
    }

    private double? AskAmount(TextReader keyboard, string question)
    {
        terminal.Error.Write(question);
        while (keyboard.ReadLine()?.Trim() is { Length: > 0 } answer)
        {
            var isNumber = double.TryParse(answer, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount);
            if (isNumber && double.IsFinite(amount) && amount >= 0)
            {
                return amount;
            }

            terminal.Error.WriteLine(Terminal.Plain(TomlHints.ForValue(answer) is { } hint
                ? $"{hint.Why}. {hint.Cure}"
                : "Give a plain number from 0 up, such as 1500."));
            terminal.Error.Write(question);
        }

        return null;
    }

    private void Write(string text, bool replaces)
    {
        try
        {
            if (replaces)
            {
                OutputFile.WriteText(plan, file => file.Write(PlanDraft.IsAt(plan) ? text : throw Exists()));
                return;
            }

            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(plan))!);
            using var file = new StreamWriter(new FileStream(plan, FileMode.CreateNew));
            file.Write(text);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var why = $"it cannot be written ({failure.Message.TrimEnd('.')})";
            throw new BadInputException(plan, why, "Give another place with --out.");
        }
    }

    private void Report(
        Reading reading,
        List<RowChoice> choices,
        List<string> placeholders,
        List<CriteriaDraft> criteria,
        bool isDraft,
        bool replaces)
    {
        if (!asJson)
        {
            var wrote = $"Wrote {plan}{(replaces ? ", in place of the draft" : "")}.";
            var again = isDraft
                ? " To take an option above, run init again with it: it replaces an unedited draft."
                : "";
            var name = ShellWord.Of(plan.Replace(Path.DirectorySeparatorChar, '/'));
            var limits = criteria.Exists(one => !one.IsAgreed)
                ? "put your own limits in its [criteria], then run"
                : "run";
            var costs = placeholders.Count == 0
                ? "run"
                : $"put your own values in place of its placeholders ({string.Join(", ", placeholders)}), then run";
            terminal.Out.WriteLine(Terminal.Plain($"""
                {wrote}{again}
                For a go or no-go, {limits}:
                  release-actors check {name}
                For the cheapest date, {costs}:
                  release-actors plan {name} --report report.html
                """));
            return;
        }

        JsonOutput.Print(terminal.Out, json =>
        {
            json.WriteString("plan", plan);
            json.WriteBoolean("draft", isDraft);
            json.WriteString("read", reading.Description);
            json.WriteStartArray("placeholders");
            placeholders.ForEach(json.WriteStringValue);
            json.WriteEndArray();
            json.Objects("criteria", criteria, criterion =>
            {
                json.WriteString("name", criterion.Name);
                json.WriteBoolean("placeholder", !criterion.IsAgreed);
            });
            json.Objects("choices", choices, choice => json.ChoiceMembers(choice));
            json.Objects("offers", reading.Offers, offer =>
            {
                json.WriteString("message", offer.Text);
                json.WriteString("option", offer.Suggestions[0].Flags);
            });
            Warning[] ofPlaceholders = placeholders.Count == 0 ? [] : [Placeholder.Warning(placeholders, plan)];
            json.Warnings([.. reading.Warnings, .. ofPlaceholders]);
        });
    }
}
