using ReleaseModels.Data;
using ReleaseModels.Keys;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Deciding;

namespace ReleaseModels.Studies;

/// <summary>Resolves a study's names once, with a solver for each combination of its varied texts.</summary>
/// <param name="bind">Binds a plan, given its data, its varied numbers, and whether it is a bootstrap.</param>
internal sealed class StudyBinder(Func<Settings, History?, IReadOnlyList<string>, bool, PointSolver> bind)
{
    /// <summary>Each combination may need fits of its own before the study starts.</summary>
    private const int MostVariants = 1000;

    /// <summary>Checks a plan and its <c>[study]</c>.</summary>
    public (StudyDefinition Definition, Study Study) Define(
        Settings settings, History? history, IEnumerable<Warning> readingWarnings)
    {
        settings = CalibratedKeys.Pinned(settings);
        var section = new StudySection(settings, history?.Timeline);
        if (section.Decides)
        {
            DecisionRules.Check(section);
        }

        var variants = Variants(settings, history, section);
        var solvers = variants.Select(variant => variant.Solver).OfType<PointSolver>().ToList();
        var own = section.IsListed ? TryBind(settings, history, [], bootstrap: false, out _) : null;
        var ownValues = section.IsListed ? OwnValues(section, own, solvers[0]) : [];
        var study = Assemble(section, ownValues, variants);
        var planWarnings = solvers.SelectMany(solver => solver.Warnings)
            .Concat([.. EarlyVerdict.Of(study), .. PointWarnings.Of(study, own)])
            .Concat(section.Decides && settings.Has(ModelCatalogue.UsedKey) ? DecisionRules.Warnings(study) : [])
            .Distinct();
        var inputWarnings = InputWarnings.Of(section, study.Design, solvers[0].ValueOf);
        ImmutableArray<Warning> warnings = [.. readingWarnings, .. section.Warnings, .. inputWarnings, .. planWarnings];
        var definition = new StudyDefinition(settings, history, study.Columns, ownValues, ResultsOf(own), warnings)
        {
            Dates = section.Decides ? DatePlacer.For(study) : null,
        };
        return (definition, study.Deciding(definition.Frame()));
    }

    /// <summary>The study that a definition was made with.</summary>
    public Study Bind(StudyDefinition definition)
    {
        var section = definition.Section();
        var variants = Variants(definition.Settings, definition.History, section);
        return Assemble(section, definition.OwnValues, variants).Deciding(definition.Frame());
    }

    private static Study Assemble(
        StudySection section, IReadOnlyDictionary<string, double> ownValues, ImmutableArray<Variant> variants) =>
        new(section.Design(ownValues), variants, section.IsBootstrap ? section.Seed : null);

    private static Dictionary<string, double> OwnValues(StudySection section, PointSolver? own, PointSolver varied)
    {
        var values = new Dictionary<string, double>();
        foreach (var variation in section.Variations.Where(variation => !variation.IsText))
        {
            if ((own?.ValueOf(variation.Key) ?? varied.ValueOf(variation.Key)) is { } value && double.IsFinite(value))
            {
                values[variation.Key] = value;
            }
        }

        return values;
    }

    private static Dictionary<string, double> ResultsOf(PointSolver? solver)
    {
        var block = solver is null ? null : Batch.Solve(Study.OfOnePoint(solver), new(0, 1));
        return block is { Statuses: [PointStatus.Ok] }
            ? solver!.Columns.Zip(block.Columns, (name, column) => (name, column[0])).ToDictionary()
            : [];
    }

    /// <summary>The plan under each combination of the varied texts, the last key fastest.</summary>
    private static IEnumerable<Settings> Plans(Settings settings, StudySection section)
    {
        var texts = section.Factors().Zip(section.Variations).Where(pair => !pair.First.IsNumber).ToList();
        if (texts.Aggregate(1.0, (count, text) => count * text.First.Choices.Length) > MostVariants)
        {
            var why = $"the varied texts have more than {Figure.Of(MostVariants)} combinations";
            throw settings.Refuse(Variation.Table, why, "Vary fewer at once.");
        }

        // A key that is drawn in dates is written as one, so that it is refused unless it takes a time.
        var dated = section.Variations.Where(variation => variation.FirstDate is not null)
            .Select(variation => new Setting(variation.Key, variation.FirstDate!, variation.Setting.Origin));
        IEnumerable<Settings> plans = [dated.Aggregate(settings, (plan, date) => plan.With(date))];
        foreach (var (factor, variation) in texts)
        {
            var choices = factor.Choices.Select(choice => new Setting(factor.Key, choice, variation.Setting.Origin));
            plans = plans.SelectMany(plan => choices.Select(plan.With));
        }

        return plans;
    }

    /// <summary>
    /// A row's message leaves out where the plan was read from, so that it is the same on every node and after every
    /// restart.
    /// </summary>
    private static string RowMessage(BadInputException refusal) =>
        $"{refusal.Where.Split(": ")[^1]}: {refusal.Why}. {refusal.Cure}";

    private ImmutableArray<Variant> Variants(Settings settings, History? history, StudySection section)
    {
        string[] numbers = [.. section.Factors().Where(factor => factor.IsNumber).Select(factor => factor.Key)];
        BadInputException? first = null;
        ImmutableArray<Variant> variants = [.. Plans(settings, section).Select(VariantOf)];
        return variants.Any(variant => variant.Solver is not null) ? variants : throw first!;

        Variant VariantOf(Settings plan)
        {
            var solver = TryBind(plan, history, numbers, section.IsBootstrap, out var refusal);
            first ??= refusal;
            return new(solver, refusal is null ? null : RowMessage(refusal));
        }
    }

    private PointSolver? TryBind(
        Settings plan, History? history, string[] numbers, bool bootstrap, out BadInputException? refusal)
    {
        try
        {
            refusal = null;
            return bind(plan, history, numbers, bootstrap);
        }
        catch (BadInputException refused)
        {
            refusal = refused;
            return null;
        }
    }
}
