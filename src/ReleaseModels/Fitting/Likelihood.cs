using ReleaseModels.Growth;

namespace ReleaseModels.Fitting;

/// <summary>
/// A family's log-likelihood on a sample, over the search coordinates of its free shape parameters, and less the
/// sample's constant.
/// </summary>
/// <param name="Family">The kind of curve.</param>
/// <param name="Sample">The data.</param>
/// <param name="Held">A value for each parameter: NaN where it is to be fitted.</param>
/// <param name="ClockChange">A change-point that is known.</param>
internal sealed record Likelihood(
    CurveFamily Family, Sample Sample, ImmutableArray<double> Held, ClockChange ClockChange)
{
    /// <summary>
    /// The places of the shape parameters that are searched for. <c>a</c> never is: it has a closed form.
    /// </summary>
    public ImmutableArray<int> Free { get; } = FreeAmong(Held);

    public bool HoldsShape => Free.Length < Held.Length - 1;

    public bool HoldsTotal { get; } = !double.IsNaN(Held[0]);

    /// <summary>The value at the best <c>a</c>, where the number of failures adds nothing.</summary>
    public double Offset => Sample.Constant + Sample.Quantity(Sample.Failures);

    public static ImmutableArray<double> NothingHeld(CurveFamily family) =>
        ImmutableArray.CreateRange(family.Parameters, _ => double.NaN);

    public double At(ReadOnlySpan<double> point) => At(point, ClockChange);

    public double At(ReadOnlySpan<double> point, ClockChange change)
    {
        Span<double> values = stackalloc double[Held.Length];
        if (!Fill(point, values))
        {
            return double.NaN;
        }

        var placement = Sample.Placement(Family.Create(values), change, out var mean);
        return HoldsTotal ? placement + (Sample.Quantity(mean) - Sample.Quantity(Sample.Failures)) : placement;
    }

    /// <summary>The curve at a point, with its best <c>a</c>.</summary>
    public GrowthCurve Curve(ReadOnlySpan<double> point)
    {
        Span<double> values = stackalloc double[Held.Length];
        Fill(point, values);
        values[0] = HoldsTotal ? Held[0] : Sample.Failures / Family.Create(values).At(ClockChange.Of(Sample.End)).Found;
        return Family.Create(values);
    }

    /// <summary>The points to start from.</summary>
    public List<double[]> Starts()
    {
        var hasOnePeak = Family.SinglePeaked && !HoldsTotal && ClockChange == ClockChange.None;
        return hasOnePeak && Free is [var only]
            ? [[Family.Parameters[only].Starts[0]]]
            : [.. Grid(Free.Select(i => Family.Parameters[i]))];
    }

    /// <summary>Every combination of the parameters' starts.</summary>
    public static IEnumerable<double[]> Grid(IEnumerable<Parameter> parameters)
    {
        IEnumerable<double[]> points = [[]];
        foreach (var parameter in parameters)
        {
            points = points.SelectMany(_ => parameter.Starts, (point, start) => (double[])[.. point, start]);
        }

        return points;
    }

    private static ImmutableArray<int> FreeAmong(ImmutableArray<double> held)
    {
        Span<int> free = stackalloc int[held.Length];
        var count = 0;
        for (var place = 1; place < held.Length; place++)
        {
            free[count] = place;
            count += double.IsNaN(held[place]) ? 1 : 0;
        }

        return [.. free[..count]];
    }

    private bool Fill(ReadOnlySpan<double> point, Span<double> values)
    {
        Span<double> own = stackalloc double[point.Length];
        for (var i = 0; i < own.Length; i++)
        {
            own[i] = point[i];
        }

        if (!HoldsShape)
        {
            Family.Coordinates?.Invoke(own);
        }

        var (held, parameters, next) = (Held, Family.Parameters, 0);
        values[0] = HoldsTotal ? held[0] : 1;
        for (var place = 1; place < values.Length; place++)
        {
            var isFree = double.IsNaN(held[place]);
            var value = values[place] = isFree ? parameters[place].ValueAt(own[next++], Sample.End) : held[place];
            if (isFree && (!parameters[place].Key.Domain.Holds(value) || double.IsSubnormal(value)))
            {
                return false;
            }
        }

        return true;
    }
}
