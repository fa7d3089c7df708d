using ReleaseModels.Data;
using ReleaseModels.Growth;

namespace ReleaseModels.Fitting;

/// <summary>Failure times: ln L = Σ ln λ(tᵢ) − m(tₑ).</summary>
internal sealed class TimesSample(FailureTimes data, EffortCurve? effort)
    : Sample(effort?.Spent(data.End) ?? data.End, data.Failures, data.Times.Length)
{
    /// <summary>
    /// Factors are multiplied up, to save a logarithm each, while they and their product stay within this of 1.
    /// </summary>
    private const double Safe = 1e100;

    /// <summary>Times this close, relatively, are one time but for rounding, as when gaps were added up.</summary>
    private const double Tie = 1e-9;

    private readonly ImmutableArray<double> readings =
        effort is null ? data.Times : [.. data.Times.Select(effort.Spent)];

    public bool StartsAtZero => readings is [0, ..];

    public bool AreAllTied => readings is [var first, ..] && readings[^1] - first <= Tie * first;

    public override double Unreachable => double.PositiveInfinity;

    public override double Constant => LogClockRates - Failures * Log(End);

    private double LogClockRates => effort is null ? 0 : data.Times.Sum(time => Log(effort.At(time).Rate));

    public override double Placement(GrowthCurve curve, ClockChange change, out double mean)
    {
        if (!HasDigits(mean = curve.At(change.Of(End)).Found))
        {
            return double.NaN;
        }

        double sum = 0, product = 1, scale = End / mean;
        foreach (var reading in readings)
        {
            var rate = reading > 0 ? curve.RateAt(change.Of(reading)) : curve.Intensity(0);
            var density = (reading < change.At ? rate : rate * change.Factor) * scale;
            if (density is > 1 / Safe and < Safe && product is > 1 / Safe and < Safe)
            {
                product *= density;
            }
            else
            {
                (sum, product) = (sum + Log(density) + Log(product), 1);
            }
        }

        return sum + Log(product);
    }

    public override Sample Coarse(int intervals)
    {
        List<double> ends = [];
        List<long> counts = [];
        var (start, size) = (0, readings.Length / intervals + 1);
        for (var i = 1; i < readings.Length; i++)
        {
            // The first and last few failures tell most about the tails, so they keep intervals of their own.
            if (i - start >= Min(size, Min(i, readings.Length - i) / 4) && readings[i] > readings[i - 1])
            {
                ends.Add((readings[i - 1] + readings[i]) / 2);
                counts.Add(i - start);
                start = i;
            }
        }

        return new CountsSample([.. ends, End], [.. counts, readings.Length - start]);
    }
}
