using ReleaseActors.Input;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Forecasting;

namespace ReleaseActors.Output.Text;

/// <summary>The result of <c>backtest</c>, for people.</summary>
internal sealed class BacktestText(Scoreboard board, ImmutableArray<NamedRelease> histories)
{
    /// <summary>Up to this many forecasts are listed one by one.</summary>
    private const int MostListed = 20;

    /// <summary>With fewer forecasts than this, a share of 90% is uncertain by over ten points.</summary>
    private const int Few = 30;

    public IEnumerable<Warning> Warnings()
    {
        foreach (var (history, score) in histories.Zip(board.Histories))
        {
            if (board.Cuts.Except(score.Trials.Select(trial => trial.Cut)).ToList() is [_, ..] skipped)
            {
                yield return new(
                    "cut-skipped",
                    $"{history.Name} is left out at {Shares(skipped)}: "
                    + "there is no failure before the cut, or no time to forecast after it.");
            }
        }

        if (board.Trials.Length is > 0 and < Few)
        {
            yield return new(
                "few-forecasts",
                $"Forecasts scored: {board.Trials.Length}. Fewer than {Few} say little about a 90% interval. "
                + "Add the histories of more projects.");
        }
    }

    public void Write(Terminal terminal, string? saved)
    {
        var output = terminal.Out;
        if (board.Trials.IsEmpty)
        {
            output.WriteLine("No history is long enough to cut, so there is nothing to score.");
            return;
        }

        WriteForecasts(terminal);
        WriteDecisions(terminal);
        output.WriteLine($"\n{Constants()}");
        if (board.Trials.Length <= MostListed)
        {
            var rows = histories.Zip(board.Histories)
                .SelectMany(pair => pair.Second.Trials, (pair, trial) => Listed(pair.First.Name, trial));
            output.WriteLine();
            TextTable.Write(output, "lrrrll", [["history", "cut", "seen", "came", "calibrated", "usual"], .. rows]);
        }

        if (saved is not null)
        {
            output.WriteLine($"\nWrote {Terminal.Plain(saved)}. To use it, name it in a plan's growth.calibration.");
        }
    }

    private static string Percent(double share) => $"{Figure.Of(100 * share)}%";

    private static string Shares(IEnumerable<double> shares) => string.Join(" and ", shares.Select(Percent));

    private static string[] Row(string rule, Score score) =>
        [rule, $"{score.MedianError:F3}", $"{score.Coverage:0%}", $"{score.Overrun:0.0%}", $"{score.IntervalScore:F2}"];

    private static string[] Listed(string name, Trial trial)
    {
        var (seen, came) = (Figure.Of(trial.Seen), Figure.Of(trial.Actual));
        return [Terminal.Plain(name), Percent(trial.Cut), seen, came, Said(trial.Calibrated), Said(trial.Usual)];

        string Said(Forecast forecast) => $"{ForecastWords.Count(forecast.Typical)} ({ForecastWords.Range(forecast)})"
            + (Score.Miss(forecast, trial.Actual) > 0 ? " missed" : "");
    }

    private static bool IsBlended(KeyValuePair<string, double> constant) =>
        constant.Key is "lift" or "decay" or "floor";

    private static string NameOf(DecisionRule rule) => rule switch
    {
        DecisionRule.NeverEarly => "never stop early",
        DecisionRule.Usual => "lowest AIC, heeding its warnings",
        DecisionRule.RuleOfThumb => "a rule of thumb",
        _ => "calibrated",
    };

    private void WriteForecasts(Terminal terminal)
    {
        var (output, trials) = (terminal.Out, board.Trials);
        var (usual, ours) = (Score.Of(trials, trial => trial.Usual), Score.Of(trials, trial => trial.Calibrated));
        var used = board.Histories.Count(history => !history.Trials.IsEmpty);
        var part = board.Horizon == 1 ? "" : $"the next {Percent(board.Horizon)} of ";
        output.WriteLine(terminal.Bold(
            $"The calibrated 90% interval held the truth in {Held(ours)} of {trials.Length} forecasts; "
            + $"the usual practice, in {Held(usual)}."));
        output.WriteLine($"Took the first {Shares(board.Cuts)} of {used} {(used == 1 ? "history" : "histories")}, "
            + $"and forecast the failures in {part}the rest.\n");

        var byCut = board.Cuts
            .Where(cut => board.Cuts.Length > 1 && trials.Length > MostListed && !board.TrialsAt(cut).IsEmpty)
            .Select(cut => Row($"  from the first {Percent(cut)}", OursAt(cut)));
        TextTable.Write(output, "lrrrr",
        [
            ["forecast", "median error", "90% interval covers", "overrun", "interval score"],
            Row("lowest AIC, Poisson interval (usual)", usual),
            Row("calibrated", ours),
            .. byCut,
        ]);
        output.WriteLine("Errors are shares of each history's failures. 5% of upper ends should be overrun.");
        output.WriteLine("The score is the width, plus 20 times any miss: lower is better.");

        Score OursAt(double cut) => Score.Of(board.TrialsAt(cut), trial => trial.Calibrated);

        double Held(Score score) => Math.Round(score.Coverage * trials.Length);
    }

    private void WriteDecisions(Terminal terminal)
    {
        if (board.Replays.IsEmpty)
        {
            return;
        }

        var output = terminal.Out;
        var rows = Enum.GetValues<DecisionRule>().Select(rule => Row(rule, Regret.Of(board.Replays, rule)));
        output.WriteLine();
        TextTable.Write(output, "lrrr", [["decision", "mean regret", "over a quarter", "worst"], .. rows]);
        output.WriteLine("Regret is what following the rule at each review cost over the best release in hindsight.");

        static string[] Row(DecisionRule rule, Regret regret) =>
            [NameOf(rule), $"{regret.Mean:0.0%}", $"{regret.OverAQuarter:0%}", $"{regret.Worst:0%}"];
    }

    private string Constants() => board.Learning switch
    {
        Learning.None => "The constants come from 271 public histories. "
            + "If these are among them, add --calibrate to leave each out of its own score.",
        Learning.Blend => "Each history was scored with a blend that left it out. All together give "
            + $"{FitText.Listed(board.Calibration.Constants.Where(IsBlended))}.",
        _ => "Each history was scored with constants from the other families alone. All together give "
            + $"{FitText.Listed(board.Calibration.Constants)}.",
    };
}
