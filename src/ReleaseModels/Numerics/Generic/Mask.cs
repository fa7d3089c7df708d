using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Numerics.Generic;

/// <summary>A truth for each lane of a number type. The default holds in none.</summary>
/// <param name="bits">All ones in a lane where it holds, and all zeros elsewhere.</param>
[method: MethodImpl(Inline)]
internal readonly struct Mask<T>(T bits)
    where T : struct
{
    private readonly T bits = bits;

    public static Mask<T> Every
    {
        [MethodImpl(Inline)]
        get => new(Of<T>(BitConverter.Int64BitsToDouble(-1)));
    }

    public bool Any
    {
        [MethodImpl(Inline)]
        get => Signs != 0;
    }

    public bool All
    {
        [MethodImpl(Inline)]
        get => Signs == (typeof(T) == typeof(double) ? 0b1 : 0b1111);
    }

    private uint Signs
    {
        [MethodImpl(Inline)]
        get => typeof(T) == typeof(double)
            ? Low(bits).ExtractMostSignificantBits() & 1
            : ((Quad)(object)bits).ExtractMostSignificantBits();
    }

    [MethodImpl(Inline)]
    public static Mask<T> operator &(Mask<T> x, Mask<T> y) => new(x.OrZero(y.bits));

    [MethodImpl(Inline)]
    public static Mask<T> operator |(Mask<T> x, Mask<T> y) => new(typeof(T) == typeof(double)
        ? (T)(object)(Low(x.bits) | Low(y.bits)).ToScalar()
        : (T)(object)((Quad)(object)x.bits | (Quad)(object)y.bits));

    [MethodImpl(Inline)]
    public static Mask<T> operator ^(Mask<T> x, Mask<T> y) => new(typeof(T) == typeof(double)
        ? (T)(object)(Low(x.bits) ^ Low(y.bits)).ToScalar()
        : (T)(object)((Quad)(object)x.bits ^ (Quad)(object)y.bits));

    [MethodImpl(Inline)]
    public static Mask<T> operator !(Mask<T> x) => new(typeof(T) == typeof(double)
        ? (T)(object)(~Low(x.bits)).ToScalar()
        : (T)(object)~(Quad)(object)x.bits);

    [MethodImpl(Inline)]
    public bool Has(int lane) => (Signs >> lane & 1) != 0;

    [MethodImpl(Inline)]
    public Mask<T> With(int lane) => typeof(T) == typeof(double)
        ? Every
        : this | AreEqual((T)(object)Quad.Indices, Of<T>(lane));

    [MethodImpl(Inline)]
    public T Choose(T ifSo, T otherwise) => typeof(T) == typeof(double)
        ? (Any ? ifSo : otherwise)
        : (T)(object)SimdMath.Choose((Quad)(object)bits, (Quad)(object)ifSo, (Quad)(object)otherwise);

    [MethodImpl(Inline)]
    public Mask<T> Choose(Mask<T> ifSo, Mask<T> otherwise) => new(Choose(ifSo.bits, otherwise.bits));

    /// <summary>The number where this holds, and 0 elsewhere.</summary>
    [MethodImpl(Inline)]
    public T OrZero(T ifSo) => typeof(T) == typeof(double)
        ? (T)(object)(Low(bits) & Low(ifSo)).ToScalar()
        : (T)(object)((Quad)(object)bits & (Quad)(object)ifSo);
}
