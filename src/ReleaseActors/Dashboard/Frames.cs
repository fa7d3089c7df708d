using System.Text.Json;
using ReleaseActors.Logging;
using ReleaseActors.Output.Json;
using ReleaseActors.Output.Text;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseModels;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using static ReleaseActors.Dashboard.FrameText;

namespace ReleaseActors.Dashboard;

/// <summary>
/// Turns snapshots into frames. A frame is all that the page shows, so a viewer needs no earlier one, and every list in
/// it is bounded. Its figures are already words, so that they read as they do in the terminal. It is private to the
/// page of this version.
/// </summary>
internal sealed class Frames(StudyDefinition definition)
{
    private const int MostWorkers = 120, MostEvents = 40, MostWarnings = 4;

    private readonly ThinnedHistory<double> rates = new();
    private readonly bool mayStopEarly = definition.Section().Tolerance is not null;
    private readonly ResultView[] results =
        [new(Results.ReleaseTime, definition), new(Results.ExpectedCost, definition)];

    /// <summary>One server-sent event. A study that is still running in the last frame has failed.</summary>
    public byte[] Next(StudySnapshot now, bool isLast)
    {
        var isRunning = now.Status.State == StudyState.Running && !isLast;
        if (isRunning)
        {
            rates.Add(Math.Round(now.Rate, 3));
        }

        using var bytes = new MemoryStream();
        bytes.Write("data: "u8);
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            WriteHeading(json, now, isRunning);
            json.Object("progress", () => WriteProgress(json, now, isRunning));
            json.Objects("results", results, result => result.Write(json, now.Status));
            WriteWorkers(json, now.Workers, isRunning);
            json.Objects("events", now.Events.TakeLast(MostEvents).Reverse(), entry => WriteEvent(json, entry));
            WriteWarnings(json, now.Status.Summary.Warnings);
            json.WriteEndObject();
        }

        bytes.Write("\n\n"u8);
        return bytes.ToArray();
    }

    private void WriteHeading(Utf8JsonWriter json, StudySnapshot now, bool isRunning)
    {
        var summary = now.Status.Summary;
        var (state, note) = now.Status.State switch
        {
            StudyState.Complete when summary.Converged =>
                ("complete", "It stopped early, since every interval is within the tolerance."),
            StudyState.Complete => ("complete", ""),
            StudyState.Interrupted => ("interrupted", "Run the same command again to go on."),
            _ when !isRunning =>
                ("failed", "The run ended with an error, which its terminal shows. The points done so far are kept."),
            _ => (now.Workers.Any(worker => worker.IsPresent) ? "running" : "waiting", ""),
        };
        json.Text("name", now.Name);
        var keys = summary.Keys.IsEmpty ? "" : $" of {Count(summary.Keys.Length, "key")}";
        json.WriteString("design", $"{summary.Design} study{keys}");
        json.WriteString("state", state);
        var verdict = summary.Decision is { } decision
            ? (state == "complete" ? "" : "So far: ") + new StudyDecisionWords(decision, definition.History).Headline()
            : StudyDecisionWords.Caution(summary);
        json.WriteString("note", $"{StudyDecisionWords.Proviso(summary)}{verdict} {note}".Trim());
    }

    private static void WriteWorkers(Utf8JsonWriter json, ImmutableArray<WorkerSnapshot> workers, bool isRunning)
    {
        var present = workers.Where(worker => worker.IsPresent).ToList();
        var threads = Count(present.Sum(worker => worker.Threads), "thread");
        var unshown = workers.Length - MostWorkers;
        json.WriteString("crew", present.Count == 0 ? "none at work" : $"{Figure.Of(present.Count)} with {threads}");
        json.WriteString("measure", isRunning ? "points a second" : "points in this run");
        json.WriteString("moreWorkers", unshown > 0 ? $"and {Figure.Of(unshown)} more" : "");

        // By name, so that rows keep their places. The lost come first, since they are the news.
        var ordered = workers.OrderBy(worker => worker.IsPresent).ThenBy(worker => worker.Name, StringComparer.Ordinal);
        json.Objects("workers", ordered.Take(MostWorkers), worker =>
        {
            var amount = isRunning ? worker.Rate : worker.Points;
            json.Text("name", worker.Name);
            json.WriteBoolean("lost", !worker.IsPresent);
            json.Number("amount", amount);
            json.WriteString("figure", isRunning && !worker.IsPresent ? "lost" : Figure.Of(amount, 2));
            var share = $"{Count(worker.Threads, "thread")}, {Count(worker.Points, "point")}";
            json.WriteString("detail", worker.IsPresent ? share : $"{share}, lost");
        });
    }

    private static void WriteEvent(Utf8JsonWriter json, StudyEvent entry)
    {
        json.WriteNumber("time", entry.Time.ToUnixTimeMilliseconds());
        json.WriteBoolean("trouble", entry.IsTrouble);
        json.Text("text", entry.Text);
    }

    private static void WriteWarnings(Utf8JsonWriter json, ImmutableArray<Warning> warnings)
    {
        var messages = warnings.Select(warning => warning.Message);
        var rest = $"`study status` shows {warnings.Length - MostWarnings + 1} more warnings.";
        var shown = warnings.Length <= MostWarnings ? messages : messages.Take(MostWarnings - 1).Append(rest);
        json.Objects("warnings", shown, message => json.Text("text", message));
    }

    private void WriteProgress(Utf8JsonWriter json, StudySnapshot now, bool isRunning)
    {
        var (points, total, resumed) = (now.Status.Points, now.Status.Total, now.Status.Resumed);
        var left = isRunning ? now.TimeLeft : null;
        var noTimeLeft = now.Status.State == StudyState.Complete ? "none" : "–";
        var averageRate = Math.Max(0, points.Done - resumed) / now.Elapsed.TotalSeconds;
        double[] counts = [points.Ok, points.Infeasible, points.Error];

        // Rounded down, so that 100% means done.
        json.WriteString("percent", $"{Math.Floor(1000.0 * points.Done / total) / 10}%");
        json.WriteString("points", $"{Figure.Of(points.Done)} of {Count(total, "point")}");
        json.Numbers("shares", counts.Select(count => count / total));
        json.WriteString("ok", points.Ok < points.Done ? $"{Figure.Of(points.Ok)} ok" : "");
        json.WriteString("infeasible", points.Infeasible > 0 ? $"{Figure.Of(points.Infeasible)} infeasible" : "");
        json.WriteString("error", points.Error > 0 ? $"{Figure.Of(points.Error)} in error" : "");
        json.WriteString("left", left is { } time ? ProgressBar.Duration(time) : noTimeLeft);
        json.Number("secondsLeft", left?.TotalSeconds);
        json.Number("endedAt", isRunning || now.Events.IsEmpty ? null : now.Events[^1].Time.ToUnixTimeMilliseconds());
        json.WriteBoolean("mayStopEarly", mayStopEarly);
        json.WriteString("elapsed", ProgressBar.Duration(now.Elapsed));
        json.WriteString("resumed", resumed > 0 ? $"{Count(resumed, "point")} from an earlier run" : "");
        json.WriteString("rate", Figure.Of(isRunning ? now.Rate : averageRate, 3));
        json.WriteString("rateLabel", isRunning ? "Points a second" : "Points a second, on average");
        json.Numbers("rates", rates.Items);
    }
}
