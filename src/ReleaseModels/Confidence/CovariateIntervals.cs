using ReleaseModels.Fitting.Covariates;

namespace ReleaseModels.Confidence;

/// <summary>Intervals on a fit with covariates, by profile likelihood.</summary>
/// <param name="Total">That on the total ω.</param>
/// <param name="Effects">That on each β.</param>
/// <param name="Scatter">How many times a Poisson count's variance the data has. The intervals allow for it.</param>
internal sealed record CovariateIntervals(Interval Total, ImmutableArray<Interval> Effects, double Scatter)
{
    public static CovariateIntervals Of(CovariateFit fit, ConfidenceLevel level)
    {
        var (likelihood, scatter) = (fit.Likelihood, Overdispersion.Of(fit));
        var ofTotal = new ProfileWalk(logTotal => point => likelihood.At(point, Exp(logTotal)), level, scatter);
        var logs = ofTotal.Around(Log(fit.Total), fit.Point.AsSpan());
        return new(new(Exp(logs.Low), Exp(logs.High)), [.. fit.Effects.Select((_, j) => OfEffect(j))], scatter);

        Interval OfEffect(int covariate)
        {
            var (place, spread) = (likelihood.FirstEffect + covariate, likelihood.SpreadOf(covariate));
            double Holding(double held, ReadOnlySpan<double> rest) =>
                likelihood.At([.. rest[..place], held, .. rest[place..]]);
            var walk = new ProfileWalk(held => rest => Holding(held, rest), level, scatter);
            var scaled = walk.Around(fit.Point[place], fit.Point.RemoveAt(place).AsSpan());
            return new(scaled.Low / spread, scaled.High / spread);
        }
    }
}
