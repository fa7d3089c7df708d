using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Summaries;

/// <summary>
/// The cases in which a study's intervals hold the truth less often than they say. The thresholds come from the
/// simulations in the tests.
/// </summary>
internal sealed class IntervalWarnings(Design design, long points, ImmutableArray<InputRange> inputs)
{
    /// <summary>With fewer independent draws, an interval's own width is too much a matter of luck.</summary>
    private const int FewDraws = 200, FewWalks = 30;

    /// <summary>Past this kurtosis a variance comes mostly from rare points; past the lesser, a tail shows.</summary>
    private const double Heavy = 15, Tailed = 4;

    /// <summary>Draws that are this many times the kurtosis have seen enough of the tail.</summary>
    private const double Ample = 10;

    /// <summary>A mean's error is lopsided while its variance comes from fewer draws than this.</summary>
    private const double FewInVariance = 3;

    /// <summary>The tail of a key with a smaller share than this does no harm.</summary>
    private const double Slight = 0.02;

    private readonly double draws = design switch
    {
        SampledDesign sampled => sampled.DrawsIn(points),
        Morris morris => (double)points / morris.WalkLength,
        _ => 0,
    };

    /// <summary>A sample that has missed a tail looks tame, so the tails of the keys that matter count too.</summary>
    public bool HasHeavyTails(OutputSummary output)
    {
        IEnumerable<(string Key, Estimate Share)> shares =
        [
            .. output.Sobol.Select(index => (index.Key, index.Total)),
            .. output.FirstOrder.Select(index => (index.Key, index.First)),
        ];
        var ofKeys = output.Kurtosis > Tailed ? HeaviestOf(shares.Select(key => (key.Key, key.Share.High))) : 0;
        var kurtosis = Max(output.Kurtosis, ofKeys);

        // In a Sobol sequence the errors of all but the farthest points cancel, so a tail rules at any size.
        return draws > 0 && (output.Sobol.IsEmpty ? IsUnderSampled(kurtosis) : kurtosis > Heavy);
    }

    public IEnumerable<Warning> Of(StudySummary summary)
    {
        string[] heavy =
        [
            .. summary.Decision is { } decision && HasHeavyTails(decision) ? ["the decision's cost"] : (string[])[],
            .. summary.Charted().Where(main => main.Output.HasHeavyTails).Select(main => main.Output.Name),
        ];
        if (heavy.Length > 0)
        {
            yield return new("heavy-tails",
                $"Rare, extreme points make up much of the spread of {string.Join(" and ", heavy)}, so the intervals "
                + "may be too narrow. Cut the distributions off at what is credible, with min and max.");
        }

        if (draws > 0 && draws < (design is Morris ? FewWalks : FewDraws))
        {
            yield return new("few-samples",
                "So few samples have an answer that the intervals and quantiles are rough. Raise study.samples.");
        }
    }

    private bool HasHeavyTails(StudyDecision decision)
    {
        var shares = decision.Keys.Select(key => (key.Key, key.Worth.High / decision.WorthOfAll.Value));
        return decision.EffectivePoints < FewInVariance || IsUnderSampled(HeaviestOf(shares));
    }

    private bool IsUnderSampled(double kurtosis) => kurtosis > Heavy && draws < Ample * kurtosis;

    private double HeaviestOf(IEnumerable<(string Key, double Share)> shares) => shares
        .Where(key => key.Share > Slight)
        .SelectMany(key => KeysOf(key.Key))
        .Select(key => inputs[key].Kurtosis)
        .Append(0)
        .Max();

    private IEnumerable<int> KeysOf(string name) =>
        design is Saltelli { Keys: var groups } && groups.Names.IndexOf(name) is >= 0 and var group
            ? groups.Members[group]
            : Enumerable.Range(0, inputs.Length).Where(key => inputs[key].Key == name);
}
