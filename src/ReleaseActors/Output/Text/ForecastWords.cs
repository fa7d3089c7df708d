using ReleaseModels;
using ReleaseModels.Forecasting;

namespace ReleaseActors.Output.Text;

/// <summary>Numbers of failures to come, rounded the same way wherever they stand.</summary>
internal static class ForecastWords
{
    public static string Count(double failures) => Figure.Of(failures, 2);

    public static string Range(Forecast forecast) => $"{Count(forecast.Low)} to {Count(forecast.High)}";

    public static string Failures(Forecast forecast, ConfidenceLevel level, bool isFar)
    {
        var count = Count(forecast.Typical);
        var kind = isFar ? $"a rough {level} interval so far ahead" : $"a calibrated {level} interval";
        return $"about {count} more failure{(count == "1" ? "" : "s")} ({Range(forecast)}, {kind})";
    }
}
