using System.Runtime.CompilerServices;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Numerics;

/// <summary>
/// Functions that keep their digits near 0. .NET's own ExpM1 and LogP1 just subtract or add 1, and Math.NET's Expm1 is
/// off in the eighth digit.
/// </summary>
internal static class Elementary
{
    /// <summary>Below this, the series is exact to rounding; above it, subtracting 1 loses under two digits.</summary>
    public const double Small = 0.03;

    /// <summary>e^x − 1.</summary>
    public static double Expm1(double x) => Abs(x) < Small ? x + BeyondLinear(x) : Exp(x) - 1;

    /// <summary>e^x − 1 − x.</summary>
    public static double Expm1MinusX(double x) => Abs(x) < Small ? BeyondLinear(x) : Exp(x) - 1 - x;

    /// <summary>ln(1 + x).</summary>
    public static T Log1p<T>(T x)
        where T : struct
    {
        var (one, sum) = (Of<T>(1), 1 + x);
        return AreEqual(sum, one).Choose(x, TableMath.Log(sum) * (x > 1).Choose(one, x / (sum - 1)));
    }

    /// <summary>e^(−x) and 1 − e^(−x), for x from 0 up.</summary>
    [MethodImpl(Inline)]
    public static (T Left, T Gone) Decay<T>(T x)
        where T : struct
    {
        var isSmall = x < Small;
        var left = isSmall.All ? default : TableMath.Exp(-x);
        if (!isSmall.Any)
        {
            return (left, 1 - left);
        }

        // The series would add nothing to so small a number, and its terms would underflow, which is slow.
        var gone = (Abs(x) < 1e-20).All ? x : x - BeyondLinear(-x);
        return (isSmall.Choose(1 - gone, left), isSmall.Choose(gone, 1 - left));
    }

    [MethodImpl(Inline)]
    private static T BeyondLinear<T>(T x)
        where T : struct
    {
        // In pairs, so that the products need not wait for one another.
        var square = x * x;
        var (low, middle) = (1.0 / 2 + x * (1.0 / 6), 1.0 / 24 + x * (1.0 / 120));
        var high = 1.0 / 720 + x * (1.0 / 5040) + square * (1.0 / 40320);
        return square * (low + square * middle + square * square * high);
    }
}
