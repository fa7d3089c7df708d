using ReleaseModels.Fitting;

namespace ReleaseModels.Confidence;

/// <summary>The share of belief that each of several fits to the same data deserves: e^(−AIC/2), scaled to sum to 1.</summary>
internal static class AkaikeWeights
{
    /// <summary>Curves whose AIC is within this of each other fit equally well.</summary>
    public const double Tie = 2;

    public static ImmutableArray<(GrowthFit Fit, double Weight)> Of(IEnumerable<GrowthFit> fits)
    {
        var all = fits.ToList();
        var least = all.Count == 0 ? 0 : all.Min(fit => fit.Aic);
        var sum = all.Sum(fit => Exp((least - fit.Aic) / 2));
        return [.. all.Select(fit => (Fit: fit, Weight: Exp((least - fit.Aic) / 2) / sum)).Where(share => share.Weight > 0)];
    }
}
