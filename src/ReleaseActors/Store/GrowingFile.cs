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

    private const int KeepSize = 1, DontNeed = 4;

    private SafeFileHandle? file;
    private long givenUp;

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

    public void Dispose() => file?.Dispose();

    [DllImport("libc", EntryPoint = "fallocate")]
    private static extern int Allocate(int descriptor, int mode, long offset, long length);

    [DllImport("libc", EntryPoint = "posix_fadvise")]
    private static extern int Advise(int descriptor, long offset, long length, int advice);
}
