using System.Runtime.CompilerServices;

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
    public static double Log1p(double x)
    {
        var sum = 1 + x;
        return sum == 1 ? x : FastMath.Log(sum) * (x > 1 ? 1 : x / (sum - 1));
    }

    /// <summary>e^(−x) and 1 − e^(−x), for x from 0 up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Left, double Gone) Decay(double x)
    {
        if (x < Small)
        {
            // The series would add nothing to so small a number, and its terms would underflow, which is slow.
            var gone = Abs(x) < 1e-20 ? x : x - BeyondLinear(-x);
            return (1 - gone, gone);
        }

        var left = FastMath.Exp(-x);
        return (left, 1 - left);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double BeyondLinear(double x)
    {
        // In pairs, so that the products need not wait for one another.
        var square = x * x;
        var (low, middle) = (1.0 / 2 + x * (1.0 / 6), 1.0 / 24 + x * (1.0 / 120));
        var high = 1.0 / 720 + x * (1.0 / 5040) + square * (1.0 / 40320);
        return square * (low + square * middle + square * square * high);
    }
}
