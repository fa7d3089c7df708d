using ReleaseActors.Input;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Studies;

namespace ReleaseActors.Cli;

/// <summary>A study that a campaign is to run, in the folder of this name.</summary>
internal sealed record CampaignPlan(string Name, StudyDefinition Definition);

/// <summary>Checks every plan of a campaign before anything is written, and tells of all that are wrong.</summary>
/// <param name="terminal">Hears of the plans that are passed over or refused.</param>
/// <param name="folder">The campaign's.</param>
/// <param name="stop">Fitting many plans may take a while.</param>
internal sealed class CampaignPlans(Terminal terminal, string folder, CancellationToken stop)
{
    /// <param name="paths">Plans, and folders of them.</param>
    /// <param name="load">Reads a plan, given its path and its study's folder.</param>
    public List<CampaignPlan> FromFiles(string[] paths, Func<string, string, LoadedPlan> load)
    {
        var files = paths.SelectMany(FilesAt)
            .Select(file => (file.Path, file.IsOptional, Name: NameOf(file.Path))).ToList();
        var twins = files.GroupBy(file => file.Name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(same => same.Count() > 1);
        if (twins is not null)
        {
            var why = $"their studies would share the folder {Path.Combine(folder, twins.Key)}";
            throw new BadInputException(string.Join(" and ", twins.Select(file => file.Path)), why, "Rename one.");
        }

        List<string> others = [];
        var plans = Check(files, file =>
        {
            var loaded = load(file.Path, Path.Combine(folder, file.Name));
            if (file.IsOptional && !loaded.Settings.Has("study.design") && !loaded.Settings.Has("study.vary"))
            {
                others.Add(Path.GetFileName(file.Path));
                return null;
            }

            var defined = StudyRunner.Binder.Define(loaded.Settings, loaded.Reading?.History, loaded.Warnings);
            return new(file.Name, defined.Definition);
        });
        terminal.Warn(
            others is [] ? [] : [new("not-a-study", $"These have no study.design: {string.Join(", ", others)}.")]);
        return plans.Count > 0 ? plans : throw new BadInputException(
            string.Join(' ', paths), "there is no plan with a [study] there", "Give a folder with such .toml files.");
    }

    /// <summary>Those that the campaign's folder holds. One whose plan cannot be read is left as it is.</summary>
    /// <param name="wanted">Gives the study to run, from its folder and the plan that is there.</param>
    public List<CampaignPlan> FromStores(Func<string, StudyDefinition, StudyDefinition> wanted) =>
        Check(CampaignIndex.Read(folder).Studies, entry =>
        {
            var own = Path.Combine(folder, entry.Name);
            return StoredIn(own) is { } stored ? new(entry.Name, wanted(own, stored)) : null;
        });

    private static IEnumerable<(string Path, bool IsOptional)> FilesAt(string path) => Directory.Exists(path)
        ? Directory.GetFiles(path, "*.toml", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .Order(StringComparer.Ordinal)
            .Select(file => (file, true))
        : [(path, false)];

    private static string NameOf(string path) =>
        Path.GetFileNameWithoutExtension(path) is var name && CampaignIndex.Allows(name)
            ? name
            : throw new BadInputException(
                path, "a study's folder cannot be named after this", "Give a plan in a file with another name.");

    private StudyDefinition? StoredIn(string own)
    {
        try
        {
            return StoredStudy.PlanIn(own);
        }
        catch (BadInputException failure)
        {
            terminal.Warn([new("no-plan", failure.Message)]);
            return null;
        }
    }

    private List<CampaignPlan> Check<T>(IEnumerable<T> sources, Func<T, CampaignPlan?> define)
    {
        List<CampaignPlan> plans = [];
        var refused = 0;
        foreach (var source in sources)
        {
            stop.ThrowIfCancellationRequested();
            try
            {
                if (define(source) is { } plan)
                {
                    var own = Path.Combine(folder, plan.Name);
                    StudyStore.RefuseAnother(own, StoredStudy.BegunIn(own), plan.Definition);
                    plans.Add(plan);
                }
            }
            catch (BadInputException refusal)
            {
                refused++;
                terminal.Error.WriteLine($"error: {Terminal.Plain(refusal.Message)}");
            }
        }

        return refused == 0 ? plans : throw new BadInputException(
            folder, $"{refused} of the campaign's plans cannot be run, so none was started", "Mend those above.");
    }
}
