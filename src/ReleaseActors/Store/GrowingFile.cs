using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ReleaseActors.Store;

/// <summary>
/// Advice to Linux on a file that grows fast. It changes none of the file's bytes, so a refusal does no harm.
/// </summary>
/// <remarks>Closing a file drops all the process's locks on it, so this is disposed of after SQLite's.</remarks>
internal sealed class GrowingFile(string path) : IDisposable
{
    /// <summary>The next commit reads the last pages of the table again.</summary>
    private const long Kept = 16 << 20;

    /// <summary>Linux caches in units of up to this size, and keeps one that is only partly given up.</summary>
    private const long Unit = 2 << 20;

    /// <summary>The disk is set to work each time that this much has been written.</summary>
    private const long Portion = 4 << 20;

    private const int KeepSize = 1, DontNeed = 4, StartWriting = 2;

    private SafeFileHandle? file;
    private long givenUp, unstarted;

    /// <summary>
    /// Finds room on the disk in one go, which would otherwise be found page by page. It also gives up the memory that
    /// caches all but the end: new memory would push out other programs' files, and in a virtual machine it
    /// costs more than the write itself.
    /// </summary>
    public void Expect(long moreBytes)
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
        {
            return;
        }

        file ??= File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        var (descriptor, length) = ((int)file.DangerousGetHandle(), RandomAccess.GetLength(file));
        _ = Allocate(descriptor, KeepSize, length, moreBytes);
        var end = (length - Kept) / Unit * Unit;
        if (end > givenUp)
        {
            _ = Advise(descriptor, givenUp, end - givenUp, DontNeed);
            givenUp = end;
        }
    }

    /// <summary>Has the disk write a commit's first bytes while the rest are copied, so its flush waits less.</summary>
    public void Wrote(long bytes)
    {
        if (file is not null && (unstarted += bytes) >= Portion)
        {
            _ = SyncRange((int)file.DangerousGetHandle(), givenUp, length: 0, StartWriting);
            unstarted = 0;
        }
    }

    public void Dispose() => file?.Dispose();

    [DllImport("libc", EntryPoint = "fallocate")]
    private static extern int Allocate(int descriptor, int mode, long offset, long length);

    [DllImport("libc", EntryPoint = "posix_fadvise")]
    private static extern int Advise(int descriptor, long offset, long length, int advice);

    /// <summary>A length of 0 reaches to the file's end.</summary>
    [DllImport("libc", EntryPoint = "sync_file_range")]
    private static extern int SyncRange(int descriptor, long offset, long length, int flags);
}
