namespace ReleaseActors.Pipeline;

/// <summary>What events call a study.</summary>
/// <param name="Name">Its folder's name, which other studies may share.</param>
/// <param name="Id">Drawn when its store is made, and kept there, so it is the same in every run.</param>
/// <param name="Folder">The folder's whole path, on the coordinator's machine.</param>
internal sealed record StudyLabel(string Name, string Id, string Folder)
{
    public static StudyLabel Of(string folder, string id)
    {
        var place = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        return new(place.Name, id, place.FullName);
    }
}
