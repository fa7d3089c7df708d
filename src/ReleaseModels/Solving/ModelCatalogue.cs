using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Planning;

namespace ReleaseModels.Solving;

/// <summary>
/// A program's own cost terms and curves, which a plan as written then knows by name, beside the built-in ones.
/// </summary>
internal sealed class ModelCatalogue
{
    /// <summary>Where a study lists those that it uses, so that a process can say which it lacks.</summary>
    public const string UsedKey = "study.custom";

    /// <exception cref="BadInputException">A name cannot be a key, or two have the same.</exception>
    public ModelCatalogue(IEnumerable<ICostFormula> costs, IEnumerable<IGrowthFormula> curves)
    {
        (Terms, Curves) = ([.. costs.Select(CustomCost.KindOf)], [.. curves.Select(CustomCurve.FamilyOf)]);
        CustomNames.Check("cost", Terms.Select(kind => kind.Name), []);
        CustomNames.Check(GrowthKeys.Model, Curves.Select(family => family.Name), []);
    }

    public static ModelCatalogue BuiltIn { get; } = new([], []);

    public ImmutableArray<TermKind> Terms { get; }

    public ImmutableArray<CurveFamily> Curves { get; }

    /// <summary>Each one's kind and name, with its parameters, such as <c>cost penalty(rate, due)</c>.</summary>
    public IEnumerable<string> Signatures =>
    [
        .. Terms.Select(kind => Signature("cost", kind.Name, kind.Keys.Where(key => key != $"cost.{kind.Name}"))),
        .. Curves.Select(family => Signature("curve", family.Name, Parameter.KeysOf(family.Parameters))),
    ];

    public IEnumerable<string> Keys =>
        [.. Terms.SelectMany(kind => kind.Keys), .. Parameter.KeysOf(Curves.SelectMany(family => family.Parameters))];

    /// <summary>Those that a plan uses.</summary>
    public static ModelCatalogue Of(Plan plan) => new(
        plan.Costs.OfType<CustomCost>().Select(term => term.Formula),
        plan.Growth.Curve is CustomCurve curve ? [curve.Formula] : []);

    /// <summary>The signatures of those that a study uses, and that are not here.</summary>
    public ImmutableArray<string> Lacking(Settings settings) => settings.Find(UsedKey)?.Value is Value.List used
        ? [.. used.Items.Select(item => item is Value.Text text ? text.Content : item.ToString()).Except(Signatures)]
        : [];

    /// <inheritdoc cref="Solvers.Bind"/>
    public PointSolver Bind(Settings settings, History? history, IReadOnlyList<string> variedKeys, bool bootstrap) =>
        Lacking(settings) is { IsEmpty: false } lacking
            ? throw settings.Refuse(
                UsedKey,
                $"the study needs what this program does not have: {string.Join("; ", lacking)}",
                "Run it in a program that has them.")
            : settings.Has(PatchingSolver.Section)
                ? new PatchingSolver(settings, variedKeys, bootstrap)
                : new ReleaseSolver(settings, history, variedKeys, bootstrap, this);

    private static string Signature(string kind, string name, IEnumerable<string> keys) =>
        $"{kind} {name}({string.Join(", ", keys.Select(key => key.Split('.')[^1]))})";
}
