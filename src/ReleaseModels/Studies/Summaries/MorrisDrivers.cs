using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Summaries;

/// <summary>Morris's μ and σ (1991), and the μ* of Campolongo, Cariboni and Saltelli (2007). A step with a missing result at either end is left out.</summary>
internal sealed class MorrisDrivers(Morris design, int columns) : GroupDrivers(design.WalkLength, columns)
{
    private readonly Moments[] effects = [.. Enumerable.Range(0, columns * design.Factors.Length).Select(_ => new Moments())];
    private readonly Moments[] sizes = [.. Enumerable.Range(0, columns * design.Factors.Length).Select(_ => new Moments())];

    public override OutputSummary Describe(int column, OutputSummary output) => output with
    {
        Morris =
        [
            .. design.Factors.Select((factor, i) => (factor.Key, Effect: effects[(column * design.Factors.Length) + i], Size: sizes[(column * design.Factors.Length) + i]))
                .Where(key => key.Effect.Count > 0)
                .Select(key => new MorrisEffect(key.Key, key.Effect.Mean, WithInterval(key.Size.Mean, key.Size.Sd / Sqrt(key.Size.Count), key.Size.Count), key.Effect.Sd)),
        ],
    };

    protected override void AddGroup(long group, ReadOnlySpan<double> results)
    {
        var keys = design.Factors.Length;
        Span<int> order = stackalloc int[keys];
        Span<double> starts = stackalloc double[keys];
        design.Walk(group, order, starts);
        for (var column = 0; column * design.WalkLength < results.Length; column++)
        {
            var walk = results[(column * design.WalkLength)..];
            for (var step = 0; step < keys; step++)
            {
                var effect = (walk[step + 1] - walk[step]) / (starts[order[step]] < 0.5 ? Morris.Step : -Morris.Step);
                effects[(column * keys) + order[step]].Add([effect]);
                sizes[(column * keys) + order[step]].Add([Abs(effect)]);
            }
        }
    }
}
