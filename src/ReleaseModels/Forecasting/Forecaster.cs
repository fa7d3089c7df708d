using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Numerics;

namespace ReleaseModels.Forecasting;

/// <summary>
/// The calibrated law of the failures to come. It trusts no curve: it says what followed histories of this shape on
/// real projects. It sees only the failures so far, and does not depend on the unit of time.
/// </summary>
public sealed class Forecaster
{
    /// <summary>The longest horizon on which the law was scored, in lengths of the data.</summary>
    internal const double Tried = 4;

    internal const string FarCode = "far-forecast";

    private readonly double[] rates = new double[MixedCurve.Scenarios], decays = new double[MixedCurve.Scenarios];

    /// <summary>The law with the shipped constants. It works on any data, even where no curve fits.</summary>
    public Forecaster(FailureData data)
        : this(data, Calibration.Shipped)
    {
    }

    /// <summary>The law with other constants, such as a blend with a team's own releases.</summary>
    public Forecaster(FailureData data, Calibration calibration)
        : this(data, calibration, CumulativeFailures.Of(data), null)
    {
    }

    private Forecaster(FailureData data, Calibration calibration, CumulativeFailures past, HistoryShape? shape)
    {
        (Data, Calibration, Past, Shape) = (data, calibration, past, shape ?? HistoryShape.Of(past, calibration.Form));
        var form = new LawForm(Shape, allowsForFew: calibration.Form != LawForm.First);
        form.Scenarios(calibration.Coefficients.AsSpan(), rates, decays);
        for (var k = 0; k < MixedCurve.Scenarios; k++)
        {
            (rates[k], decays[k]) = (rates[k] / data.End, decays[k] / data.End);
        }

        Curve = new(data.End, data.Failures, LawForm.Weights, [.. rates], [.. decays]);
        Process = new(Curve);
    }

    /// <summary>
    /// The law as a plan takes it. That plan must have the same data as its <c>Observed</c>, and a warranty or a life
    /// cycle on its field fixes. Its risks are then those of the whole law, not of the mean curve.
    /// </summary>
    public FailureProcess Process { get; }

    /// <summary>
    /// Why it is too early to name a date (<c>few-failures</c>, <c>no-growth</c> or <c>weak</c>), or null.
    /// </summary>
    public Warning? TooEarly => TooEarlyRule.Doubt(this);

    internal FailureData Data { get; }

    internal Calibration Calibration { get; }

    internal CumulativeFailures Past { get; }

    internal HistoryShape Shape { get; }

    internal MixedCurve Curve { get; }

    /// <summary>The failures from the end of the data to <paramref name="time"/>.</summary>
    /// <exception cref="BadInputException">The time is before the end of the data, or not finite.</exception>
    public Forecast Until(double time) => time >= Data.End && double.IsFinite(time)
        ? Count(Data.End, time).Until(time)
        : throw new BadInputException(
            "the forecast's end",
            $"{Figure.Exact(time)} is not a time after the data, which ends at {Figure.Exact(Data.End)}",
            "Give a later, finite time.");

    internal Forecast Until(double time, ConfidenceLevel level) => Count(Data.End, time).Until(time, level);

    /// <summary>The law after a history that has not come yet. A plan needs only its end and its total.</summary>
    internal static Forecaster Of(CumulativeFailures past, Calibration calibration, HistoryShape? shape = null) =>
        new(new FailureCounts([past.End], [int.CreateSaturating(Round(past.Total))]), calibration, past, shape);

    /// <summary>The law of a history that might as well have come. The failures that were seen stay.</summary>
    internal Forecaster Redrawn(ref RandomStream random) =>
        new(Data, Calibration, Past, HistoryShape.Redrawn(Past, Calibration.Form, ref random));

    /// <summary>One scenario's mean failures between two times to come.</summary>
    internal double MeanIn(int scenario, double from, double to) =>
        LawForm.Between(rates[scenario], decays[scenario], from - Data.End, to - Data.End);

    /// <summary>The law of the failures between two times to come.</summary>
    internal CountLaw Count(double from, double to)
    {
        Span<double> means = stackalloc double[MixedCurve.Scenarios];
        Curve.Between(from, to, means);
        return new(Curve.Weights, [.. means]);
    }

    /// <summary>Whether a time is beyond all that the law was scored on.</summary>
    internal bool IsFar(double time) => time - Data.End > Tried * Data.End;

    internal IEnumerable<Warning> Doubts(double time)
    {
        if (IsFar(time))
        {
            var lengths = Figure.Of(time / Data.End - 1, 2);
            yield return new(
                FarCode,
                $"The forecast looks {lengths} times as far ahead as the data is long. "
                + $"Real projects have tested it only up to {Tried} times, so its far end is a guess.");
        }
    }
}
