using System.Text.Json;
using System.Text.Json.Serialization;
using ReleaseModels;

namespace ReleaseActors.Store;

/// <summary>A study of a campaign, and why its latest run failed, if it did.</summary>
internal sealed record CampaignEntry(string Name, string? Failure = null);

/// <summary>
/// The file that marks a folder as a campaign's. It holds only the order of the studies and their failures: each study
/// is a folder beside it, and stands alone.
/// </summary>
internal sealed record CampaignIndex(ImmutableArray<CampaignEntry> Studies)
{
    public const string Name = "campaign.json";

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, Name));

    /// <summary>Whether a study may have this name, as a folder of its own in a campaign's.</summary>
    public static bool Allows(string name) =>
        name.Trim('.', ' ', '-') is not "" && name == Path.GetFileName(name)
        && !new[] { Name, StudyFile.Name, RunLock.Name }.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The studies that it lists and are still there, and then any others in the folder, by name.</summary>
    public static CampaignIndex Read(string folder)
    {
        bool HasStore(string name) => File.Exists(StudyFile.PathIn(Path.Combine(folder, name)));
        var listed = (IsIn(folder) ? Parse(Path.Combine(folder, Name)) : [])
            .Where(entry => entry.Failure is not null || HasStore(entry.Name));
        var found = (Directory.Exists(folder) ? new DirectoryInfo(folder).GetDirectories() : [])
            .Select(inner => inner.Name)
            .Where(HasStore)
            .Order(StringComparer.Ordinal);
        return new([.. listed.UnionBy(found.Select(name => new CampaignEntry(name)), entry => entry.Name)]);
    }

    /// <summary>Replaces the file whole, or not at all.</summary>
    public void Write(string folder)
    {
        var (path, draft) = (Path.Combine(folder, Name), Path.Combine(folder, Name + ".part"));
        using (var file = File.Create(draft))
        {
            JsonSerializer.Serialize(file, this, CampaignIndexJson.Default.CampaignIndex);
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }

    private static ImmutableArray<CampaignEntry> Parse(string path)
    {
        try
        {
            var index = JsonSerializer.Deserialize(File.ReadAllBytes(path), CampaignIndexJson.Default.CampaignIndex);
            return index?.Studies.All(entry => entry is not null && Allows(entry.Name)) == true
                ? index.Studies
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new BadInputException(
                path, "it is damaged, or is not a campaign's", "Delete it: it holds only the order of the studies.");
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(CampaignIndex))]
internal sealed partial class CampaignIndexJson : JsonSerializerContext;
