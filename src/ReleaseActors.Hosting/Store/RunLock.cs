using ReleaseModels;

namespace ReleaseActors.Store;

/// <summary>
/// Marks a folder as having a live run. The operating system holds the lock, so it ends with the process, however that
/// ends.
/// </summary>
internal static class RunLock
{
    public const string Name = "study.lock";

    /// <summary>
    /// A reader holds the lock for an instant to test it, and a busy machine can stretch that, so a run keeps trying.
    /// </summary>
    private const int Attempts = 500;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    /// <summary>Makes the folder, if it is not there.</summary>
    public static IDisposable Take(string folder)
    {
        if (File.Exists(folder) || string.IsNullOrWhiteSpace(folder))
        {
            throw new BadInputException(
                $"--out {folder}",
                "this is not a folder",
                "Give a folder for the study. It is made if it is not there.");
        }

        Directory.CreateDirectory(folder);
        var path = Path.Combine(folder, Name);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(
                    path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
            }
            catch (IOException) when (IsHeld(folder))
            {
                throw new BadInputException(
                    folder,
                    "another run is working in this folder",
                    $"Follow it with `release-actors study status {folder}`, or stop it first.");
            }
            catch (IOException) when (attempt == 1 || (attempt < Attempts && File.Exists(path)))
            {
                Thread.Sleep(Pause);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw new IOException($"{folder}: a run cannot write there ({failure.Message.TrimEnd('.')}). "
                    + "Copy the folder to where it can. `study status`, `report` and `export` work as it is.", failure);
            }
        }
    }

    public static bool IsHeld(string folder)
    {
        try
        {
            var path = Path.Combine(folder, Name);
            File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (IOException failure)
        {
            return failure is not (FileNotFoundException or DirectoryNotFoundException);
        }
        catch (UnauthorizedAccessException)
        {
            // It is another user's, or Windows is deleting it. Reading as if beside a live run is safe either way.
            return File.Exists(Path.Combine(folder, Name));
        }
    }
}
