using ReleaseActors.Store;
using ReleaseModels;
using ReleaseModels.Studies;

namespace ReleaseActors.Hosting;

/// <summary>A study's store, with refusals in a program's terms in place of the command line's.</summary>
internal sealed class StudyFolder
{
    public StudyFolder(string folder)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        (AsGiven, Path) = (folder, System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(folder)));
    }

    public string AsGiven { get; }

    /// <summary>The whole path, which holds though the program changes its working folder.</summary>
    public string Path { get; }

    public StudyStatus Status() => Read(study => study.Status);

    public IEnumerable<StudyPoint> Points(long from, int most) => Read(study => study.Points(from, most));

    public StudyDefinition Definition() => StoredStudy.PlanIn(WithAStudy());

    public StudyStore OpenForRun(StudyDefinition definition, CancellationToken stop)
    {
        RefuseAnythingElse();
        try
        {
            return StudyStore.Open(Path, definition, stop);
        }
        catch (BadInputException refusal) when (StudyStore.IsOfAnother(refusal))
        {
            throw new BadInputException(AsGiven, refusal.Why, "Give another folder, or undo the change.");
        }
    }

    /// <summary>The file is closed at once: a reader that stays keeps a run from folding its log in.</summary>
    private T Read<T>(Func<StoredStudy, T> read)
    {
        using var study = StoredStudy.Open(WithAStudy());
        return read(study);
    }

    private string WithAStudy()
    {
        RefuseAnythingElse();
        return File.Exists(StudyFile.PathIn(Path))
            ? Path
            : throw new BadInputException(AsGiven, "there is no study in this folder", "Start one there first.");
    }

    private void RefuseAnythingElse()
    {
        if (File.Exists(Path))
        {
            throw new BadInputException(AsGiven, "this is a file", "Give a folder for the study.");
        }

        if (Campaign.IsIn(Path))
        {
            throw new BadInputException(AsGiven, "this folder holds a campaign", "Give the folder of one study.");
        }
    }
}
