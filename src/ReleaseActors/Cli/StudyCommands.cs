using System.CommandLine;
using ReleaseActors.Input;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels.Keys;

namespace ReleaseActors.Cli;

internal static class StudyCommands
{
    public static Command Create(Terminal terminal) =>
        new Command("study", "Solve a plan at many points, to see which assumptions matter.")
        {
            StudyRunCommand.Create(terminal),
            StudyResumeCommand.Create(terminal),
            StudyStatusCommand.Create(terminal),
            StudyReportCommand.Create(terminal),
            StudyExportCommand.Create(terminal),
        }.WithExamples("study run plan.toml --out results", "study status results", "study export results points.csv");

    public static Argument<string> Folder() =>
        new("DIR") { Description = "The study's folder, as given to `study run --out`." };

    /// <summary>The files that no output of a study may replace: its store, its plan and its data.</summary>
    public static string?[] InputsOf(Settings settings, string folder)
    {
        var store = Path.Combine(folder, StudyFile.Name);
        var data = PlanFile.DataPlaces(settings.Source, settings);
        return [store, store + "-wal", store + "-shm", store + "-journal", settings.Source, .. data];
    }
}
