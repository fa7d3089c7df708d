using ReleaseModels.Keys;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies;

/// <summary>A plan's <c>[study]</c>, checked.</summary>
internal sealed class StudySection
{
    public const long MostPoints = 10_000_000_000;

    public const string GrownFromKey = "study.grown_from";

    /// <summary>Each key takes two dimensions of the Sobol sequence, whose table has 128.</summary>
    private const int MostKeys = 64;

    private const int MostMorrisLevels = 1000;

    /// <summary>Whole numbers beyond this have no double of their own.</summary>
    private const long LargestWhole = 1L << 53;

    private static readonly ImmutableArray<string> Designs =
        ["grid", "one-at-a-time", "paired", "latin-hypercube", "morris", "sobol", "bootstrap"];

    private static readonly ImmutableArray<string> Keys =
    [
        "study.design", "study.samples", "study.seed", "study.tolerance", "study.second_order", "study.levels",
        "study.decide", GrownFromKey, CorrelationReader.Table, Variation.Table, ModelCatalogue.UsedKey,
    ];

    /// <param name="settings">The plan.</param>
    /// <param name="calendar">The calendar, if the data has one.</param>
    public StudySection(Settings settings, ICalendar? calendar)
    {
        Settings = settings;
        RefuseUnknownKeys();
        Name = ReadDesign();
        Variations = ReadVariations(calendar);
        Tolerance = ReadTolerance();
        Samples = Whole("study.samples", 2, MostPoints) ?? DefaultSamples;
        GrownFrom = ReadGrowth();
        Seed = Whole("study.seed", -LargestWhole, LargestWhole) ?? 1;
        Levels = ReadLevels();
        SecondOrder = Flag("study.second_order");
        Decides = Flag("study.decide");
    }

    /// <summary>The whole plan.</summary>
    public Settings Settings { get; }

    /// <summary>The design's name.</summary>
    public string Name { get; }

    public ImmutableArray<Variation> Variations { get; }

    public long Samples { get; }

    /// <summary>The sizes that a hypercube had before it grew. Each growth is a hypercube of its own.</summary>
    public ImmutableArray<long> GrownFrom { get; }

    public long Seed { get; }

    /// <summary>The width of the Sobol intervals at which the study may stop.</summary>
    public double? Tolerance { get; }

    /// <summary>How many values a key takes in a Morris design.</summary>
    public int Levels { get; }

    public bool SecondOrder { get; }

    /// <summary>Whether to find the one date that is best over all the doubt.</summary>
    public bool Decides { get; }

    /// <summary>Whether keys that share a <c>group</c> move as one.</summary>
    public bool HasGroups => Name is "sobol" or "morris";

    public bool IsListed => Name is "grid" or "one-at-a-time" or "paired";

    public bool IsBootstrap => Name == "bootstrap";

    /// <summary>
    /// The keys that were written but mean nothing to this design. They are no error, so that <c>--set</c> can try
    /// another design.
    /// </summary>
    public IEnumerable<Warning> Warnings =>
        Keys.Where(key => Settings.Has(key) && !Uses(key))
            .Concat(Variations.Where(variation => !HasGroups && ValuedGroupOf(variation) is null)
                .Select(variation => variation.Option("group")?.Key).OfType<string>())
            .Select(Unused);

    private long DefaultSamples => Name switch
    {
        "sobol" => Tolerance is null ? 4096 : 1 << 20,
        "morris" => 100,
        _ => 2000,
    };

    public ImmutableArray<Factor> Factors() => new DesignBuilder(this).Factors;

    /// <param name="ownValues">The plan's own value of each varied number that has one.</param>
    public Design Design(IReadOnlyDictionary<string, double> ownValues) => new DesignBuilder(this).Build(ownValues);

    /// <summary>The group in which a decision values a key, if any. Its name cannot be that of a varied key.</summary>
    public string? ValuedGroupOf(Variation variation) =>
        Decides && variation.Option("group")?.Value is Value.Text(var name)
        && name.Length > 0 && !name.Any(char.IsControl) && Variations.All(other => other.Key != name)
            ? name
            : null;

    private bool Uses(string key) => key switch
    {
        "study.samples" => !IsListed,
        "study.tolerance" or "study.second_order" => Name == "sobol",
        GrownFromKey => Name == "latin-hypercube",
        "study.levels" => Name == "morris",
        _ => true,
    };

    private Warning Unused(string key) =>
        new("unused-key", $"The {Name} design does not use {key}. Remove it, or change study.design.");

    private void RefuseUnknownKeys()
    {
        if (!Settings.Has("study"))
        {
            throw Settings.Refuse("study", "the plan has no [study] section",
                "Add one, with a design and the keys to vary; or run the plan alone with `release-actors plan`.");
        }

        static bool IsKnown(string key) =>
            Keys.Contains(key) || Settings.IsUnder(key, Variation.Table)
            || Settings.IsUnder(key, CorrelationReader.Table);
        if (Settings.Under("study").FirstOrDefault(setting => !IsKnown(setting.Key)) is { } unknown)
        {
            var written = string.Join('.', unknown.Key.Split('.').Take(2));
            throw unknown.Refuse("there is no such key", $"Did you mean {Spelling.Nearest(written, Keys)}?");
        }

        if (Settings.Find(Variation.Table) is { Value: not Value.EmptyTable } flat)
        {
            throw flat.Refuse($"{flat.Value} is not a table",
                "Under [study.vary], write lines such as \"growth.a\" = { uniform = [120, 170] }.");
        }
    }

    private string ReadDesign()
    {
        var all = string.Join(", ", Designs);
        var setting = Settings.Find("study.design")
            ?? throw Settings.Refuse("study", "there is no study.design", $"Give one of {all}.");
        if (setting.Value is Value.Text text && Designs.Contains(text.Content))
        {
            return text.Content;
        }

        var guess = Spelling.Guess(setting.Value.ToString().Trim('"'), Designs, quote: "");
        throw setting.Refuse($"{setting.Value} is not a design", $"{guess}The designs are {all}.");
    }

    private ImmutableArray<Variation> ReadVariations(ICalendar? calendar)
    {
        var all = new VariationReader(Name, IsListed, calendar).Read(Settings);
        if (all.Length > MostKeys || (all.IsEmpty && !IsBootstrap))
        {
            var example = IsListed ? "change = [-0.1, 0.1]" : "uniform = [120, 170]";
            throw Settings.Refuse(Variation.Table, $"{all.Length} keys are varied",
                $"Under [study.vary], give from 1 to {MostKeys} keys, such as \"growth.a\" = {{ {example} }}.");
        }

        if (all.GroupBy(variation => variation.Key).FirstOrDefault(forms => forms.Count() > 1) is { } twice)
        {
            var (first, last) = (twice.First(), twice.Last());
            throw last.Setting.Refuse($"{twice.Key} already varies by {first.Form}",
                $"Keep one. To replace it, use --set '{Variation.Table}.{twice.Key}={{ {last.Form} = [...] }}'.");
        }

        return all;
    }

    private double? ReadTolerance() => Settings.Find("study.tolerance") switch
    {
        null => null,
        { Value: Value.Number { Amount: > 0 and <= 1 and var width } } => Name == "sobol" ? width : null,
        var other => throw other.Refuse($"{other.Value} is not a width above 0 and up to 1",
            "Give the widest interval that you accept, such as 0.01."),
    };

    private ImmutableArray<long> ReadGrowth()
    {
        if (Settings.Find(GrownFromKey) is not { } given || !Uses(GrownFromKey))
        {
            return [];
        }

        var items = (given.Value as Value.List)?.Items ?? [given.Value];
        double[] sizes = [.. items.Select(item => (item as Value.Number)?.Amount ?? double.NaN)];
        var rise = sizes.Prepend(0).Zip(sizes.Append(Samples)).All(pair => pair.First < pair.Second);
        return rise && sizes.All(double.IsInteger)
            ? [.. sizes.Select(size => (long)size)]
            : throw given.Refuse($"{given.Value} is not a rising list of whole numbers below study.samples",
                "List the sizes that the hypercube had before, such as [2000, 4000], or remove it.");
    }

    private int ReadLevels()
    {
        var levels = (int)(Whole("study.levels", 2, MostMorrisLevels) ?? 4);
        return levels % 2 == 0
            ? levels
            : throw Settings.Refuse("study.levels", $"{levels} is odd, and a key moves by half its levels",
                "Give an even number, such as 4.");
    }

    private bool Flag(string key) => Settings.Find(key) switch
    {
        null => false,
        { Value: Value.Flag flag } => flag.On,
        var other => throw other.Refuse($"{other.Value} is not true or false", $"Write {key.Split('.')[^1]} = true."),
    };

    private long? Whole(string key, long least, long most) => Settings.Find(key) switch
    {
        null => null,
        { Value: Value.Number(var amount) } when double.IsInteger(amount) && amount >= least && amount <= most =>
            (long)amount,
        var other => throw other.Refuse(
            $"{other.Value} is not a whole number from {Figure.Of(least)} to {Figure.Of(most)}", "Give one."),
    };
}
