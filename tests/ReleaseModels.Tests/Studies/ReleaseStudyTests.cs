using System.Runtime.CompilerServices;
using ReleaseModels.Advice;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Patching;
using ReleaseModels.Planning;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Tests.Support;
using static System.Math;

namespace ReleaseModels.Tests.Studies;

/// <summary>Studies as a program makes them.</summary>
public class ReleaseStudyTests
{
    private const string Rate = "cost.testing.rate", Price = "cost.field_fix.each";

    private static readonly Plan Basic = new(
        new(GrowthCurve.Of("goel-okumoto", 140, 0.12)), [new TestingCost(700), new FieldFixCost(FixCost.Each(3600))]);

    [Fact]
    public void The_manuals_plan_costs_what_its_forecast_says()
    {
        var data = new FailureCounts([1, 2, 3, 4, 5, 6, 7, 8], [41, 27, 20, 14, 8, 7, 4, 2]);
        var (law, fieldFix) = (new Forecaster(data), new FieldFixCost(FixCost.Each(3600), Warranty: 8));
        var review = Review.Of(law, new Plan(law.Process, [new TestingCost(1200), fieldFix]));
        var release = (Decision.Release)review.Decision;

        var inField = law.Until(release.Time + 8).Failures - law.Until(release.Time).Failures;
        Assert.Equal(Verdict.TestOn, review.Verdict);
        Assert.Equal(1200 * release.Time + 3600 * inField, release.Outlook.ExpectedCost, 1e-6);
    }

    [Fact]
    public void The_manuals_sample_is_this_code()
    {
        var plan = new Plan(
            new FailureProcess(GrowthCurve.Of("goel-okumoto", 140, 0.12)),
            [new TestingCost(700), new FieldFixCost(FixCost.Each(3600)), CostTerm.Of(new Penalty(), 5000, 30)]);
        var design = StudyDesign.Sobol(
            1024,
            StudyInput.Uniform("growth.b", 0.08, 0.16),
            StudyInput.Pert("cost.penalty.due", 20, 30, 45));
        var study = new ReleaseStudy(plan, design with { Decides = true });

        var point = study.Solve(17);
        var outcome = study.Run();

        var (b, due) = (point.Inputs["growth.b"], point.Inputs["cost.penalty.due"]);
        double Cost(double time) => 700 * time + 504_000 * Exp(-b * time) + new Penalty().Cost(time, [5000, due]);
        double[] candidates = [Log(720 * b) / b, .. new Penalty().Kinks([0, due]).Select(kink => kink - 1e-9)];
        Near.Relative(candidates.Min(Cost), point.ExpectedCost, 1e-9);
        Assert.InRange(outcome.ReleaseTime.Total["growth.b"].Value, 0.5, 1.05);
        Assert.InRange(outcome.Decision!.ReleaseTime!.Value, outcome.ReleaseTime.Min, outcome.ReleaseTime.Max);
        Assert.Contains(outcome.Warnings, warning => warning.Code == "moving-kink");
        var source = Read("ReleaseStudyTests.cs") + Read("../Support/Formulas.cs");
        var blocks = Read("../../../docs/library.md").Split("```csharp\n").Skip(1).Select(rest => rest.Split("```")[0]);
        var lines = blocks.SelectMany(block => block.Split('\n')).Where(line => !line.Contains("Console."));
        Assert.All(lines, line => Assert.Contains(line, source));
    }

    /// <summary>The cost is linear in the fee, so the decision is the plan's at the mean fee.</summary>
    [Theory]
    [InlineData(null)]
    [InlineData(1.0)]
    public void A_decision_follows_the_jumps_of_a_term_of_ones_own(double? step) => Assert.All(Draw.Seeds(20), seed =>
    {
        var draw = new Draw(seed);
        var (fee, due) = (draw.Around(300, 9000), draw.Between(2, 40));
        var plan = Basic with { Costs = Basic.Costs.Add(CostTerm.Of(new Penalty(), fee, due)) };
        plan = plan with { Goal = new() { Step = step } };
        var design = StudyDesign.LatinHypercube(500, StudyInput.Uniform("cost.penalty.fee", 0, 2 * fee));
        var outcome = new ReleaseStudy(plan, design with { Decides = true }).Run();

        var best = ((Decision.Release)Planner.Decide(plan)).Outlook;
        Near.Relative(best.ExpectedCost, outcome.Decision!.ExpectedCost!.Value, 2e-4);
        var followed = Planner.Evaluate(plan, outcome.Decision.ReleaseTime!.Value);
        Near.Relative(best.ExpectedCost, followed.ExpectedCost, 2e-4);
        Assert.DoesNotContain(outcome.Warnings, warning => warning.Code == "moving-kink");
    });

    [Fact]
    public void Any_plan_written_as_keys_binds_to_itself() => Assert.All(Draw.Seeds(400), seed =>
    {
        var draw = new Draw(seed);
        var plan = draw.Plan();
        var order = TermKind.All.Select(kind => kind.Name).ToList();
        plan = plan with
        {
            Costs = [.. plan.Costs.OrderBy(term => order.IndexOf(term.Name)), CostTerm.Of(new Penalty(), 5, 30)],
            Risk = seed % 3 == 0 ? null : new() { Margin = 0.1, Budget = 9, Runs = seed % 3 == 1 ? 100 : null },
            Goal = plan.Goal with { Earliest = 1, MinReliability = 0.5, MaxExpectedCost = seed % 2 == 0 ? 1e9 : null },
        };
        var study = new ReleaseStudy(plan, StudyDesign.Grid(StudyInput.Values("cost.penalty.fee", 5)));

        var solver = (ReleaseSolver)study.Study.Variants[0].Solver!;
        Assert.Equal(plan, solver.PlanOf(solver.Fit([5]), [5]));
    });

    [Fact]
    public void A_typed_study_is_the_study_of_the_same_plan_file()
    {
        var design = StudyDesign.LatinHypercube(
            300,
            StudyInput.Normal(Rate, 700, 200) with { Min = 400, Max = 1000, Whole = true },
            StudyInput.Choice(Price, [1000, 5000], [1, 3]));
        design = design with { Seed = 7, Decides = true, Correlations = [(Rate, Price, 0.5)] };
        var typed = new ReleaseStudy(Basic, design);
        var written = PlanStudy.Basic.Varying(Rate, "normal", 700, 200).Varying(Price, "choice", 1000, 5000)
            .Varying(Price, "weights", 1, 3)
            .With(($"study.vary.{Rate}.min", 400), ($"study.vary.{Rate}.max", 1000), ($"study.vary.{Rate}.whole", true))
            .With(("study.correlate.1.keys", new[] { Rate, Price }), ("study.correlate.1.rank", 0.5))
            .With(("study.samples", 300), ("study.seed", 7), ("study.decide", true)).Run();

        var inParallel = Enumerable.Range(0, 300).AsParallel().AsOrdered().Select(index => typed.Solve(index));
        Assert.All([typed.Run(), typed.Summarise(typed.Points()), typed.Summarise(inParallel)], outcome =>
        {
            Assert.Equal(written.Outputs[1].Mean, outcome.ExpectedCost.Mean);
            Assert.Equal(written.Outputs[0].Correlations[1].Rho, outcome.ReleaseTime.RankCorrelation[Price]);
            Assert.Equal(written.Decision!.Keys[0].Worth, outcome.Decision!.ValueOfInformation[Rate]);
            Assert.Equal(300, outcome.Count(PointStatus.Ok));
        });
    }

    [Fact]
    public void Each_point_is_its_plan_with_its_risks_even_four_at_a_time()
    {
        Plan With(double life, double fee) => Basic with
        {
            Growth = new(GrowthCurve.Of(new OwnWeibull(), 140, life, 1.4)),
            Costs = Basic.Costs.Add(CostTerm.Of(new Penalty(), fee, 20)),
            Risk = new() { Margin = 0.1 },
        };
        var design = StudyDesign.LatinHypercube(
            100_000, StudyInput.Uniform("growth.life", 5, 20), StudyInput.LogUniform("cost.penalty.fee", 9, 9e3));
        var study = new ReleaseStudy(With(1, 1), design with { CostQuantiles = true });

        Assert.All(study.Points().Take(40), point =>
        {
            var plan = With(point.Inputs["growth.life"], point.Inputs["cost.penalty.fee"]);
            var own = (Decision.Release)Planner.Decide(plan);
            Assert.Equal(own.Time, point.ReleaseTime);
            Assert.Equal(own.Outlook.CostTerms["penalty"], point.Results["cost_terms.penalty"]);
            Assert.Equal(own.Outlook.Risk!.Quantiles[90], point.Results["cost_quantiles.p90"]);
        });
    }

    [Fact]
    public void A_bootstrap_refits_a_curve_of_ones_own_as_it_does_the_built_in_one()
    {
        StudyOutcome Of(GrowthFit fit) => new ReleaseStudy(
            Basic with { Growth = fit.Process!, Observed = Papers.Misra }, StudyDesign.Bootstrap(100)).Run();
        var own = Of(GrowthFitter.Fit(Papers.Misra, new OwnWeibull())!);

        var known = Of(GrowthFitter.Fit(Papers.Misra, "weibull")!);
        Near.Relative(known.ReleaseTime.Quantiles[0.5], own.ReleaseTime.Quantiles[0.5], 1e-3);
        Assert.True(own.Results["growth.parameters.life"].Sd > 0);
    }

    [Fact]
    public void A_calibrated_plan_keeps_its_constants()
    {
        var constants = new Dictionary<string, double>(Calibration.Shipped.Constants);
        constants[constants.Keys.First()] *= 2;
        var (calibration, design) = (Calibration.Of(constants), StudyDesign.Grid(StudyInput.Values(Rate, 700)));
        var plan = new Plan(
            new Forecaster(Papers.Misra, calibration).Process,
            [Basic.Costs[0], new FieldFixCost(FixCost.Each(3600), 9)]);
        plan = plan with { Observed = Papers.Misra };

        var point = new ReleaseStudy(plan, design with { Calibration = calibration }).Solve(0);
        Assert.Equal(((Decision.Release)Planner.Decide(plan)).Outlook.ExpectedCost, point.ExpectedCost);
        Assert.Contains("calibration", Assert.Throws<BadInputException>(() => new ReleaseStudy(plan, design)).Message);
    }

    [Fact]
    public void A_patching_plan_can_be_studied()
    {
        var plan = new PatchingPlan(5, 2.5)
        {
            DevelopmentCost = 3,
            FaultRate = 200,
            FaultGrowth = 0.01,
            TestDetection = 0.1,
            FieldDetection = 0.04,
            NewFaultsPerFix = 0.02,
            TestingRate = 50,
            TestFix = 1,
            FieldFix = 20,
            LateFix = 25,
            Opportunity = 7,
        };
        var study = new ReleaseStudy(plan, StudyDesign.OneAtATime(StudyInput.Values("patching.opportunity", 9)));

        var expected = PatchingPlanner.Solve(plan with { Opportunity = 9 }).Recommended;
        Assert.Equal(expected.ExpectedCost, study.Solve(0).ExpectedCost);
    }

    [Fact]
    public void Its_plain_definition_binds_again_only_where_its_own_kinds_are_known()
    {
        var plan = Basic with
        {
            Growth = new(GrowthCurve.Of(new OwnWeibull(), 140, 9, 1.4)),
            Costs = Basic.Costs.Add(CostTerm.Of(new Penalty(), 500, 20)),
        };
        var study = new ReleaseStudy(plan, StudyDesign.Morris(5, StudyInput.Triangular("cost.penalty.due", 5, 9, 30)));
        Study BoundBy(ModelCatalogue catalogue) => new StudyBinder(catalogue.Bind).Bind(study.Definition);

        var elsewhere = BoundBy(new([new Scaled(CostDriver.Time, Sqrt), new Penalty()], [new OwnWeibull()]));
        Assert.Equal(study.Solve(3).ExpectedCost, Batch.Solve(elsewhere, new(3, 4)).ValueAt(0, 1));
        var refusal = Assert.Throws<BadInputException>(() => BoundBy(ModelCatalogue.BuiltIn));
        Assert.Contains("cost penalty(fee, due); curve own-weibull(a, life, c)", refusal.Message);
        ModelCatalogue namesake = new([new Scaled(CostDriver.Time, Sqrt, "penalty")], [new OwnWeibull()]);
        Assert.Equal(["cost penalty(fee, due)"], namesake.Lacking(study.Definition.Settings).ToArray());
    }

    [Fact]
    public void A_bad_study_is_refused_with_its_cure_and_a_bad_point_is_a_row()
    {
        static string Refusal(Func<object> attempt) => Assert.Throws<BadInputException>(attempt).Message;
        static ReleaseStudy Grid(params StudyInput[] inputs) => new(Basic, StudyDesign.Grid(inputs));
        var study = Grid(StudyInput.Values(Rate, 700, -1));

        Assert.Contains($"Did you mean {Rate}", Refusal(() => Grid(StudyInput.Values("cost.testing.rat", 1))));
        Assert.Contains("does not take uniform", Refusal(() => Grid(StudyInput.Uniform(Rate, 1, 2))));
        Assert.Contains("varied twice", Refusal(() => Grid(StudyInput.Values(Rate, 1), StudyInput.Values(Rate, 2))));
        Assert.Contains("Observed", Refusal(() => new ReleaseStudy(Basic, StudyDesign.Bootstrap(9))));
        Assert.Contains("point 0 is due", Refusal(() => study.Summarise([study.Solve(1)])));
        Assert.Contains("another study", Refusal(() => study.Summarise(Grid(StudyInput.Values(Rate, 1)).Points())));
        Assert.Throws<ArgumentOutOfRangeException>(() => study.Solve(2));
        Assert.Equal((PointStatus.Error, double.NaN), (study.Solve(1).Status, study.Solve(1).ReleaseTime));
        Assert.Contains(study.Run().Warnings, warning => warning.Code == "error-points");
    }

    private static string Read(string file, [CallerFilePath] string here = "") =>
        File.ReadAllText(Path.Combine(Path.GetDirectoryName(here)!, file)).ReplaceLineEndings("\n");
}
