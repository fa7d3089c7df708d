using ReleaseModels.Data;

namespace ReleaseModels.Tests.Studies;

/// <summary>The basic plan's best time is ln(3600·140·0.12 / rate) / 0.12: 37.2 at a rate of 700.</summary>
public class PointWarningTests
{
    private static readonly PlanStudy Rates =
        PlanStudy.Basic.With(("study.samples", 64)).Varying("cost.testing.rate", "uniform", 600, 800);

    private static readonly History Slowing =
        new(new FailureCounts([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [60, 41, 30, 19, 14, 8, 6, 3, 2, 1]));

    [Theory]
    [InlineData(30, true)]
    [InlineData(37, true)]
    [InlineData(40, false)]
    public void A_deadline_before_some_best_times_is_said_to_force_them(double latest, bool isForced) =>
        Assert.Equal(isForced, Codes(Rates.With(("goal.latest", latest))).Contains("forced"));

    [Fact]
    public void A_deadline_forces_nothing_where_the_best_time_is_on_it_anyway() =>
        Assert.DoesNotContain("forced", Codes(Rates.With(("goal.earliest", 50), ("goal.latest", 50))));

    [Fact]
    public void A_deadline_that_shuts_out_a_later_dip_forces_a_release_long_before_it()
    {
        // The faults come around time 100, so up to time 20 testing only costs.
        var late = Rates.Without("growth.b").With(
            ("growth.model", "truncated-normal"), ("growth.mu", 100), ("growth.sigma", 10), ("goal.latest", 20));

        Assert.Equal(0, late.Run().Outputs[0].Max);
        Assert.Contains("forced", Codes(late));
    }

    [Fact]
    public void The_warning_counts_the_points_at_which_it_holds()
    {
        var grid = PlanStudy.Basic.With(("study.design", "grid")).Varying("goal.latest", "values", 50, 30, 20, 60);

        var warning = Assert.Single(grid.Run().Warnings, warning => warning.Code == "forced");
        Assert.StartsWith("At 2 of 4 points, such as point 1: ", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_baseline_that_is_forced_is_named_though_no_point_is()
    {
        var grid = PlanStudy.Basic.With(("study.design", "grid"), ("goal.latest", 20));

        Assert.Contains("forced", Codes(grid.Varying("goal.latest", "values", 50, 60)));
    }

    [Fact]
    public void A_decision_that_rare_points_force_is_said_to_be_forced()
    {
        var rare = PlanStudy.Basic
            .With(("goal.latest", 40), ("study.decide", true), ("study.samples", 8192))
            .Varying("cost.field_fix.each", "choice", 3600, 3e7)
            .Varying("cost.field_fix.each", "weights", 4095, 1);

        Assert.DoesNotContain(rare.Define().Definition.Warnings, warning => warning.Code == "forced");
        Assert.Contains("forced", Codes(rare));
    }

    [Theory]
    [InlineData(200, true)]
    [InlineData(5, false)]
    public void A_study_under_the_calibrated_law_says_when_it_looks_too_far(double warranty, bool isFar)
    {
        var calibrated = Rates.Without("growth") with { History = Slowing };
        var study = calibrated.With(("growth.model", "calibrated"), ("cost.field_fix.warranty", warranty));

        Assert.Equal(isFar, Codes(study.With(("study.decide", true))).Contains("far-forecast"));
    }

    [Theory]
    [InlineData("latin-hypercube")]
    [InlineData("bootstrap")]
    public void A_study_of_a_fitted_curve_says_when_its_dates_are_far_ahead(string design)
    {
        var fitted = Rates.Without("growth.a").Without("growth.b").With(("study.design", design)) with
        {
            History = Slowing,
        };

        Assert.DoesNotContain("far-ahead", Codes(fitted));
        Assert.Contains("far-ahead", Codes(fitted.With(("cost.field_fix.each", 1e12))));
    }

    [Fact]
    public void A_study_says_when_tools_find_more_faults_than_there_are()
    {
        var tools = Rates.With(("cost.tools.start", 5), ("cost.tools.gain", 0.1), ("cost.tools.rate", 10));

        Assert.Contains("negative-field-faults", Codes(tools));
    }

    [Fact]
    public void A_study_says_when_there_are_no_costs() =>
        Assert.Contains("no-costs", Codes(PlanStudy.Basic.Without("cost").Varying("growth.a", "uniform", 100, 200)));

    private static string[] Codes(PlanStudy study) => [.. study.Run().Warnings.Select(warning => warning.Code)];
}
