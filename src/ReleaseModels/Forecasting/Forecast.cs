namespace ReleaseModels.Forecasting;

/// <summary>The failures to come, from the end of the data to a later time, if testing goes on as it has.</summary>
/// <param name="Until">That time.</param>
/// <param name="Failures">The mean, on which costs rest. A rare second wave puts it above what usually comes.</param>
/// <param name="Low">The lower end of its 90% interval.</param>
/// <param name="High">The upper end.</param>
public sealed record Forecast(double Until, double Failures, double Low, double High)
{
    /// <summary>The chance that the interval leaves out on each side.</summary>
    internal const double Tail = 0.05;

    /// <summary>The median: as likely to be passed as not.</summary>
    public double Typical { get; init; }
}
