using ReleaseModels;
using ReleaseModels.Studies;

namespace ReleaseActors.Store;

/// <summary>
/// What can be had from a damaged file. Nothing is written into one, since that could spread the damage: it is set
/// aside, and its sound blocks go into a new store.
/// </summary>
/// <param name="Path">Where the damaged file now is.</param>
/// <param name="Why">What was wrong.</param>
/// <param name="Definition">Its plan. Null if its blocks cannot be proved to be sound, and of that plan.</param>
/// <param name="Id">Its study's id, if that can be read.</param>
internal sealed record Salvage(string Path, string Why, StudyDefinition? Definition, string? Id)
{
    /// <summary>The files that SQLite may keep beside one, and finds by its name.</summary>
    private static readonly string[] Endings = ["", "-wal", "-shm", "-journal"];

    /// <exception cref="BadInputException">The file is another study's, and so stays where it is.</exception>
    public static Salvage SetAside(string folder, BadInputException damage, StudyDefinition wanted)
    {
        var path = StudyFile.PathIn(folder);
        StudyDefinition? definition;
        string? id;
        using (var file = StudyFile.OpenDamaged(path))
        {
            var schema = Try(() => new StudySchema(file));
            var stored = Try(() => schema?.ReadDefinition());
            if (schema?.HasChecksums == true)
            {
                StudyStore.RefuseAnother(folder, stored, wanted);
                definition = stored ?? Try(() => schema.HeldDefinition(wanted) ? wanted : null);
                id = Try(schema.ReadProgress)?.Id;
            }
            else
            {
                (definition, id) = (null, null);
            }
        }

        var names = Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? $"{path}.damaged" : $"{path}.damaged-{n}");
        var aside = names.First(name => !File.Exists(name));
        foreach (var ending in Endings.Where(ending => File.Exists(path + ending)))
        {
            File.Move(path + ending, aside + ending, overwrite: true);
        }

        return new(aside, damage.Why, definition, id);
    }

    /// <summary>Those that pass their checksums, each in the last one's arrays.</summary>
    public IEnumerable<Block> SoundBlocks()
    {
        if (Definition is null)
        {
            yield break;
        }

        using var file = StudyFile.OpenDamaged(Path);
        var (schema, buffers) = (new StudySchema(file), new ColumnBuffers());
        for (var next = 0L; Try(() => schema.ChecksummedFrom(next)) is { } start && start >= next; next = start + 1)
        {
            if (Try(() => schema.BlockFrom(start, buffers)) is { } block && block.Start == start)
            {
                yield return block;
            }

            if (start == long.MaxValue)
            {
                break;
            }
        }
    }

    public Warning WarningAfterKeeping(long points) => new(
        "store-repaired",
        $"{StudyFile.Name} was made anew, since {Why}. {Figure.Of(points)} of its points were proved sound and kept. "
        + $"The old file is now {Path}, and may be deleted.");

    private static T? Try<T>(Func<T?> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException failure) when (StudyFile.IsDamage(failure))
        {
            return default;
        }
    }
}
