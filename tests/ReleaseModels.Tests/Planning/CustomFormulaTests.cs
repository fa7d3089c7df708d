using ReleaseModels.Costs;
using ReleaseModels.Fitting;
using ReleaseModels.Growth;
using ReleaseModels.Planning;
using ReleaseModels.Tests.Support;
using static System.Math;

namespace ReleaseModels.Tests.Planning;

/// <summary>A program's own cost terms and curves.</summary>
public class CustomFormulaTests
{
    private static readonly Plan Basic = new(
        new(GrowthCurve.Of("goel-okumoto", 140, 0.12)), [new TestingCost(700), new FieldFixCost(FixCost.Each(3600))]);

    [Fact]
    public void Built_in_terms_written_again_give_the_same_cost() => Assert.All(Draw.Seeds(300), seed =>
    {
        var plan = new Draw(seed).Plan();
        plan = plan with { Costs = plan.Costs.RemoveAll(term => term is ToolsCost) };
        var own = plan with { Costs = [.. plan.Costs.Select(Rewritten)] };

        Assert.Equal(Planner.Decide(plan).GetType(), Planner.Decide(own).GetType());
        if (Planner.Decide(plan) is Decision.Release { Outlook.ExpectedCost: var cost })
        {
            Near.Relative(cost, Best(own).ExpectedCost, 1e-8);
        }
    });

    [Fact]
    public void A_smooth_term_places_the_time_to_nine_digits() => Near.Relative(
        Log(140 * 0.12 * 3600 / 700) / 0.12,
        Best(Basic with { Costs = [.. Basic.Costs.Select(Rewritten)] }).Time,
        1e-9);

    [Fact]
    public void No_time_is_cheaper_under_jumps_and_steep_rises() => Assert.All(Draw.Seeds(300), seed =>
    {
        var draw = new Draw(seed);
        var (due, width) = (draw.Between(0, 50), draw.Around(0.3, 10));
        var fee = CostTerm.Of(new Penalty(), draw.Around(100, 3e4), seed % 3 == 0 ? Round(due) : due);
        var steep = new Scaled(CostDriver.Time, time => 1 + Tanh((time - 30) / width));
        var wall = CostTerm.Of(steep, draw.Around(10, 1e4));
        var support = CostTerm.Of(new Scaled(CostDriver.FieldFaults, faults => faults * faults, "support"), 20);
        var plan = Basic with { Costs = [.. Basic.Costs, fee, wall, support] };
        plan = plan with { Goal = new() { Step = seed % 2 == 0 ? 1 : null } };
        var model = new CostModel(plan);

        var scanned = Enumerable.Range(0, 2000).Select(i => i * (plan.Goal.Step ?? 0.05));
        Assert.InRange(Best(plan).ExpectedCost, 0, scanned.Min(time => model.Probe(time).Cost) * (1 + 1e-10));
    });

    [Fact]
    public void A_term_is_certain_in_the_risks_unless_it_has_events()
    {
        var calls = new Scaled(CostDriver.Time, time => time);
        var plan = Basic with { Risk = new() { Margin = 0.05 } };
        Outlook With(ICostFormula own) => Planner.Evaluate(plan with { Costs = [CostTerm.Of(own, 50)] }, 30);

        Assert.Equal(0, With(calls).Risk!.CostSd);

        // That is Poisson with a mean of 15 events, of which 16 are over the margin.
        var random = With(calls with { Each = FixCost.Each(100) }).Risk!;
        Near.Relative(100 * Sqrt(15), random.CostSd, 1e-12);
        Assert.Equal(1 - MathNet.Numerics.Distributions.Poisson.CDF(15, 15), random.OverMargin!.Value, 1e-7);
    }

    [Fact]
    public void A_limit_on_risk_holds_under_the_calibrated_law_with_events_of_ones_own()
    {
        var calls = new Scaled(CostDriver.FieldFaults, faults => faults) { Each = FixCost.Each(150) };
        var plan = new Draw(3).MixedPlan();
        var limited = plan with
        {
            Costs = plan.Costs.Add(CostTerm.Of(calls, 400)),
            Goal = new() { MaxOverrunRisk = 0.05, Step = 1 },
        };
        var times = Enumerable.Range(20, 400).Select(time => Planner.Outlook(new(limited), time, withRisk: false));
        var first = times.OrderBy(at => at.ExpectedCost)
            .First(at => Planner.Risks(new(limited), at.Time, withQuantiles: false)!.OverMargin <= 0.05);

        Assert.Equal(first.Time, Best(limited).Time);
        var squared = plan.Costs.Add(CostTerm.Of(calls with { Shape = faults => faults * faults }, 400));
        Assert.Contains("in proportion", Refusal(() => Planner.Decide(plan with { Costs = squared })));
    }

    [Fact]
    public void A_curve_written_again_has_the_same_peak_and_the_same_decisions() => Assert.All(Draw.Seeds(200), seed =>
    {
        var draw = new Draw(seed, Pow(10, seed % 7 - 3));
        var plan = draw.Plan();
        var curve = draw.Curve(Catalogue.Named("weibull"));
        var own = GrowthCurve.Of(new OwnWeibull(), curve.Values[0], 1 / curve.Values[1], curve.Values[2]);
        Decision On(GrowthCurve used) => Planner.Decide(plan with { Growth = plan.Growth with { Curve = used } });

        Assert.Equal(curve.Peak, own.Peak, 1e-6 * curve.Scale);
        Assert.Equal(On(curve).GetType(), On(own).GetType());
        if (On(curve) is Decision.Release { Outlook.ExpectedCost: var cost })
        {
            Assert.Equal(cost, ((Decision.Release)On(own)).Outlook.ExpectedCost, 1e-6 * (1 + Abs(cost)));
        }
    });

    [Fact]
    public void A_curve_with_no_total_needs_a_warranty_like_any_other()
    {
        var curve = GrowthCurve.Of(new Shaped(time => Log(1 + time), time => 1 / (1 + time), HasTotal: false), 50);
        var plan = Basic with { Growth = new(curve) };
        var warranted = plan with { Costs = [plan.Costs[0], new FieldFixCost(FixCost.Each(3600), 10)] };

        Assert.Contains("no finite total", Refusal(() => Planner.Decide(plan)));

        // The slope 700 − 180,000·10 / ((1 + T)(11 + T)) is 0 there.
        Near.Relative(Sqrt(25 + 1.8e6 / 700) - 6, Best(warranted).Time, 1e-9);
    }

    [Fact]
    public void A_curve_written_again_fits_alike_and_has_no_maximum_where_that_has_none() =>
        Assert.All(Draw.Seeds(150), seed =>
        {
            var (draw, random) = (new Draw(seed), new ReleaseModels.Numerics.RandomStream(seed, 0));
            var truth = GrowthCurve.Of("weibull", draw.Around(100, 2000), draw.Around(0.002, 0.1), draw.Around(0.6, 2));
            var data = FailureSimulation.From(new(truth), Papers.Misra, ref random);
            var (known, own) = (GrowthFitter.Fit(data, "weibull"), GrowthFitter.Fit(data, new OwnWeibull()));

            // A built-in curve must beat its limits by 10⁻⁶, and the limits of one's own are not known.
            var barelyBeatsItsLimit = own?.LogLikelihood - known?.LogLikelihood is > 1e-7 and < 1e-6;
            Assert.True(known?.Status == FitStatus.Ok == (own?.Status == FitStatus.Ok) || barelyBeatsItsLimit);
            if (own?.Status == FitStatus.Ok)
            {
                Assert.Equal(known!.LogLikelihood, own.LogLikelihood, 1e-6);
            }
        });

    [Fact]
    public void A_broken_promise_is_named()
    {
        static string OfCost(Func<double, double> shape) => Refusal(() =>
            Planner.Decide(Basic with { Costs = Basic.Costs.Add(CostTerm.Of(new Scaled(CostDriver.Time, shape), 1)) }));
        static string OfCurve(Func<double, double> share, Func<double, double> rate) =>
            Refusal(() => Planner.Decide(Basic with { Growth = new(GrowthCurve.Of(new Shaped(share, rate), 9)) }));

        Assert.Contains("cost.own: it falls", OfCost(time => time < 900 ? 1e6 : 0));
        Assert.Contains("cost.own: it gives -5", OfCost(time => time - 5));
        Assert.Contains("cost.own: it gives NaN", OfCost(time => Sqrt(time - 5)));
        Assert.Contains("runs from 0 to 0.8", OfCurve(time => 0.8 * (1 - Exp(-time)), time => 0.8 * Exp(-time)));
        Assert.Contains("its mean's slope", OfCurve(time => 1 - Exp(-2 * time), time => Exp(-2 * time)));
        Assert.Contains("another elsewhere", OfCurve(
            time => 1 - (Exp(-time) + Exp(-Pow(time / 20, 3))) / 2,
            time => (Exp(-time) + 3 * time * time / 8000 * Exp(-Pow(time / 20, 3))) / 2));
    }

    [Theory]
    [InlineData("testing", "is taken")]
    [InlineData("a.b", "cannot be a key")]
    [InlineData("", "cannot be a key")]
    public void A_bad_name_is_refused(string name, string why) =>
        Assert.Contains(why, Refusal(() => CostTerm.Of(new Scaled(CostDriver.Time, Sqrt, name), 1)));

    [Fact]
    public void Terms_and_curves_of_equal_formulas_and_values_are_equal()
    {
        Assert.Equal(CostTerm.Of(new Penalty(), 1, 2), CostTerm.Of(new Penalty(), 1, 2));
        Assert.NotEqual(CostTerm.Of(new Penalty(), 1, 2), CostTerm.Of(new Penalty(), 1, 3));
        Assert.Equal(
            GrowthFitter.Fit(Papers.Misra, new OwnWeibull()), GrowthFitter.Fit(Papers.Misra, new OwnWeibull()));
        Assert.Contains("takes 2 parameters", Refusal(() => CostTerm.Of(new Penalty(), 1)));
    }

    private static Outlook Best(Plan plan) => ((Decision.Release)Planner.Decide(plan)).Outlook;

    private static string Refusal(Func<object> attempt) => Assert.Throws<BadInputException>(attempt).Message;

    private static CostTerm Rewritten(CostTerm term) => term switch
    {
        TestingCost(var rate, var exponent, var perEffort) => CostTerm.Of(
            new Scaled(perEffort ? CostDriver.Effort : CostDriver.Time, spent => Pow(spent, exponent), "tests"), rate),
        TestFixCost(var fix) => CostTerm.Of(new Scaled(CostDriver.FaultsFound, found => found, "fixes"), fix.Mean),
        FailureCost(var loss) => CostTerm.Of(new Scaled(CostDriver.Unreliability, chance => chance, "loss"), loss),
        _ => term,
    };
}
