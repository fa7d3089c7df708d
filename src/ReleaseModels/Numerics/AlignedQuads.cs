using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ReleaseModels.Numerics;

/// <summary>Quads that start at 0, of which none straddles two cache lines. In an array, every other one may.</summary>
internal readonly struct AlignedQuads
{
    private readonly double[] numbers;
    private readonly int first;

    public unsafe AlignedQuads(int count)
    {
        numbers = GC.AllocateArray<double>(SimdMath.Count * (count + 1), pinned: true);
        first = (int)(-(long)Unsafe.AsPointer(ref numbers[0]) & (sizeof(Quad) - 1)) / sizeof(double);
    }

    public Span<Quad> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<double, Quad>(numbers.AsSpan(first, numbers.Length - SimdMath.Count));
    }
}
