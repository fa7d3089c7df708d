using ReleaseModels;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Store;

/// <summary>One study of a campaign, as its folder had it.</summary>
/// <param name="Name">Its folder's name.</param>
/// <param name="Definition">Null if its store cannot be read.</param>
/// <param name="Status">Likewise.</param>
/// <param name="Failure">Why its latest run failed, or else why its store cannot be read.</param>
internal sealed record CampaignStudy(string Name, StudyDefinition? Definition, StudyStatus? Status, string? Failure)
{
    /// <summary>Equal for studies of the same failure data, and empty for one with none.</summary>
    public string DataDigest { get; init; } = "";

    /// <summary>Whether its store was refused, with nothing known to have failed before.</summary>
    public bool IsUnreadable { get; init; }

    public bool IsComplete => Status?.State == StudyState.Complete;

    /// <summary>One of <c>complete</c>, <c>running</c>, <c>failed</c>, <c>interrupted</c> and <c>pending</c>.</summary>
    public string State => Status switch
    {
        { State: StudyState.Complete } => "complete",
        { State: StudyState.Running } => "running",
        _ when Failure is not null => "failed",
        { Points.Done: > 0 } => "interrupted",
        _ => "pending",
    };
}

/// <summary>The studies in a folder, at one moment. It holds their summaries, and none of their points.</summary>
internal sealed record Campaign(string Folder, bool IsLive, ImmutableArray<CampaignStudy> Studies)
{
    public string Name => new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder))).Name;

    public int CompleteStudies => Studies.Count(study => study.IsComplete);

    public int FailedStudies => Studies.Count(study => study.State == "failed");

    public long Total => Studies.Sum(study => study.Status?.Total ?? 0);

    public Tally Points => Studies.Aggregate(Tally.None, (sum, study) => sum.With(study.Status?.Points ?? Tally.None));

    /// <summary>As a study's. It has <c>failed</c> once nothing but failures is left.</summary>
    public string State =>
        CompleteStudies == Studies.Length ? "complete"
        : IsLive || Studies.Any(study => study.State == "running") ? "running"
        : CompleteStudies + FailedStudies == Studies.Length ? "failed"
        : "interrupted";

    /// <summary>Whether a folder holds studies in folders of their own, and is not itself a study's.</summary>
    public static bool IsIn(string folder) =>
        !File.Exists(StudyFile.PathIn(folder)) && !CampaignIndex.Read(folder).Studies.IsEmpty;

    public static Campaign Read(string folder) => CampaignIndex.Read(folder).Studies.Aggregate(
        new Campaign(folder, RunLock.IsHeld(folder), []), (campaign, entry) => campaign.Reading(entry));

    public CampaignIndex Index() =>
        new([.. Studies.Select(study => new CampaignEntry(study.Name, study.IsUnreadable ? null : study.Failure))]);

    /// <summary>With one study read from its folder again, or for the first time.</summary>
    public Campaign Reading(CampaignEntry entry)
    {
        try
        {
            using var stored = StoredStudy.Open(Path.Combine(Folder, entry.Name));

            // Studies often share their data, which may be large, so it is kept once.
            var digest = DefinitionFormat.DigestOf(stored.Definition.History);
            var shared = Studies.FirstOrDefault(study => study.DataDigest == digest)?.Definition?.History;
            var definition = stored.Definition with { History = shared ?? stored.Definition.History };
            var failure = stored.Status.State == StudyState.Complete ? null : entry.Failure;
            return With(new(entry.Name, definition, stored.Status, failure) { DataDigest = digest });
        }
        catch (Exception failure) when (failure is BadInputException or IOException or UnauthorizedAccessException)
        {
            var why = entry.Failure ?? failure.Message;
            return With(new(entry.Name, null, null, why) { IsUnreadable = entry.Failure is null });
        }
    }

    /// <summary>A study of the same name keeps its place.</summary>
    public Campaign With(CampaignStudy study) => this with
    {
        Studies = Studies.Any(old => old.Name == study.Name)
            ? [.. Studies.Select(old => old.Name == study.Name ? study : old)]
            : Studies.Add(study),
    };
}
