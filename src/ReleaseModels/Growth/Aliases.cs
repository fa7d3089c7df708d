using System.Collections.Frozen;

namespace ReleaseModels.Growth;

/// <summary>The other names that the literature and other tools give to our models.</summary>
internal static class Aliases
{
    private static readonly FrozenDictionary<string, string> Models = new (string Model, string[] Names)[]
    {
        ("goel-okumoto", ["go", "exponential", "musa-basic", "basic-execution-time"]),
        ("delayed-s-shaped", ["dss", "yamada", "yamada-s-shaped"]),
        ("inflection-s-shaped", ["iss", "ohba", "logistic", "truncated-logistic"]),
        ("weibull", ["wei", "generalized-goel", "generalised-goel"]),
        ("pareto", ["littlewood"]),
        ("log-normal", ["lognormal"]),
        ("log-logistic", ["loglogistic"]),
        ("truncated-gumbel-max", ["gompertz"]),
        ("musa-okumoto", ["logarithmic", "logarithmic-poisson"]),
        ("power-law", ["crow-amsaa", "crow", "amsaa", "duane"]),
        ("jelinski-moranda", ["jm"]),
    }.SelectMany(row => row.Names, (row, name) => KeyValuePair.Create(name, row.Model)).ToFrozenDictionary();

    /// <summary>Our name for a model, however it is capitalised or spaced. Any other word comes back tidied.</summary>
    public static string Resolve(string name)
    {
        var tidy = string.Join('-', name.ToLowerInvariant().Split([' ', '_', '/', '–']));
        return Models.GetValueOrDefault(tidy, tidy);
    }

    /// <summary>The same for a curve only: a plan's other words for a model must be exact.</summary>
    public static string OfCurve(string name) =>
        Catalogue.All.FirstOrDefault(family => family.Name == Resolve(name))?.Name ?? name;
}
