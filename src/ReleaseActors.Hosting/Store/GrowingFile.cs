using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ReleaseActors.Store;

/// <summary>
/// A second handle on a file that grows fast, whose writes go straight to the disk. Through Linux's cache they would
/// take over a quarter of a coordinator's time, and push out other programs' files.
/// </summary>
/// <remarks>Closing a file drops all the process's locks on it, so this is disposed of after SQLite's.</remarks>
internal sealed unsafe class GrowingFile : IDisposable
{
    /// <summary>A disk takes whole sectors, from memory that is aligned alike.</summary>
    private const int Sector = 4096, Room = 4 << 20;

    private const int KeepSize = 1, SetFlags = 4, DontNeed = 4;

    private readonly SafeFileHandle file;
    private readonly byte* room;

    public GrowingFile(string path)
    {
        file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        room = (byte*)NativeMemory.AlignedAlloc(Room, Sector);
        IsDirect = Control(Descriptor, SetFlags, DirectFlag) == 0;
    }

    public static bool IsSupported => OperatingSystem.IsLinux() && DirectFlag != 0;

    /// <summary>False once the file system has refused.</summary>
    public bool IsDirect { get; private set; }

    /// <summary>Where the bytes to write are gathered.</summary>
    public Span<byte> Buffer => new(room, Room);

    private int Descriptor => (int)file.DangerousGetHandle();

    /// <summary>O_DIRECT.</summary>
    private static int DirectFlag => RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => 0x4000,
        Architecture.Arm64 => 0x10000,
        _ => 0,
    };

    /// <summary>
    /// Finds room on the disk in one go, and gives up the memory that caches the pages written in the usual way. A
    /// refusal of either does no harm.
    /// </summary>
    public void Expect(long moreBytes)
    {
        _ = Allocate(Descriptor, KeepSize, RandomAccess.GetLength(file), moreBytes);
        _ = Advise(Descriptor, offset: 0, length: 0, DontNeed);
    }

    /// <summary>Writes the buffer's first bytes. If it fails, any part of them may have been written.</summary>
    public bool TryWrite(int count, long offset) =>
        IsDirect = IsDirect && Write(Descriptor, room, count, offset) == count;

    public void Dispose()
    {
        if (!file.IsClosed)
        {
            file.Dispose();
            NativeMemory.AlignedFree(room);
        }
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command, int flags);

    [DllImport("libc", EntryPoint = "fallocate")]
    private static extern int Allocate(int descriptor, int mode, long offset, long length);

    /// <summary>A length of 0 reaches to the file's end.</summary>
    [DllImport("libc", EntryPoint = "posix_fadvise")]
    private static extern int Advise(int descriptor, long offset, long length, int advice);

    [DllImport("libc", EntryPoint = "pwrite")]
    private static extern nint Write(int descriptor, byte* bytes, nint count, long offset);
}
