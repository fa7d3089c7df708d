using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Numerics;

/// <summary>
/// Exp, log and power for the innermost loops, by a table and a short series, to about 2 units in the last place.
/// Math's own are calls into the C library, around which every floating-point register has to be saved; these are
/// inlined. They take a double or a <see cref="Quad"/>, and give the same bits for both.
/// </summary>
internal static class TableMath
{
    private const int Bits = 7, Entries = 1 << Bits, Shift = 52 - Bits;

    /// <summary>ln 2 in two parts. The first ends in zeros, so that its multiples are exact.</summary>
    private const double Ln2High = 0.693147180369123816490, Ln2Low = 1.90821492927058770002e-10;

    /// <summary>Adding this rounds a number to a whole one, which then stands in the lowest bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>
    /// The bits of 0.75, where the table of logarithms starts, so that 1 lies inside it and nothing cancels there.
    /// </summary>
    private const long Start = 0x3FE8000000000000;

    private static readonly double[] PowersOfTwo = Table(i => Math.Pow(2, (double)i / Entries));
    private static readonly double[] Logs = Table(i => Math.Log(Centre(i))), Inverses = Table(i => 1 / Centre(i));

    [MethodImpl(Inline)]
    public static T Exp<T>(T x)
        where T : struct
    {
        if (!(Abs(x) < 700).All)
        {
            return Each(x, static one => Abs(one) < 700 ? Exp(one) : Math.Exp(one));
        }

        var rounded = x * (Entries / (Ln2High + Ln2Low)) + Rounder;
        var steps = rounded - Rounder;
        var r = x - steps * (Ln2High / Entries) - steps * (Ln2Low / Entries);
        var scale = typeof(T) == typeof(double)
            ? (T)(object)TwoToThe((double)(object)rounded)
            : (T)(object)TwoToThe((Quad)(object)rounded);
        var square = r * r;
        return scale + scale * (r + square * (0.5 + r * (1.0 / 6)) + square * square * (1.0 / 24 + r * (1.0 / 120)));
    }

    [MethodImpl(Inline)]
    public static T Log<T>(T x)
        where T : struct
    {
        if (!((x > 1e-300) & (x < 1e300)).All)
        {
            return Each(x, static one => one is > 1e-300 and < 1e300 ? Log(one) : Math.Log(one));
        }

        var (twos, ofCentre, r) = typeof(T) == typeof(double)
            ? ((T, T, T))(object)Split((double)(object)x)
            : ((T, T, T))(object)Split((Quad)(object)x);
        var square = r * r;
        var (low, middle, high) = (r * (1.0 / 3) - 0.5, r * 0.2 - 0.25, r * (1.0 / 7) - 1.0 / 6);
        var beyondLinear = square * (low + square * middle + square * square * high);
        return twos * (Ln2High + Ln2Low) + ofCentre + r + beyondLinear;
    }

    /// <summary>x^y for x from 0 up and y not 0. The relative error is that of rounding y·ln x.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Pow<T>(T x, T y) where T : struct => Exp(y * Log(x));

    /// <summary>2^(n / <see cref="Entries"/>), for the whole number n that stands in the lowest bits.</summary>
    [MethodImpl(Inline)]
    private static double TwoToThe(double rounded)
    {
        var whole = BitConverter.DoubleToInt64Bits(rounded);
        var fractionOfTwo = BitConverter.DoubleToInt64Bits(PowersOfTwo[(int)whole & (Entries - 1)]);
        return BitConverter.Int64BitsToDouble(fractionOfTwo + (whole >> Bits << 52));
    }

    [MethodImpl(Inline)]
    private static Quad TwoToThe(Quad rounded) =>
        (LookUp(PowersOfTwo, rounded.AsInt64()).AsInt64() + (rounded.AsInt64() >>> Bits << 52)).AsDouble();

    /// <summary>Writes x as 2^twos·centre·(1 + r), with a centre whose logarithm is in the table.</summary>
    [MethodImpl(Inline)]
    private static (double Twos, double OfCentre, double R) Split(double x)
    {
        var bits = BitConverter.DoubleToInt64Bits(x);
        var place = (bits - Start + (1L << (Shift - 1))) >> Shift;
        var (twos, entry) = (place >> Bits, (int)place & (Entries - 1));
        var nearOne = BitConverter.Int64BitsToDouble(bits - (twos << 52));
        return (twos, Logs[entry], (nearOne - Centre(entry)) * Inverses[entry]);
    }

    [MethodImpl(Inline)]
    private static (Quad Twos, Quad OfCentre, Quad R) Split(Quad x)
    {
        // The powers of two are kept above 0, since not every processor can shift a signed lane.
        const long Bias = 1024;
        var place = (x.AsInt64() + Vector256.Create((Bias << 52) - Start + (1L << (Shift - 1)))) >>> Shift;
        var twos = (place >>> Bits) - Vector256.Create(Bias);
        var centre = (Vector256.Create(Start) + ((place & Vector256.Create(Entries - 1L)) << Shift)).AsDouble();
        var nearOne = (x.AsInt64() - (twos << 52)).AsDouble();
        var wholeTwos = (twos + Vector256.Create(Rounder).AsInt64()).AsDouble() - Vector256.Create(Rounder);
        return (wholeTwos, LookUp(Logs, place), (nearOne - centre) * LookUp(Inverses, place));
    }

    [MethodImpl(Inline)]
    private static Quad LookUp(double[] table, Vector256<long> places)
    {
        // The mask keeps every place within the table.
        var within = places & Vector256.Create(Entries - 1L);
        var (low, high) = (within.GetLower(), within.GetUpper());
        ref var first = ref MemoryMarshal.GetArrayDataReference(table);
        return Vector256.Create(
            Unsafe.Add(ref first, (nint)low[0]),
            Unsafe.Add(ref first, (nint)low[1]),
            Unsafe.Add(ref first, (nint)high[0]),
            Unsafe.Add(ref first, (nint)high[1]));
    }

    [MethodImpl(Inline)]
    private static double Centre(int entry) => BitConverter.Int64BitsToDouble(Start + ((long)entry << Shift));

    private static double[] Table(Func<int, double> entry)
    {
        var table = new double[Entries];
        for (var i = 0; i < Entries; i++)
        {
            table[i] = entry(i);
        }

        return table;
    }
}
