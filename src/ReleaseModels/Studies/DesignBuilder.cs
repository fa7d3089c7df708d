using ReleaseModels.Keys;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies;

/// <summary>Makes the design that a <c>[study]</c> asks for.</summary>
internal sealed class DesignBuilder
{
    private readonly StudySection section;

    public DesignBuilder(StudySection section)
    {
        this.section = section;
        Factors = [.. section.Variations.Select(FactorOf)];
    }

    public ImmutableArray<Factor> Factors { get; }

    private ImmutableArray<Variation> Variations => section.Variations;

    /// <param name="ownValues">The plan's own value of each varied number that has one.</param>
    public Design Build(IReadOnlyDictionary<string, double> ownValues)
    {
        var copula = new CorrelationReader(section).Read();
        return section.IsListed ? Listed(OwnNumber) : Sampled(new(Factors, Draws(), copula));

        double OwnNumber(Variation variation) =>
            ownValues.TryGetValue(variation.Key, out var value) ? value : throw NoOwnValue(variation);
    }

    /// <summary>Each key's distribution, in a design that is not listed.</summary>
    public ImmutableArray<Uncertainty> Draws() =>
        [.. Variations.Zip(Factors, (variation, factor) => new UncertaintyReader(variation, factor).Read())];

    private static BadInputException NoOwnValue(Variation variation) => variation.Setting.Refuse(
        $"the plan gives {variation.Key} no value of its own to change from",
        $"Write {variation.Key} in the plan, or list its values in a grid.");

    /// <summary>
    /// Under one-at-a-time, a text key also has the plan's own text, which it keeps while the others move.
    /// </summary>
    private Factor FactorOf(Variation variation)
    {
        if (!variation.IsText)
        {
            return new(variation.Key);
        }

        var texts = section.Name == "one-at-a-time" ? variation.Items.Add(OwnText(variation)) : variation.Items;
        return new(variation.Key, [.. texts.Distinct()]);
    }

    private Value OwnText(Variation variation) =>
        section.Settings.Find(variation.Key)?.Value
        ?? (Variations.Length == 1 ? variation.Items[0] : throw NoOwnValue(variation));

    private Design Sampled(JointUncertainty inputs)
    {
        var (samples, seed) = (section.Samples, section.Seed);
        Design design = section.Name switch
        {
            "latin-hypercube" => new LatinHypercube(inputs, [.. section.GrownFrom, samples], seed),
            "morris" => new Morris(inputs, Groups(), samples, seed, section.Levels),
            "sobol" => new Saltelli(inputs, Groups(), samples, seed, section.SecondOrder),
            _ => new Bootstrap(inputs, samples, seed),
        };
        return design.Count <= StudySection.MostPoints ? design : throw TooMany("study.samples", design.Count);
    }

    private KeyGroups Groups()
    {
        bool IsNamedAsAKey(Variation variation) =>
            variation.Group != variation.Key && Factors.Any(factor => factor.Key == variation.Group);
        return Variations.FirstOrDefault(IsNamedAsAKey) is { } clash
            ? throw clash.Option("group")!.Refuse($"{clash.Group} is a varied key", "Give the group a name of its own.")
            : KeyGroups.Of(Variations.Select(variation => variation.Group));
    }

    private ListedDesign Listed(Func<Variation, double> ownNumber)
    {
        ImmutableArray<ImmutableArray<double>> levels = [.. Variations.Select(LevelsOf)];
        return section.Name switch
        {
            "grid" => GridOf(levels),
            "paired" => PairedOf(levels),
            _ => new OneAtATime(Factors, levels, [.. Variations.Select(RestingValue)]),
        };

        ImmutableArray<double> LevelsOf(Variation variation, int place) => variation.IsText
            ? [.. variation.Items.Select(item => (double)Factors[place].Choices.IndexOf(item))]
            : variation.Levels(() => ownNumber(variation));

        // A lone key never rests, so it needs no value of its own.
        double RestingValue(Variation variation, int place) =>
            variation.IsText ? Factors[place].Choices.IndexOf(OwnText(variation))
            : Variations.Length == 1 ? levels[place][0]
            : ownNumber(variation);
    }

    private Grid GridOf(ImmutableArray<ImmutableArray<double>> levels)
    {
        var points = levels.Aggregate(1.0, (count, values) => count * values.Length);
        return points <= StudySection.MostPoints ? new(Factors, levels) : throw TooMany(Variation.Table, points);
    }

    private Paired PairedOf(ImmutableArray<ImmutableArray<double>> levels)
    {
        foreach (var (variation, values) in Variations.Zip(levels))
        {
            if (values.Length != levels[0].Length)
            {
                var why = $"it has {values.Length} values, and {Variations[0].Key} has {levels[0].Length}";
                throw variation.Setting.Refuse(why, "Give paired keys lists of one length.");
            }
        }

        return new(Factors, levels);
    }

    private BadInputException TooMany(string key, double points) => section.Settings.Refuse(
        key,
        $"that makes {Figure.Of(points)} points, and a study has at most {Figure.Of(StudySection.MostPoints)}",
        "Ask for fewer.");
}
