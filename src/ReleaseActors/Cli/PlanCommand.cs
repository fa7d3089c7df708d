using System.CommandLine;
using ReleaseActors.Input;
using ReleaseActors.Input.Trackers;
using ReleaseActors.Output;
using ReleaseActors.Output.Export;
using ReleaseActors.Output.Json;
using ReleaseActors.Output.Report;
using ReleaseActors.Output.Text;
using ReleaseActors.Pipeline;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Data;
using ReleaseModels.Patching;
using ReleaseModels.Solving;
using static ReleaseActors.Cli.SharedOptions;

namespace ReleaseActors.Cli;

/// <summary>What <c>plan</c> was asked for, beside the plan itself.</summary>
/// <param name="At">A release time or date to judge.</param>
/// <param name="Curve">The CSV file to write.</param>
/// <param name="Report">The HTML file to write.</param>
/// <param name="AsJson">Whether to print JSON.</param>
/// <param name="Level">The level of the ranges.</param>
internal sealed record PlanRequest(string? At, string? Curve, string? Report, bool AsJson, ConfidenceLevel? Level);

/// <summary><c>plan</c>: finds the best release time.</summary>
internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var plan = new Argument<string>("PLAN") { Description = "The plan file. `init` writes one." };
        var at = Valued("--at", "T", "Judge this release time or date, limits aside.");
        var curve = Valued("--curve", "FILE.csv", "Write the cost, reliability and risks at each release time.");
        var report = Valued("--report", "FILE.html", "Write the decision and its charts as one HTML file.");
        var (sets, level, json) = (SharedOptions.Set(), SharedOptions.Confidence(), SharedOptions.Json());
        var command = new Command("plan", "Find the best time to stop testing and release.")
        {
            plan, sets, at, level, curve, report, json,
        };
        var options = new DataOptions(command);
        command.SetAction((parsed, _) =>
        {
            var (table, page) = (parsed.GetValue(curve), parsed.GetValue(report));
            var request = new PlanRequest(
                parsed.GetValue(at), table, page, parsed.GetValue(json), LevelOf(parsed.GetValue(level)));
            var (path, changes) = (parsed.GetRequiredValue(plan), parsed.GetValue(sets) ?? []);
            return RunAsync(terminal, path, changes, options.Given(parsed), request);
        });
        return command.WithExamples(
            "plan plan.toml",
            "plan plan.toml --report decision.html",
            "plan plan.toml --set cost.field_fix.each=5000 --set growth.model=weibull",
            "plan plan.toml --set risk.margin=0.1 --set goal.max_overrun_risk=0.1",
            "plan plan.toml --where Version=4.2 --to 2024-06-15",
            "plan plan.toml --at 40 --curve cost.csv");
    }

    private static async Task<int> RunAsync(
        Terminal terminal, string path, string[] sets, List<DataOption> options, PlanRequest request)
    {
        LoadedPlan? loaded = null;
        var point = await SinglePoint.SolveAsync(
            () =>
            {
                loaded = PlanFile.Load(path, sets, terminal.OpenInput, data: options, query: BugQuery.OfSevere);
                var data = PlanFile.DataPlaces(path, loaded.Settings);
                OutputFile.RefuseOver(request.Curve, [path, .. data]);
                OutputFile.RefuseOver(request.Report, [path, .. data, request.Curve]);
                return Solvers.Bind(loaded.Settings, loaded.Reading?.History, []);
            },
            fault => terminal.Error.WriteLine(Terminal.Plain(fault)));
        return point.Solver is PatchingSolver patching
            ? Report(terminal, patching.Plan, point.Row, loaded!, request)
            : Report(terminal, point, loaded!, request);
    }

    private static int Report(
        Terminal terminal, PatchingPlan plan, double[] row, LoadedPlan loaded, PlanRequest request)
    {
        var outcome = TimeOf(request.At, null) is { } at
            ? PatchingPlanner.Solve(plan, at)
            : PatchingSolver.OutcomeOf(row);
        if (request.Report is { } page)
        {
            new PatchingReport(plan, outcome, loaded).Write(page);
        }

        if (request.Curve is { } file)
        {
            OutputFile.WriteText(file, text => text.Write(PatchingCurveFile.Of(plan, outcome)));
        }

        if (request.AsJson)
        {
            JsonOutput.Print(terminal.Out, json => PatchingJson.Write(json, outcome));
        }
        else
        {
            PatchingText.Write(terminal, plan, outcome, isHeld: request.At is not null);
        }

        SayWritten(terminal, request.AsJson, request.Report, request.Curve);
        return ExitCode.Done;
    }

    private static int Report(Terminal terminal, SolvedPoint point, LoadedPlan loaded, PlanRequest request)
    {
        var (solver, reading) = ((ReleaseSolver)point.Solver, loaded.Reading);
        var at = TimeOf(request.At, reading?.History);
        var answer = PlanAnswer.Of(
            solver, (GrowthBasis)point.Basis, point.Outcome, at, reading?.History.Timeline, request.Level);
        answer = answer with { Warnings = [.. loaded.Warnings, .. answer.Warnings] };
        if (reading?.Bugs is { Known: not ClosingsKnown.Nothing, All: var bugs })
        {
            var open = bugs.Where(bug => bug.Closed is null).ToList();
            answer = answer.WithOpen(new(open.Count, open.Count(bug => bug.Tags.Contains(BugQuery.Severe))));
        }

        var words = new TimeWords(reading?.History) { AsOf = reading?.Days?.AsOf, IsRough = answer.IsEstimated };
        if (request.Curve is { } file && answer.Plan is { } plan)
        {
            OutputFile.WriteText(
                file, text => CurveFile.Write(text, plan, answer.Outlook?.Time, words));
        }

        if (request.Report is { } page)
        {
            new PlanReport(answer, loaded, words).Write(page);
        }

        if (request.AsJson)
        {
            JsonOutput.Print(terminal.Out, json =>
            {
                PlanJson.Write(json, answer, reading, words);
                json.Warnings(answer.Warnings);
            });
        }
        else
        {
            new PlanText(terminal, answer, reading, words).Write();
        }

        SayWritten(terminal, request.AsJson, request.Report, answer.Plan is null ? null : request.Curve);
        terminal.Warn(answer.Warnings);
        return answer.Outlook is null ? ExitCode.NoAnswer : ExitCode.Done;
    }

    private static double? TimeOf(string? text, History? history) =>
        text is null ? null : SharedOptions.TimeOf("--at", text, history);
}
