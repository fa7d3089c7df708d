using ReleaseModels.Costs;
using ReleaseModels.Growth;

namespace ReleaseModels.Tests.Support;

/// <summary>A fee for each week begun after the due date, for up to four weeks.</summary>
public sealed record Penalty : ICostFormula
{
    public string Name => "penalty";

    public IReadOnlyList<string> Parameters => ["fee", "due"];

    public double Cost(double driver, ReadOnlySpan<double> parameters) =>
        parameters[0] * Math.Clamp(Math.Ceiling((driver - parameters[1]) / 7), 0, 4);

    public double[] Kinks(ReadOnlySpan<double> parameters) =>
        [parameters[1], parameters[1] + 7, parameters[1] + 14, parameters[1] + 21];
}

/// <summary>Any function of a driver, times a scale.</summary>
internal sealed record Scaled(CostDriver Driver, Func<double, double> Shape, string Name = "own") : ICostFormula
{
    public FixCost? Each { get; init; }

    public IReadOnlyList<string> Parameters => ["scale"];

    public double Cost(double driver, ReadOnlySpan<double> parameters) => parameters[0] * Shape(driver);

    public FixCost? EventCost(ReadOnlySpan<double> parameters) => Each;
}

/// <summary>Weibull's curve, as a user would write it.</summary>
internal sealed record OwnWeibull : IGrowthFormula
{
    public string Name => "own-weibull";

    public IReadOnlyList<(string Name, ParameterKind Kind)> Parameters =>
        [("life", ParameterKind.Time), ("c", ParameterKind.Shape)];

    public double Mean(double time, ReadOnlySpan<double> parameters) =>
        1 - Math.Exp(-Math.Pow(time / parameters[0], parameters[1]));

    public double Intensity(double time, ReadOnlySpan<double> parameters)
    {
        var z = Math.Pow(time / parameters[0], parameters[1]);
        return parameters[1] * z / time * Math.Exp(-z);
    }
}

/// <summary>A curve with no parameter but <c>a</c>.</summary>
internal sealed record Shaped(Func<double, double> Share, Func<double, double> Rate, bool HasTotal = true)
    : IGrowthFormula
{
    public string Name => "shaped";

    public IReadOnlyList<(string Name, ParameterKind Kind)> Parameters => [];

    public double Mean(double time, ReadOnlySpan<double> parameters) => Share(time);

    public double Intensity(double time, ReadOnlySpan<double> parameters) => Rate(time);
}
