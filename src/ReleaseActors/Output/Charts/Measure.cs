using ReleaseActors.Output.Text;
using ReleaseModels;
using ReleaseModels.Data;
using ReleaseModels.Solving;

namespace ReleaseActors.Output.Charts;

/// <summary>How the values of a charted result are shown.</summary>
internal sealed class Measure(Result result, History? history)
{
    private readonly TimeWords words = new(history);

    public Result Result => result;

    /// <summary>Its name in a sentence.</summary>
    public string Name => result.Title ?? result.Name;

    public string Title => char.ToUpperInvariant(Name[0]) + Name[1..];

    /// <summary>The unit of a difference in it.</summary>
    public string Unit => result.Unit switch
    {
        ResultUnit.Instant => $"{history?.Unit ?? "time unit"}s",
        ResultUnit.Money => CostCharts.Money,
        ResultUnit.Faults => "faults",
        ResultUnit.Chance => "probability",
        _ => "no unit",
    };

    private bool IsInstant => result.Unit == ResultUnit.Instant;

    public string Show(double value) => IsInstant ? words.Brief(value) : Figure.Of(value);

    public Axis Axis(double from, double to) =>
        IsInstant ? Charts.Axis.OfTime(from, to, history, Title) : Charts.Axis.Of(from, to, $"{Title} ({Unit})");
}
