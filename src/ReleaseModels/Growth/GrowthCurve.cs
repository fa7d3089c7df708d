using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ReleaseModels.Growth;

/// <summary>A reliability growth curve with its parameters: the mean number of failures found by each time.</summary>
public abstract record GrowthCurve
{
    private protected GrowthCurve()
    {
    }

    /// <summary>The names of the curves, such as <c>goel-okumoto</c>.</summary>
    public static IReadOnlyList<string> Models => [.. Catalogue.All.Select(family => family.Name)];

    /// <summary>This curve's name.</summary>
    public string Model => Family.Name;

    /// <summary>The parameters by name.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        new NumberTable<string>(Family.Parameters.Zip(Values, (p, value) => KeyValuePair.Create(p.Name, value)));

    /// <summary>The faults that endless testing would find. Some curves have no finite total.</summary>
    public abstract double Total { get; }

    internal abstract CurveFamily Family { get; }

    /// <summary>The parameters in the family's order, <c>a</c> first.</summary>
    internal abstract double[] Values { get; }

    /// <summary>When the intensity is highest: 0 if it falls from the start, infinite if it never falls.</summary>
    internal virtual double Peak => 0;

    /// <summary>
    /// A time over which the curve changes markedly. Searches start from it, and need only its order of size.
    /// </summary>
    internal abstract double Scale { get; }

    /// <summary>For a curve whose formula is generic over the number type, which speeds up large studies.</summary>
    internal virtual LaneCurve InLanes => default;

    /// <summary>A curve with known parameters.</summary>
    /// <param name="model">One of <see cref="Models"/>.</param>
    /// <param name="parameters">Its parameters in the documented order, <c>a</c> first.</param>
    /// <exception cref="BadInputException">
    /// The model is unknown, or the parameters are too few, too many or out of range.
    /// </exception>
    public static GrowthCurve Of(string model, params ReadOnlySpan<double> parameters) =>
        Catalogue.Named(model).Checked(parameters);

    /// <summary>A curve of your own.</summary>
    /// <param name="formula">Its kind.</param>
    /// <param name="parameters">First <c>a</c>, and then that kind's parameters.</param>
    /// <exception cref="BadInputException">
    /// A name cannot be a key, or the parameters are too few, too many or not above 0.
    /// </exception>
    public static GrowthCurve Of(IGrowthFormula formula, params ReadOnlySpan<double> parameters) =>
        CustomCurve.FamilyOf(formula).Checked(parameters);

    /// <summary>The mean number of failures found by <paramref name="time"/>.</summary>
    public double Mean(double time) => double.IsPositiveInfinity(time) ? Total : At(time).Found;

    /// <summary>The failure rate at <paramref name="time"/>.</summary>
    public double Intensity(double time) => At(time).Rate;

    /// <summary>
    /// The curve at any finite time. At 0, where a rate may be infinite, it gives that of an instant later.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal GrowthPoint At(double u) => (u > 0 ? Evaluate(u) : AtStart()).WithSoundRate();

    /// <summary>The intensity alone, above time 0, for a curve whose mean is much dearer to compute.</summary>
    internal virtual double RateAt(double u) => Evaluate(u).Rate;

    /// <summary>
    /// The faults found and left at many times, for fits to counts. A curve may override this with a vector twin of its
    /// formula; the laws check that the two agree.
    /// </summary>
    internal virtual void Means(in MeanTable table)
    {
        var times = MemoryMarshal.Cast<Octet, double>(table.Times);
        var found = MemoryMarshal.Cast<Octet, double>(table.Found);
        var left = MemoryMarshal.Cast<Octet, double>(table.Left);
        GrowthPoint point = default;
        for (var i = 0; i < times.Length; i++)
        {
            // The last time is repeated, to fill its lanes.
            point = i > 0 && times[i] == times[i - 1] ? point : At(times[i]);
            (found[i], left[i]) = (point.Found, point.Left);
        }
    }

    /// <summary>The curve at a time above 0.</summary>
    private protected abstract GrowthPoint Evaluate(double u);

    private GrowthPoint AtStart() => Evaluate(Max(1e-100 * Scale, 1e-300)) with { Found = 0, Left = Total };
}
