namespace ReleaseModels.Studies.Deciding;

/// <summary>
/// A curve between two neighbouring dates, as a polynomial through them and through those further dates that keep it
/// smoothest (the essentially non-oscillatory rule of Harten, Engquist, Osher and Chakravarthy, 1987). So a kink or an
/// overflow nearby leaves it alone, which is true of none of Math.NET's splines.
/// </summary>
internal sealed class CurvePiece
{
    private const double Golden = 0.6180339887498949;

    /// <summary>Past this many sections, values no longer tell two times apart.</summary>
    private const int Sections = 36;

    // Newton's form.
    private readonly double[] knots, coefficients;
    private readonly int count;

    /// <param name="dates">Where the curve is known.</param>
    /// <param name="values">Its values there.</param>
    /// <param name="cell">The place of the date at which the piece starts.</param>
    /// <param name="order">How many dates it passes through.</param>
    public CurvePiece(ReadOnlySpan<double> dates, ReadOnlySpan<double> values, int cell, int order)
    {
        (knots, coefficients) = (new double[order], new double[order]);
        (knots[0], coefficients[0], count) = (dates[cell], values[cell], 1);
        for (int first = cell, last = cell; count < Min(order, dates.Length); count++)
        {
            var mayGoBack = first > 0 && count > 1 && !Jumps(dates, values, first - 1);
            var mayGoOn = last + 1 < dates.Length && (count == 1 || !Jumps(dates, values, last));
            var before = mayGoBack ? Difference(dates[first - 1], values[first - 1]) : double.NaN;
            var after = mayGoOn ? Difference(dates[last + 1], values[last + 1]) : double.NaN;
            if (!double.IsFinite(before) && !double.IsFinite(after))
            {
                break;
            }

            var goesBack = !double.IsFinite(after) || Abs(before) < Abs(after);
            (knots[count], coefficients[count]) = goesBack ? (dates[--first], before) : (dates[++last], after);
        }
    }

    /// <summary>The value of a whole curve at any time among its dates.</summary>
    public static double ValueAt(ReadOnlySpan<double> dates, ReadOnlySpan<double> values, double time, int order)
    {
        var place = dates.BinarySearch(time);
        return place >= 0 ? values[place] : new CurvePiece(dates, values, Max(0, ~place - 1), order).At(time);
    }

    public double At(double time)
    {
        var value = coefficients[count - 1];
        for (var i = count - 2; i >= 0; i--)
        {
            value = (value * (time - knots[i])) + coefficients[i];
        }

        return value;
    }

    /// <summary>Where it is least between two times, by golden sections.</summary>
    public double LowestBetween(double from, double to)
    {
        var best = from + (Golden * (to - from));
        var least = At(best);
        for (var section = 0; section < Sections; section++)
        {
            var other = best - from > to - best ? from + (Golden * (best - from)) : to - (Golden * (to - best));
            if (At(other) is var value && value < least)
            {
                (best, other, least) = (other, best, value);
            }

            (from, to) = other < best ? (other, to) : (from, other);
        }

        return best;
    }

    /// <summary>
    /// Whether a cell is a jump, which no piece reaches across: its dates are as close as only those about a kink are,
    /// and it is far steeper than its neighbours.
    /// </summary>
    private static bool Jumps(ReadOnlySpan<double> dates, ReadOnlySpan<double> values, int cell)
    {
        static double Steepness(ReadOnlySpan<double> dates, ReadOnlySpan<double> values, int at) =>
            at >= 0 && at + 1 < dates.Length ? Abs(values[at + 1] - values[at]) / (dates[at + 1] - dates[at]) : 0;
        return dates[cell] >= dates[cell + 1] * (1 - 2e-7) && Steepness(dates, values, cell)
            > 100 * (Steepness(dates, values, cell - 1) + Steepness(dates, values, cell + 1));
    }

    /// <summary>The divided difference that one more date would add.</summary>
    private double Difference(double date, double value)
    {
        for (var i = 0; i < count; i++)
        {
            value = (value - coefficients[i]) / (date - knots[i]);
        }

        return value;
    }
}
