global using Quad = System.Runtime.Intrinsics.Vector256<double>;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ReleaseModels.Numerics.Generic;

/// <summary>
/// Arithmetic for a formula that is written once, over a number type T: <see cref="double"/> for one plan, or
/// <see cref="Quad"/> for four, one in each SIMD lane. The compiler keeps only T's own side of each operation. All are
/// exact in IEEE 754, so a lane gets the very bits that a double does.
/// </summary>
internal static class Lanewise
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    extension<T>(T)
        where T : struct
    {
        [MethodImpl(Inline)]
        public static T operator +(T x, T y) => typeof(T) == typeof(double)
            ? (T)(object)((double)(object)x + (double)(object)y)
            : (T)(object)((Quad)(object)x + (Quad)(object)y);

        [MethodImpl(Inline)]
        public static T operator -(T x, T y) => typeof(T) == typeof(double)
            ? (T)(object)((double)(object)x - (double)(object)y)
            : (T)(object)((Quad)(object)x - (Quad)(object)y);

        [MethodImpl(Inline)]
        public static T operator *(T x, T y) => typeof(T) == typeof(double)
            ? (T)(object)((double)(object)x * (double)(object)y)
            : (T)(object)((Quad)(object)x * (Quad)(object)y);

        [MethodImpl(Inline)]
        public static T operator /(T x, T y) => typeof(T) == typeof(double)
            ? (T)(object)((double)(object)x / (double)(object)y)
            : (T)(object)((Quad)(object)x / (Quad)(object)y);

        [MethodImpl(Inline)]
        public static T operator -(T x) => typeof(T) == typeof(double)
            ? (T)(object)-(double)(object)x
            : (T)(object)-(Quad)(object)x;

        [MethodImpl(Inline)]
        public static Mask<T> operator <(T x, T y) => typeof(T) == typeof(double)
            ? new((T)(object)Vector128.LessThan(Low(x), Low(y)).ToScalar())
            : new((T)(object)Vector256.LessThan((Quad)(object)x, (Quad)(object)y));

        [MethodImpl(Inline)]
        public static Mask<T> operator <=(T x, T y) => typeof(T) == typeof(double)
            ? new((T)(object)Vector128.LessThanOrEqual(Low(x), Low(y)).ToScalar())
            : new((T)(object)Vector256.LessThanOrEqual((Quad)(object)x, (Quad)(object)y));

        [MethodImpl(Inline)]
        public static Mask<T> operator >(T x, T y) => y < x;

        [MethodImpl(Inline)]
        public static Mask<T> operator >=(T x, T y) => y <= x;

        [MethodImpl(Inline)]
        public static T operator +(T x, double y) => x + Of<T>(y);

        [MethodImpl(Inline)]
        public static T operator +(double x, T y) => Of<T>(x) + y;

        [MethodImpl(Inline)]
        public static T operator -(T x, double y) => x - Of<T>(y);

        [MethodImpl(Inline)]
        public static T operator -(double x, T y) => Of<T>(x) - y;

        [MethodImpl(Inline)]
        public static T operator *(T x, double y) => x * Of<T>(y);

        [MethodImpl(Inline)]
        public static T operator *(double x, T y) => Of<T>(x) * y;

        [MethodImpl(Inline)]
        public static T operator /(T x, double y) => x / Of<T>(y);

        [MethodImpl(Inline)]
        public static T operator /(double x, T y) => Of<T>(x) / y;

        [MethodImpl(Inline)]
        public static Mask<T> operator <(T x, double y) => x < Of<T>(y);

        [MethodImpl(Inline)]
        public static Mask<T> operator >(T x, double y) => x > Of<T>(y);

        [MethodImpl(Inline)]
        public static Mask<T> operator <=(T x, double y) => x <= Of<T>(y);

        [MethodImpl(Inline)]
        public static Mask<T> operator >=(T x, double y) => x >= Of<T>(y);
    }

    /// <summary>The same number in every lane.</summary>
    [MethodImpl(Inline)]
    public static T Of<T>(double value) where T : struct => typeof(T) == typeof(double)
        ? (T)(object)value
        : (T)(object)Vector256.Create(value);

    [MethodImpl(Inline)]
    public static Mask<T> AreEqual<T>(T x, T y) where T : struct => typeof(T) == typeof(double)
        ? new((T)(object)Vector128.Equals(Low(x), Low(y)).ToScalar())
        : new((T)(object)Vector256.Equals((Quad)(object)x, (Quad)(object)y));

    [MethodImpl(Inline)]
    public static T Abs<T>(T x) where T : struct => typeof(T) == typeof(double)
        ? (T)(object)Math.Abs((double)(object)x)
        : (T)(object)Vector256.Abs((Quad)(object)x);

    [MethodImpl(Inline)]
    public static T Sqrt<T>(T x) where T : struct => typeof(T) == typeof(double)
        ? (T)(object)Math.Sqrt((double)(object)x)
        : (T)(object)Vector256.Sqrt((Quad)(object)x);

    [MethodImpl(Inline)]
    public static T Floor<T>(T x) where T : struct => typeof(T) == typeof(double)
        ? (T)(object)Math.Floor((double)(object)x)
        : (T)(object)Vector256.Floor((Quad)(object)x);

    [MethodImpl(Inline)]
    public static T Ceiling<T>(T x) where T : struct => typeof(T) == typeof(double)
        ? (T)(object)Math.Ceiling((double)(object)x)
        : (T)(object)Vector256.Ceiling((Quad)(object)x);

    [MethodImpl(Inline)]
    public static T Round<T>(T x) where T : struct => typeof(T) == typeof(double)
        ? (T)(object)Math.Round((double)(object)x)
        : (T)(object)Vector256.Round((Quad)(object)x);

    [MethodImpl(Inline)]
    public static T CopySign<T>(T x, T sign) where T : struct => typeof(T) == typeof(double)
        ? (T)(object)Math.CopySign((double)(object)x, (double)(object)sign)
        : (T)(object)Vector256.CopySign((Quad)(object)x, (Quad)(object)sign);

    /// <summary>Math.Min also orders NaN and the two zeros, which is slower.</summary>
    [MethodImpl(Inline)]
    public static T Least<T>(T x, T y) where T : struct => typeof(T) == typeof(double)
        ? (T)(object)double.MinNative((double)(object)x, (double)(object)y)
        : (T)(object)Vector256.MinNative((Quad)(object)x, (Quad)(object)y);

    [MethodImpl(Inline)]
    public static T Most<T>(T x, T y) where T : struct => typeof(T) == typeof(double)
        ? (T)(object)double.MaxNative((double)(object)x, (double)(object)y)
        : (T)(object)Vector256.MaxNative((Quad)(object)x, (Quad)(object)y);

    [MethodImpl(Inline)]
    public static int LanesIn<T>() where T : struct => Unsafe.SizeOf<T>() / sizeof(double);

    /// <summary>One lane's number, to read or to write.</summary>
    [MethodImpl(Inline)]
    public static ref double Lane<T>(ref T lanes, int lane) where T : struct =>
        ref Unsafe.Add(ref Unsafe.As<T, double>(ref lanes), lane & (LanesIn<T>() - 1));

    [MethodImpl(Inline)]
    public static double InLane<T>(in T lanes, int lane) where T : struct => Lane(ref Unsafe.AsRef(in lanes), lane);

    /// <summary>A double in the register that it is in anyway, where its bits can be worked on.</summary>
    [MethodImpl(Inline)]
    public static Vector128<double> Low<T>(T x) where T : struct => Vector128.CreateScalarUnsafe((double)(object)x);

    /// <summary>A function that has no vector form, lane by lane.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Each<T>(T x, Func<double, double> function) where T : struct
    {
        for (var lane = 0; lane < LanesIn<T>(); lane++)
        {
            Lane(ref x, lane) = function(Lane(ref x, lane));
        }

        return x;
    }
}
