using ReleaseModels.Fitting;
using ReleaseModels.Fitting.Gaps;
using ReleaseModels.Numerics;

namespace ReleaseModels.Confidence;

/// <summary>Intervals on what a model of the gaps says of today, by profile likelihood.</summary>
/// <param name="FaultsLeft">That on the faults left; null if the model has no end to them.</param>
/// <param name="MeanTime">That on the mean time between failures.</param>
internal sealed record GapIntervals(Interval? FaultsLeft, Interval MeanTime)
{
    /// <summary>Null if the fit is unbounded.</summary>
    public static GapIntervals? Of(GapFit fit, ConfidenceLevel level)
    {
        if (fit.Status == FitStatus.Unbounded)
        {
            return null;
        }

        var (model, floor) = (fit.Model, fit.LogLikelihood - level.Root * level.Root / 2);
        var top = Min(fit.Fall, model.GreatestFall);
        double Shortfall(double fall) => floor - model.At(fall).Value;
        var (least, most) = (Edge(Shortfall, top, 0), Edge(Shortfall, top, model.GreatestFall));
        var mayBeSpent = most == model.GreatestFall;
        var left = new Interval(mayBeSpent ? 0 : model.FaultsLeft(most), model.FaultsLeft(least));
        var rates = new Interval(mayBeSpent ? 0 : Exp(Extreme(-1)), Exp(Extreme(1)));
        return new(double.IsFinite(fit.FaultsLeft) ? left : null, rates.Reciprocal());

        double Extreme(int side) => LogRate(GoldenSection.Peak(fall => side * LogRate(fall, side), least, most), side);

        // At each fall, the first rate may move until it has used up the likelihood that is to spare.
        double LogRate(double fall, int side)
        {
            var (value, firstRate) = model.At(fall);
            var spare = Max(0, value - floor) / model.Failures;
            return Log(firstRate) - fall + Edge(shift => Elementary.Expm1MinusX(shift) - spare, 0, side * (2 + spare));
        }
    }

    /// <summary>How far from a point inside, toward an end, a function stays at most 0.</summary>
    private static double Edge(Func<double, double> excess, double inside, double end)
    {
        if (excess(end) <= 0)
        {
            return end;
        }

        var bracket = new RootBracket(inside, excess(inside), end, excess(end));
        while (bracket.Next(out var at))
        {
            bracket.Narrow(at, excess(at));
        }

        return bracket.Inside;
    }
}
