using ReleaseModels.Data;

namespace ReleaseModels.Forecasting;

/// <summary>The backtests of several histories.</summary>
/// <param name="Cuts">The shares of each history's time that were fitted.</param>
/// <param name="Horizon">The share of the rest that was forecast.</param>
/// <param name="Histories">The trials of each. A cut that left nothing to fit or to forecast has none.</param>
/// <param name="Derived">The constants from all the histories, if they were asked for. Each history was then scored with those from the others alone.</param>
internal sealed record Scoreboard(ImmutableArray<double> Cuts, double Horizon, ImmutableArray<ImmutableArray<Trial>> Histories, Calibration? Derived)
{
    public ImmutableArray<Trial> Trials { get; } = [.. Histories.SelectMany(trials => trials)];

    public static Scoreboard Of(ImmutableArray<FailureData> histories, ImmutableArray<double> cuts, double horizon, bool calibrate)
    {
        var outcomes = calibrate ? histories.AsParallel().AsOrdered().Select(Backtest.Outcomes).ToArray() : null;
        var derived = outcomes is null ? null : Calibration.Derive(outcomes.SelectMany(own => own));
        return new(cuts, horizon, [.. histories.AsParallel().AsOrdered().Select(TrialsOf)], derived);

        ImmutableArray<Trial> TrialsOf(FailureData history, int index)
        {
            var constants = outcomes is null ? Calibration.Shipped : Calibration.Derive(outcomes.Where((_, other) => other != index).SelectMany(own => own), derived);
            return [.. cuts.Select(cut => Backtest.Of(history, cut)?.Try(horizon, constants)).OfType<Trial>()];
        }
    }
}
