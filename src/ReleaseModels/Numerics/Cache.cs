using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ReleaseModels.Numerics;

/// <summary>Hints to the processor's cache. They change no result, and any address is safe.</summary>
internal static class Cache
{
    private const int Page = 4096;

    /// <summary>For a pass over memory that has left the cache: a processor looks ahead only within a page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void FetchPageAfter<T>(ref readonly T place)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((byte*)Unsafe.AsPointer(in place) + Page);
        }
    }
}
