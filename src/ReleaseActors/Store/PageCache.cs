using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ReleaseActors.Store;

/// <summary>
/// Tells Linux that all but the end of a growing file will not be read soon. It would otherwise take new memory for
/// every byte and push out other programs' files, and in a virtual machine new memory costs more than the write itself.
/// </summary>
/// <remarks>Closing a file drops all the process's locks on it, so this is disposed of after SQLite's.</remarks>
internal sealed class PageCache(string path) : IDisposable
{
    /// <summary>Blocks that came early are read back from here.</summary>
    private const long Kept = 128 << 20;

    /// <summary>Linux caches in units of up to this size, and keeps one that is only partly given up.</summary>
    private const long Unit = 2 << 20;

    private const int DontNeed = 4;

    private SafeFileHandle? file;
    private long givenUp;

    public void Trim()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
        {
            return;
        }

        file ??= File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var end = (RandomAccess.GetLength(file) - Kept) / Unit * Unit;
        if (end > givenUp)
        {
            // It is only advice, so a refusal does no harm.
            _ = Advise((int)file.DangerousGetHandle(), givenUp, end - givenUp, DontNeed);
            givenUp = end;
        }
    }

    public void Dispose() => file?.Dispose();

    [DllImport("libc", EntryPoint = "posix_fadvise")]
    private static extern int Advise(int descriptor, long offset, long length, int advice);
}
