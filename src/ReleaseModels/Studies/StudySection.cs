using ReleaseModels.Keys;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies;

/// <summary>A plan's <c>[study]</c>, checked.</summary>
internal sealed class StudySection
{
    public const long MostPoints = 10_000_000_000;

    /// <summary>Each key takes two dimensions of the Sobol sequence, whose table has 128.</summary>
    private const int MostKeys = 64;

    private const int MostMorrisLevels = 1000;

    /// <summary>Whole numbers beyond this have no double of their own.</summary>
    private const long LargestWhole = 1L << 53;

    private static readonly ImmutableArray<string> Designs = ["grid", "one-at-a-time", "paired", "latin-hypercube", "morris", "sobol", "bootstrap"];
    private static readonly ImmutableArray<string> Keys =
        ["study.design", "study.samples", "study.seed", "study.tolerance", "study.second_order", "study.levels", Variation.Table];

    private readonly Settings settings;
    private readonly bool secondOrder;
    private readonly int levels;

    public StudySection(Settings settings)
    {
        this.settings = settings;
        RefuseUnknownKeys();
        Name = ReadDesign();
        Variations = ReadVariations();
        Tolerance = settings.Find("study.tolerance") is not { } tolerance ? null
            : tolerance.Value is Value.Number { Amount: > 0 and <= 1 and var width } ? (Name == "sobol" ? width : null)
            : throw tolerance.Refuse($"{tolerance.Value} is not a width above 0 and up to 1", "Give the widest interval that you accept, such as 0.01.");
        Samples = Whole("study.samples", 2, MostPoints) ?? Name switch { "sobol" => Tolerance is null ? 4096 : 1 << 20, "morris" => 100, _ => 2000 };
        Seed = Whole("study.seed", -LargestWhole, LargestWhole) ?? 1;
        levels = (int)(Whole("study.levels", 2, MostMorrisLevels) ?? 4);
        levels = levels % 2 == 0 ? levels
            : throw settings.Refuse("study.levels", $"{levels} is odd, and a key moves by half its levels", "Give an even number, such as 4.");
        secondOrder = settings.Find("study.second_order") is { } asked
            && (asked.Value is Value.Flag flag ? flag.On : throw asked.Refuse($"{asked.Value} is not true or false", "Write second_order = true."));
    }

    /// <summary>The design's name.</summary>
    public string Name { get; }

    public ImmutableArray<Variation> Variations { get; }

    public long Samples { get; }

    public long Seed { get; }

    /// <summary>The width of the Sobol intervals at which the study may stop.</summary>
    public double? Tolerance { get; }

    public bool IsListed => Name is "grid" or "one-at-a-time" or "paired";

    /// <summary>Whether more samples leave the earlier points as they were.</summary>
    public bool CanGrow => Name is "sobol" or "bootstrap" or "morris";

    /// <summary>The keys that were written but mean nothing to this design. They are no error, so that <c>--set</c> can try another design.</summary>
    public IEnumerable<Warning> Warnings => Keys
        .Where(key => settings.Has(key)
            && key switch { "study.samples" => IsListed, "study.tolerance" or "study.second_order" => Name != "sobol", "study.levels" => Name != "morris", _ => false })
        .Select(key => new Warning("unused-key", $"The {Name} design does not use {key}. Remove it, or change study.design."));

    /// <summary>The varied keys. Under one-at-a-time, a text key also has the plan's own text, which it keeps while the others move.</summary>
    public ImmutableArray<Factor> Factors() =>
    [
        .. Variations.Select(variation => new Factor(
            variation.Key, !variation.IsText ? [] : [.. variation.Items.Concat(Name == "one-at-a-time" ? [OwnText(variation)] : []).Distinct()])),
    ];

    /// <param name="ownValues">The plan's own value of each varied number that has one.</param>
    public Design Design(IReadOnlyDictionary<string, double> ownValues)
    {
        if (IsListed)
        {
            return Listed(variation => ownValues.TryGetValue(variation.Key, out var value) ? value : throw NoOwnValue(variation));
        }

        var (factors, draws) = (Factors(), Variations.Select(variation => variation.Draw()).ToImmutableArray());
        Design design = Name switch
        {
            "latin-hypercube" => new LatinHypercube(factors, draws, Samples, Seed),
            "morris" => new Morris(factors, draws, Samples, Seed, levels),
            "sobol" => new Saltelli(factors, draws, Samples, Seed, secondOrder),
            _ => new Bootstrap(factors, draws, Samples, Seed),
        };
        return design.Count <= MostPoints ? design : throw TooMany("study.samples", design.Count);
    }

    private static BadInputException NoOwnValue(Variation variation) =>
        variation.Setting.Refuse($"the plan gives {variation.Key} no value of its own to change from", $"Write {variation.Key} in the plan, or list its values in a grid.");

    private ListedDesign Listed(Func<Variation, double> own)
    {
        var factors = Factors();
        ImmutableArray<ImmutableArray<double>> values =
            [.. Variations.Select((variation, i) =>
                variation.IsText ? [.. variation.Items.Select(item => (double)factors[i].Choices.IndexOf(item))] : variation.Levels(() => own(variation)))];
        var uneven = Enumerable.Range(0, values.Length).FirstOrDefault(i => values[i].Length != values[0].Length);
        var combinations = values.Aggregate(1.0, (count, list) => count * list.Length);
        return Name switch
        {
            "grid" => combinations <= MostPoints ? new Grid(factors, values) : throw TooMany(Variation.Table, combinations),
            "paired" => uneven == 0 ? new Paired(factors, values)
                : throw Variations[uneven].Setting.Refuse($"it has {values[uneven].Length} values, and {Variations[0].Key} has {values[0].Length}",
                    "Give paired keys lists of one length."),
            _ => new OneAtATime(factors, values, [.. Variations.Select((variation, i) =>
                variation.IsText ? factors[i].Choices.IndexOf(OwnText(variation)) : Variations.Length == 1 ? values[i][0] : own(variation))]),
        };
    }

    private Value OwnText(Variation variation) => settings.Find(variation.Key)?.Value ?? (Variations.Length == 1 ? variation.Items[0] : throw NoOwnValue(variation));

    private BadInputException TooMany(string key, double points) =>
        settings.Refuse(key, $"that makes {Figure.Of(points)} points, and a study has at most {Figure.Of(MostPoints)}", "Ask for fewer.");

    private void RefuseUnknownKeys()
    {
        if (!settings.Has("study"))
        {
            throw settings.Refuse("study", "the plan has no [study] section",
                "Add one, with a design and the keys to vary; or run the plan alone with `release-actors plan`.");
        }

        if (settings.Under("study").FirstOrDefault(setting => !Keys.Contains(setting.Key) && !Settings.IsUnder(setting.Key, Variation.Table)) is { } unknown)
        {
            throw unknown.Refuse("there is no such key", $"Did you mean {Spelling.Nearest(string.Join('.', unknown.Key.Split('.').Take(2)), Keys)}?");
        }

        if (settings.Find(Variation.Table) is { Value: not Value.EmptyTable } flat)
        {
            throw flat.Refuse($"{flat.Value} is not a table", "Under [study.vary], write lines such as \"growth.a\" = { uniform = [120, 170] }.");
        }
    }

    private string ReadDesign() => settings.Find("study.design") switch
    {
        null => throw settings.Refuse("study", "there is no study.design", $"Give one of {string.Join(", ", Designs)}."),
        { Value: Value.Text text } when Designs.Contains(text.Content) => text.Content,
        var other => throw other.Refuse($"{other.Value} is not a design",
            $"Did you mean {Spelling.Nearest(other.Value.ToString().Trim('"'), Designs)}? The designs are {string.Join(", ", Designs)}."),
    };

    private ImmutableArray<Variation> ReadVariations()
    {
        ImmutableArray<Variation> all = [.. settings.Under(Variation.Table).Select(setting => Variation.Read(setting, Name, IsListed))];
        if (all.Length > MostKeys || (all.IsEmpty && Name != "bootstrap"))
        {
            throw settings.Refuse(Variation.Table, $"{all.Length} keys are varied",
                $"Under [study.vary], give from 1 to {MostKeys} keys, such as \"growth.a\" = {{ {(IsListed ? "change = [-0.1, 0.1]" : "uniform = [120, 170]")} }}.");
        }

        return all.GroupBy(variation => variation.Key).FirstOrDefault(forms => forms.Count() > 1) is { } twice
            ? throw twice.Last().Setting.Refuse($"{twice.Key} already varies by {twice.First().Form}",
                $"Keep one. To replace it, use --set '{Variation.Table}.{twice.Key}={{ {twice.Last().Form} = [...] }}'.")
            : all;
    }

    private long? Whole(string key, long least, long most) => settings.Find(key) switch
    {
        null => null,
        { Value: Value.Number { Amount: var amount } } when double.IsInteger(amount) && amount >= least && amount <= most => (long)amount,
        var other => throw other.Refuse($"{other.Value} is not a whole number from {Figure.Of(least)} to {Figure.Of(most)}", "Give one."),
    };
}
