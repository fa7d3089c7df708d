using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Output.Text;

internal static class Rounding
{
    /// <summary>
    /// An estimate with no more digits than its interval bears, which is two of that interval's width: 641,205 within
    /// 635,635 to 646,756 becomes 641,000 within 636,000 to 647,000. With no width, it stays as it is.
    /// </summary>
    public static Estimate Rounded(this Estimate estimate)
    {
        var width = estimate.High - estimate.Low;
        if (!double.IsNormal(width) || width < 0)
        {
            return estimate;
        }

        // A range that dwarfs its own middle must not turn that into 0.
        var span = estimate.Value == 0 ? width : Math.Min(width, Math.Abs(estimate.Value));
        var place = Math.Pow(10, Math.Floor(Math.Log10(span)) - 1);
        double Round(double value) => Math.Round(value / place) * place;
        return new(Round(estimate.Value), Round(estimate.Low), Round(estimate.High));
    }
}
