using ReleaseModels.Costs;
using ReleaseModels.Growth;

namespace HostedWorker;

internal sealed record Penalty : ICostFormula
{
    public string Name => "penalty";

    public IReadOnlyList<string> Parameters => ["rate", "due"];

    public double Cost(double driver, ReadOnlySpan<double> parameters) =>
        parameters[0] * Math.Pow(Math.Max(0, driver - parameters[1]), 2);

    public double[] Kinks(ReadOnlySpan<double> parameters) => [parameters[1]];
}

internal sealed record Hyperbola : IGrowthFormula
{
    public string Name => "hyperbola";

    public IReadOnlyList<(string Name, ParameterKind Kind)> Parameters => [("half", ParameterKind.Time)];

    public double Mean(double time, ReadOnlySpan<double> parameters) => 1 - (parameters[0] / (time + parameters[0]));

    public double Intensity(double time, ReadOnlySpan<double> parameters) =>
        parameters[0] / Math.Pow(time + parameters[0], 2);
}
