using System.CommandLine;
using ReleaseActors.Input;
using ReleaseActors.Output.Json;
using ReleaseActors.Output.Text;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Data;
using ReleaseModels.Fitting.Gaps;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Keys;

namespace ReleaseActors.Cli;

/// <summary><c>fit</c>: tests for a trend, and fits and ranks the curves.</summary>
internal sealed class FitCommand
{
    private readonly Argument<string[]> data = new("DATA")
    {
        Description = "The failure data: a CSV file, a workbook, JSON, or a tracker's export; - for standard input. "
            + "Several files are one history.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> models = new("--model")
    {
        Description = "Fit only this curve, or with covariates this hazard. May be repeated.",
        HelpName = "NAME",
    };

    private readonly Option<bool> change = new("--change-point")
    {
        Description = "Also fit each curve with a change-point. Data with effort always gets this.",
    };

    private readonly Option<string> until = new("--until")
    {
        Description = "Forecast the failures from the end of the data to this time or date, with an interval.",
        HelpName = "T",
    };

    private readonly Option<string> calibration = new("--calibration")
    {
        Description = "Forecast with the constants that `backtest --save` wrote.",
        HelpName = "FILE.toml",
    };

    private readonly Option<string> target = new("--target-mtbf")
    {
        Description = "Say whether this mean time between failures is demonstrated, and when each model reaches it.",
        HelpName = "T",
    };

    private readonly Option<string> since =
        SharedOptions.Valued("--since", "T", "Demonstrate --target-mtbf on the testing after this time or date.");

    private readonly Option<string> confidence = SharedOptions.Confidence();
    private readonly Option<bool> json = SharedOptions.Json();
    private readonly Command command;
    private readonly AllocationOptions allocation;
    private readonly DataOptions options;

    private FitCommand(Terminal terminal)
    {
        command = new("fit", "Test for a trend, then fit the growth curves and rank them.")
        {
            data, models, until, calibration, target, since, confidence, change, json,
        };
        (allocation, options) = (new(command), new(command));
        command.SetAction(parsed => Run(parsed, terminal));
    }

    public static Command Create(Terminal terminal) => new FitCommand(terminal).command.WithExamples(
        "fit failures.csv",
        "fit failures.csv --until 40",
        "fit times.csv --model weibull --model gamma --end 900",
        "fit times.csv --target-mtbf 2000",
        "fit weeks.csv --covariates hours,reviews --budget 5000 --prices hours=80,reviews=300",
        "fit jira.csv --where \"Issue Type=Bug\" --per week --json");

    private int Run(ParseResult parsed, Terminal terminal)
    {
        // The models of the gaps are always fitted, so naming one changes nothing.
        var names = (parsed.GetValue(models) ?? []).Select(Aliases.Resolve).Except(GapModel.Names).ToList();
        var hazards = names.Select(Hazard.Named).OfType<Hazard>().ToList();
        var families = names.Where(name => Hazard.Named(name) is null).Select(CurveNamed).ToList();
        var meanTime = parsed.GetValue(target) is { } wanted ? TargetOf(wanted) : (double?)null;
        if (meanTime is null && parsed.GetValue(since) is not null)
        {
            throw new BadInputException(
                since.Name, "it starts a demonstration", "Add --target-mtbf, or use --from to leave out early data.");
        }

        var level = SharedOptions.LevelOf(parsed.GetValue(confidence));
        var settings = options.Read(parsed);
        var reading = DataReader.Read(parsed.GetRequiredValue(data), settings, terminal.OpenInput);
        var (history, observed) = (reading.History, Observation.Of(reading.History, settings));
        if (hazards is [var hazard, ..] && history.Covariates.IsEmpty)
        {
            throw new BadInputException(
                models.Name,
                $"{hazard.Name} is a hazard, which needs covariates",
                "Name their columns with --covariates.");
        }

        var request = allocation.Read(parsed, history.Covariates);
        var horizon = parsed.GetValue(until) is { } text ? Horizon(text, history, observed) : (double?)null;
        var curves = FitAnswer.Of(observed, families.Count > 0 ? families : Catalogue.All, parsed.GetValue(change));
        var answer = (curves with { Asked = level }).Diagnosed();
        var start = parsed.GetValue(since) is { } began ? Start(began, history, observed) : 0;
        answer = meanTime is { } wantedTime ? answer.Toward(wantedTime, start) : answer;
        if (!history.Covariates.IsEmpty)
        {
            answer = answer.Explained(history.Covariates, hazards.Count > 0 ? hazards : Hazard.All, request);
        }

        answer = horizon is { } time ? answer.Until(time, CalibrationOf(parsed.GetValue(calibration))) : answer;
        var ofDay = AsOfWarnings.Of(reading, settings, CalendarKeys.Today);
        reading = reading with { Warnings = [.. reading.Warnings, .. ofDay] };
        var showsCurves = answer is not { Forecast: not null, Covariates: null, Target: null }
            || names.Count > 0 || parsed.GetValue(change);
        return Report(terminal, answer, reading, parsed.GetValue(json), showsCurves);
    }

    private static CurveFamily CurveNamed(string name) => Catalogue.Named(name, "--model");

    private double TargetOf(string text) =>
        AllocationOptions.NumberOf(text) is Value.Number { Amount: > 0 and < double.MaxValue } number
            ? number.Amount
            : throw new BadInputException(
                target.Name,
                $"{Phrase.Quote(text)} is not a length of time",
                "Give a number above 0, in the data's unit.");

    private static Calibration CalibrationOf(string? file) => file is null
        ? Calibration.Shipped
        : new([.. PlanFile.ReadCalibration(file).Select(constant => ((Value.Number)constant.Value).Amount)]);

    private static double Horizon(string text, History history, FailureData observed)
    {
        var time = SharedOptions.TimeOf("--until", text, history);
        var end = new TimeWords(history).Instant(observed.End);
        return time >= observed.End ? time : throw new BadInputException(
            "--until",
            $"{text} is before the end of the data, which is {end}",
            "Give a later time, counted from the start of testing.");
    }

    private double Start(string text, History history, FailureData observed)
    {
        var time = SharedOptions.TimeOf(since.Name, text, history);
        return time < observed.End ? time : throw new BadInputException(
            since.Name, $"{text} is not before the end of the data", "Give the time at which the test began.");
    }

    private static int Report(Terminal terminal, FitAnswer answer, Reading reading, bool asJson, bool showsCurves)
    {
        Warning[] warnings = [.. reading.Warnings, .. answer.Warnings];
        if (asJson)
        {
            JsonOutput.Print(terminal.Out, json =>
            {
                FitJson.Write(json, answer, reading);
                json.Warnings(warnings);
            });
        }
        else
        {
            FitText.Write(terminal, answer, reading, showsCurves);
        }

        var ofForecast = answer.Warnings.Where(warning => warning.Code == Forecaster.FarCode);
        terminal.Warn(asJson || showsCurves ? warnings : [.. reading.Warnings, .. ofForecast]);
        return answer.HasFit || answer.Demonstration is not null ? ExitCode.Done : ExitCode.NoAnswer;
    }
}
