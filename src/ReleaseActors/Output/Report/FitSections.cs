using ReleaseActors.Output.Charts;
using ReleaseActors.Output.Text;
using ReleaseModels.Advice;
using ReleaseModels.Data;

namespace ReleaseActors.Output.Report;

/// <summary>A report's sections on covariates.</summary>
internal static class FitSections
{
    public static IEnumerable<Html> Covariates(CovariateAnswer answer, History history)
    {
        var words = new CovariateWords(answer);
        yield return Page.Section(
            "What was done, and what it found",
            [
                Page.Text(words.Headline(claimsTotal: true)),
                answer.Chosen is { } fit ? CovariateCharts.Intervals(fit, history) : Html.None,
                words.HasChoice ? Page.Titled(words.EffectsTitle, Page.List(words.Effects())) : Html.None,
                Page.Titled(CovariateWords.HazardsTitle, Page.Table("llrrrl", words.Hazards())),
                Page.Titled(CovariateWords.SubsetsTitle, Page.Table("lllrrr", words.Subsets())),
                .. words.SubsetAdvice().Select(Page.Text),
            ]);
        if (words.Allocation is { } allocation)
        {
            yield return Page.Section(AllocationWords.Title, Page.List(allocation.Lines()));
        }
    }
}
