using ReleaseModels.Data;
using ReleaseModels.Keys;

namespace ReleaseModels.Forecasting;

/// <summary>The constants of the calibrated law: how the failures to come have followed from those so far.</summary>
public sealed class Calibration
{
    /// <summary>The plan's key that names a file of constants, and the table that holds them once it is read.</summary>
    internal const string FileKey = "growth.calibration", Table = "growth.constants";

    private static readonly Domain Factor = new(1e-4, 1e4, "a number from 0.0001 to 10,000");
    private static readonly Domain Slope = new(-30, 30, "a number from -30 to 30");
    private static readonly Domain Forms = new(LawForm.First, LawForm.Current, "1 or 2");

    /// <summary>
    /// In the order of <see cref="LawForm"/>'s coefficients, and then the form. A group's first is a factor.
    /// The defaults come from the public histories, by <c>scripts/derive-calibration</c> (docs/methods/calibrated.md).
    /// </summary>
    internal static readonly ImmutableArray<Key> Keys =
    [
        new($"{Table}.lift", Factor, 0.494),
        new($"{Table}.lift_scarcity", Slope, 3.148),
        new($"{Table}.lift_momentum", Slope, 0.759),
        new($"{Table}.lift_roughness", Slope, 0),
        new($"{Table}.decay", Factor, 0.754),
        new($"{Table}.decay_scarcity", Slope, -2.911),
        new($"{Table}.decay_fall", Slope, 0.7),
        new($"{Table}.floor", Factor, 0.546),
        new($"{Table}.scarcity", Slope, 2.579),
        new($"{Table}.fall", Slope, -0.063),
        new($"{Table}.discord", Slope, 0),
        new($"{Table}.coupling", Slope, 0.51),
        new($"{Table}.lift_sparse", Slope, -0.726),
        new($"{Table}.form", Forms, LawForm.Current),
    ];

    /// <summary>The constants that a calibration of the first form lacks, with the values that give its law.</summary>
    private static readonly ImmutableArray<Key> FirstFormKeys =
        [Keys[^2] with { Default = 0 }, Keys[^1] with { Default = LawForm.First }];

    private readonly ImmutableArray<double> values;

    /// <param name="values">A value for each of <see cref="Keys"/>.</param>
    internal Calibration(ReadOnlySpan<double> values)
    {
        this.values = [.. values];
        Coefficients = [.. Keys[..^1].Zip(this.values, (key, value) => key.Domain == Factor ? Log(value) : value)];
    }

    /// <summary>The constants learned from 271 public histories.</summary>
    public static Calibration Shipped { get; } = new([.. Keys.Select(key => key.Default!.Value)]);

    /// <summary>The constants by name. <see cref="Of"/> takes them back.</summary>
    public IReadOnlyDictionary<string, double> Constants =>
        new OrderedDictionary<string, double>(Keys.Zip(values, (key, value) => KeyValuePair.Create(key.Leaf, value)));

    internal ImmutableArray<double> Coefficients { get; }

    internal bool IsShipped => values.SequenceEqual(Shipped.values);

    internal int Form => (int)Round(values[^1]);

    /// <summary>
    /// The calibration with these constants. Without <c>form</c> and <c>lift_sparse</c>, it has the law's first form.
    /// </summary>
    /// <exception cref="BadInputException">One is missing or out of range.</exception>
    public static Calibration Of(IReadOnlyDictionary<string, double> constants)
    {
        return new([.. Keys.Select(ValueOf)]);

        double ValueOf(Key key) => constants.TryGetValue(key.Leaf, out var value)
            ? key.Checked(value)
            : Implied(key, other => constants.ContainsKey(other.Leaf))
                ?? throw new BadInputException(key.Name, "this constant is missing", "Give all of a calibration's.");
    }

    /// <summary>These constants, moved toward a team's own finished releases: the more of them, the further.</summary>
    public Calibration BlendedWith(IEnumerable<FailureData> releases) =>
        Calibrator.Blend(this, [.. releases.SelectMany(release => TrainingCase.AllOf(new(release), Form))]);

    /// <summary>
    /// The value of a constant that is left out, where those given are just the first form's twelve. Otherwise null.
    /// </summary>
    internal static double? Implied(Key key, Func<Key, bool> isGiven) => Keys[..^2].All(isGiven) && !isGiven(Keys[^1])
        ? FirstFormKeys.FirstOrDefault(first => first.Name == key.Name)?.Default
        : null;

    /// <summary>The keys, each with the value that it has if a plan does not write it.</summary>
    internal static IEnumerable<Key> KeysIn(Settings plan) =>
        Keys.Select(key => key with { Default = Implied(key, other => plan.Has(other.Name)) ?? key.Default });

    internal static Calibration FromCoefficients(IEnumerable<double> coefficients, int form)
    {
        return new([.. Keys.Zip(coefficients, ValueOf), form]);

        static double ValueOf(Key key, double coefficient) =>
            Clamp(key.Domain == Factor ? Exp(coefficient) : coefficient, key.Domain.Least, key.Domain.Most);
    }
}
