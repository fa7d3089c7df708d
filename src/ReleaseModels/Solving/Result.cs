using ReleaseModels.Planning;
using ReleaseModels.Risk;

namespace ReleaseModels.Solving;

internal enum ResultUnit
{
    None,

    /// <summary>A time since testing began, which is a date where the data has dates.</summary>
    Instant,
    Money,
    Faults,
    Chance,
}

/// <summary>One number of a solved plan.</summary>
/// <param name="Name">Its dotted name in JSON, which is also its column's.</param>
/// <param name="Unit">What it measures.</param>
/// <param name="Of">Its value; NaN where there is none.</param>
internal sealed record Result(string Name, ResultUnit Unit, Result.Getter Of)
{
    public delegate double Getter(in ReleaseFigures at);

    /// <summary>Its name in a sentence. One that has a title is charted, with what moves it.</summary>
    public string? Title { get; init; }

    /// <summary>The key or table that a plan must have for its studies to give this result.</summary>
    public string? Needs { get; init; }

    /// <summary>Whether it reads the risk figures, which the last stage works out.</summary>
    public bool IsOfRisk => Needs?.Split('.')[0] == "risk";

    public int PlaceIn(ImmutableArray<string> columns) => columns.IndexOf(Name);
}

/// <summary>What results are read from: an <see cref="Outlook"/> that costs no allocation.</summary>
internal readonly ref struct ReleaseFigures
{
    public required Plan Plan { get; init; }

    public required double Time { get; init; }

    /// <summary>The mean of each of the plan's costs.</summary>
    public required ReadOnlySpan<double> Terms { get; init; }

    public required double FaultsFound { get; init; }

    public required double FieldFaults { get; init; }

    public required double Reliability { get; init; }

    public RiskFigures? Risk { get; init; }

    public double ExpectedCost
    {
        get
        {
            var total = 0.0;
            foreach (var term in Terms)
            {
                total += term;
            }

            return total;
        }
    }

    public static ReleaseFigures Of(Plan plan, Outlook outlook) => new()
    {
        Plan = plan,
        Time = outlook.Time,
        Terms = outlook.CostTerms.Values.ToArray(),
        FaultsFound = outlook.FaultsFound,
        FieldFaults = outlook.FieldFaults,
        Reliability = outlook.Reliability ?? double.NaN,
        Risk = outlook.Risk,
    };
}
