using ReleaseModels.Advice;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Forecasting;
using ReleaseModels.Numerics;
using ReleaseModels.Tests.Support;
using static ReleaseModels.Tests.Forecasting.ForecasterTests;

namespace ReleaseModels.Tests.Advice;

public class BacktestTests
{
    [Fact]
    public void The_scores_follow_their_definitions()
    {
        // Of 100 failures each: inside an interval 20 wide, 5 over one 10 wide, and 2 under one 10 wide.
        Trial[] trials = [Of(30, new(1, 25, 20, 40)), Of(25, new(1, 15, 10, 20)), Of(8, new(1, 20, 10, 20))];
        var score = Score.Of(trials, trial => trial.Calibrated);
        Assert.Equal(0.10, score.MedianError, 12);
        Assert.Equal(1.0 / 3, score.Coverage, 12);
        Assert.Equal(1.0 / 3, score.Overrun, 12);
        Assert.Equal((0.2 + 1.1 + 0.5) / 3, score.IntervalScore, 12);

        static Trial Of(long actual, Forecast said) =>
            new(0.5, 0, 100 - actual, actual, said with { Typical = said.Failures, Failures = 99 }, said);
    }

    [Fact]
    public void A_backtest_sees_nothing_after_its_cut()
    {
        var changed = Daily([.. Papers.Misra.Counts.Select((count, i) => i < 12 ? count : 40)]);
        var real = Backtest.Try(Papers.Misra, 0.5, 1, Calibration.Shipped)!;
        Assert.Equal((12, 104, 32), (real.From, real.Seen, real.Actual));
        Assert.Equal(real with { Actual = 13 * 40 }, Backtest.Try(changed, 0.5, 1, Calibration.Shipped));
    }

    [Fact]
    public void A_history_is_scored_with_constants_from_other_families_alone()
    {
        var random = new RandomStream(3, 0);
        List<FailureData> others = [];
        while (others.Count < 3)
        {
            others.Add(FailureSimulation.From(Papers.MisraCurve, Papers.Misra, ref random));
        }

        var wild = Daily(90, 40, 20, 10, 500, 0, 900, 0);
        var strangers = others.Select((data, i) => new PastRelease(data, $"{i}"));
        var board = Scoreboard.Of(
            [new(wild, "wild"), new(wild, "wild"), .. strangers], [0.5], 1, Learning.Afresh, Calibration.Shipped);
        var cases = others.SelectMany(data => TrainingCase.AllOf(new(data), LawForm.Current));
        var without = High(Calibrator.Derive([.. cases], [], Calibration.Shipped));
        Near.Relative(without, board.Histories[0].Trials[0].Calibrated.High, 0.05);
        Assert.True(High(board.Calibration) > 2 * without);

        double High(Calibration constants) => Backtest.Try(wild, 0.5, 1, constants)!.Calibrated.High;
    }

    /// <summary>
    /// With 100 failures in 10 days, a day costs 10 × the price. All have come by day 2, so the best release is at the
    /// first review, on day 3, and costs 3 days.
    /// </summary>
    [Fact]
    public void Regret_is_the_cost_over_the_best_release_in_hindsight()
    {
        var regrets = DecisionReplay.Of(Daily(90, 10, 0, 0, 0, 0, 0, 0, 0, 0), Calibration.Shipped)!.ByRule;
        Assert.All(regrets[DecisionRule.NeverEarly], regret => Assert.Equal(10.0 / 3 - 1, regret, 12));
        Assert.All(regrets[DecisionRule.RuleOfThumb], regret => Assert.Equal(0, regret, 12));
        Assert.All(regrets[DecisionRule.Calibrated], regret => Assert.InRange(regret, 0, 1));
    }

    [Fact]
    public void While_failures_do_not_slow_every_rule_tests_to_the_end()
    {
        var regrets = DecisionReplay.Of(Daily([.. Enumerable.Repeat(10, 20)]), Calibration.Shipped)!;
        Assert.All(regrets.ByRule.Values.SelectMany(row => row), regret => Assert.Equal(0, regret, 12));
    }
}
