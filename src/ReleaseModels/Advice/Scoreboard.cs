using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Numerics;

namespace ReleaseModels.Advice;

/// <summary>What a backtest learns from the histories that it scores.</summary>
internal enum Learning
{
    /// <summary>Nothing: the constants are given.</summary>
    None,

    /// <summary>A blend of the given constants with these histories.</summary>
    Blend,

    /// <summary>Every constant, from these histories alone.</summary>
    Afresh,
}

/// <summary>A finished history. Those of one family are related, so they are left out together.</summary>
internal sealed record PastRelease(FailureData Data, string Family);

/// <summary>How forecasts and decisions did on one history.</summary>
/// <param name="Trials">Its forecasts. A cut that left nothing to see or to forecast has none.</param>
/// <param name="Regrets">Each rule's regret at each price of testing. Null if it is too short to replay.</param>
internal sealed record HistoryScore(ImmutableArray<Trial> Trials, Regrets? Regrets);

/// <summary>The backtests of several histories.</summary>
/// <param name="Cuts">The shares of each history's time that were seen.</param>
/// <param name="Horizon">The share of the rest that was forecast.</param>
/// <param name="Learning">What was learned. Each history was then scored with what other families taught.</param>
/// <param name="Calibration">The constants: those given, or those learned from all the histories.</param>
/// <param name="Histories">The score of each.</param>
internal sealed record Scoreboard(
    ImmutableArray<double> Cuts,
    double Horizon,
    Learning Learning,
    Calibration Calibration,
    ImmutableArray<HistoryScore> Histories)
{
    /// <summary>The mean failures in each thinned copy of a history.</summary>
    private static readonly ImmutableArray<double> ThinnedSizes = [3, 12];

    public ImmutableArray<Trial> Trials { get; } = [.. Histories.SelectMany(history => history.Trials)];

    public ImmutableArray<Regrets> Replays { get; } = [.. Histories.Select(one => one.Regrets).OfType<Regrets>()];

    public static Scoreboard Of(
        ImmutableArray<PastRelease> releases,
        ImmutableArray<double> cuts,
        double horizon,
        Learning learning,
        Calibration given)
    {
        var form = learning == Learning.Afresh ? LawForm.Current : given.Form;
        var taught = releases.Where(_ => learning != Learning.None).Select(Taught).ToList();
        var ofAll = Learn(without: null, start: given);
        var families = releases.Select(release => release.Family).Distinct();
        var ofOthers = families.AsParallel().Select(family => (family, Learn(family, ofAll))).ToDictionary();
        return new(cuts, horizon, learning, ofAll, [.. releases.AsParallel().AsOrdered().Select(ScoreOf)]);

        Calibration Learn(string? without, Calibration start)
        {
            var others = taught.FindAll(one => one.Family != without);
            List<TrainingCase> cases = [.. others.SelectMany(one => one.Cases)];
            return cases.Count == 0 ? given
                : learning == Learning.Blend ? Calibrator.Blend(given, cases)
                : Calibrator.Derive(cases, others.SelectMany(one => one.Thinned), start);
        }

        (string Family, List<TrainingCase> Cases, List<TrainingCase> Thinned) Taught(PastRelease release, int index)
        {
            var (history, random) = (new FinishedHistory(release.Data), new RandomStream(0, index));
            var copies = ThinnedSizes.Select(size => history.Thinned(size, ref random));
            var thinned = copies.SelectMany(copy => TrainingCase.AllOf(copy, form));
            return (release.Family, [.. TrainingCase.AllOf(history, form)], [.. thinned]);
        }

        HistoryScore ScoreOf(PastRelease release)
        {
            var constants = ofOthers[release.Family];
            var trials = cuts.Select(cut => Backtest.Try(release.Data, cut, horizon, constants)).OfType<Trial>();
            return new([.. trials], DecisionReplay.Of(release.Data, constants));
        }
    }

    public ImmutableArray<Trial> TrialsAt(double cut) => [.. Trials.Where(trial => trial.Cut == cut)];
}
