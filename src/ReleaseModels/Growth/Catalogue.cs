using ReleaseModels.Growth.Curves;
using ReleaseModels.Keys;

namespace ReleaseModels.Growth;

/// <summary>Every growth curve. One listed here works with every command, and is held to the shared laws.</summary>
internal static class Catalogue
{
    public static readonly ImmutableArray<CurveFamily> All =
    [
        GoelOkumoto.Kind,
        DelayedSShaped.Kind,
        InflectionSShaped.Kind,
        BurrHatke.Kind,
        Weibull.Kind,
        Gamma.Kind,
        LogLogistic.Kind,
        Pareto.Kind,
        Frechet.Kind,
        LogNormal.Kind,
        TruncatedNormal.Kind,
        TruncatedGumbelMax.Kind,
        TruncatedGumbelMin.Kind,
        MusaOkumoto.Kind,
        PowerLaw.Kind,
    ];

    public static CurveFamily Named(string name, string where = "growth.model")
    {
        if (All.FirstOrDefault(family => family.Name == Aliases.Resolve(name)) is { } found)
        {
            return found;
        }

        throw new BadInputException(
            where,
            $"there is no curve named \"{name}\"",
            $"{Spelling.Guess(name, GrowthCurve.Models)}The curves are {string.Join(", ", GrowthCurve.Models)}.");
    }
}
