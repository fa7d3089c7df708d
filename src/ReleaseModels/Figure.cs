using System.Globalization;

namespace ReleaseModels;

/// <summary>Numbers as people read them, the same in every locale.</summary>
internal static class Figure
{
    /// <summary>
    /// At least <paramref name="digits"/> significant digits, with thousands separators: 39,416 or 36.08.
    /// </summary>
    public static string Of(double value, int digits = 4)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "n/a" : value > 0 ? "infinite" : "-infinite";
        }

        var size = Abs(value);
        if (size == 0)
        {
            return "0";
        }

        var format = size is >= 1e15 or < 1e-4
            ? "0." + new string('#', digits - 1) + "e0"
            : "#,0." + new string('#', Max(0, digits - 1 - (int)Floor(Log10(size))));
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// No more than <paramref name="digits"/> significant digits, for a figure in doubt: 39,000 or 3.6.
    /// </summary>
    public static string About(double value, int digits = 2) =>
        Of(double.IsFinite(value)
            ? double.Parse(value.ToString($"G{digits}"), CultureInfo.InvariantCulture)
            : value, digits);

    /// <summary>A share as a percentage that never rounds to a false 0% or 100%.</summary>
    public static string Percent(double share) => share switch
    {
        > 0 and < 1e-6 => "under 0.0001%",
        > 0.999999 and < 1 => "over 99.9999%",
        > 0.99 and < 1 => Of(100 * share, 1 - (int)Floor(Log10(1 - share))) + "%",
        _ => Of(100 * share, 2) + "%",
    };

    /// <summary>Every digit, as a plan file or <c>--set</c> would take it.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
