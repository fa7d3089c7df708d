using ReleaseModels.Costs;

namespace HostingExample;

/// <summary>A penalty that grows with the square of the time past the due date.</summary>
internal sealed record Penalty : ICostFormula
{
    public string Name => "penalty";

    public IReadOnlyList<string> Parameters => ["rate", "due"];

    public double Cost(double driver, ReadOnlySpan<double> parameters) =>
        parameters[0] * Math.Pow(Math.Max(0, driver - parameters[1]), 2);

    public double[] Kinks(ReadOnlySpan<double> parameters) => [parameters[1]];
}
