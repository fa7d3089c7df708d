namespace ReleaseModels.Growth;

/// <summary>A kind of curve: how to make one, and what a fit needs to know of it.</summary>
/// <param name="name">The value of <c>growth.model</c>.</param>
/// <param name="shape">The parameters after <c>a</c>, which every curve has and is proportional to.</param>
/// <param name="create">Makes a curve from <c>a</c> and those.</param>
internal sealed class CurveFamily(string name, Parameter[] shape, Func<ReadOnlySpan<double>, GrowthCurve> create)
{
    /// <summary>Turns the coordinates of a search into each parameter's own coordinate, in place.</summary>
    public delegate void Straightening(Span<double> coordinates);

    public string Name => name;

    public ImmutableArray<Parameter> Parameters { get; } = [Parameter.A, .. shape];

    /// <summary>
    /// The simpler curves that this one tends to as its parameters run off. A finite maximum must beat them all.
    /// </summary>
    public ImmutableArray<CurveFamily> Limits { get; init; } = [];

    /// <summary>Whether it may also tend to curves that are not among its <see cref="Limits"/>.</summary>
    public bool HasUnnamedLimits { get; init; }

    /// <summary>
    /// Search coordinates in which the ridges that lead to <see cref="Limits"/> are straight, where the parameters' own
    /// are not.
    /// </summary>
    public Straightening? Coordinates { get; init; }

    /// <summary>Whether the likelihood is known to have a single peak, so that one start is enough.</summary>
    public bool SinglePeaked { get; init; }

    /// <summary>
    /// Whether the intensity at time 0 is always finite and above 0, as a failure at that time needs.
    /// </summary>
    public bool AdmitsTimeZero { get; init; }

    public GrowthCurve Create(ReadOnlySpan<double> values) => create(values);

    public GrowthCurve Checked(ReadOnlySpan<double> values)
    {
        if (values.Length != Parameters.Length)
        {
            throw new BadInputException(
                "growth",
                $"{name} takes {Parameters.Length} parameters, not {values.Length}",
                $"Give {string.Join(", ", Parameters.Select(p => p.Name))}.");
        }

        for (var i = 0; i < values.Length; i++)
        {
            Parameters[i].Key.Checked(values[i]);
        }

        return create(values);
    }
}
