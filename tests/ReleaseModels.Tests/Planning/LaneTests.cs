using System.Runtime.Intrinsics;
using Mono.Cecil;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Numerics;
using ReleaseModels.Numerics.Generic;
using ReleaseModels.Planning;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Tests.Studies;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Planning;

/// <summary>Four plans in vector lanes end on the very bits that each does alone.</summary>
public class LaneTests
{
    private static readonly double[] Edges =
        [0, 1, -1, 0.03, 1e-310, 705, -745, 1e308, double.NaN, double.PositiveInfinity, double.NegativeInfinity];

    public static TheoryData<string> Models =>
        [.. GrowthCurve.Models.Where(model => new Draw(1).Curve(Catalogue.Named(model)).InLanes.Formula is not null)];

    [Fact]
    public void The_elementary_functions_give_each_lane_its_own_bits() => Assert.All(Draw.Seeds(3000), seed =>
    {
        var draw = new Draw(seed);
        var neighbour = seed % 3 == 0 ? Edges[seed % Edges.Length] : draw.Around(1e-300, 1e300);
        double[] values = [draw.Around(1e-9, 699), neighbour, draw.Between(0, 2), draw.Around(1e-30, 0.1)];
        var x = Vector256.Create(values);
        AssertLanes(values, value => TableMath.Exp(-value), TableMath.Exp(-x));
        AssertLanes(values, TableMath.Log, TableMath.Log(x));
        AssertLanes(values, Elementary.Log1p, Elementary.Log1p(x));
        AssertLanes(values, value => Elementary.Decay(value).Left, Elementary.Decay(x).Left);
        AssertLanes(values, value => Elementary.Decay(value).Gone, Elementary.Decay(x).Gone);
    });

    [Theory]
    [MemberData(nameof(Models))]
    public void A_curves_formula_in_lanes_is_its_own(string model) => Assert.All(Draw.Seeds(200), seed =>
    {
        var draw = new Draw(seed);
        double[] times = [draw.Around(1e-30, 1), draw.Around(0.1, 100), draw.Around(10, 1e4), draw.Around(1, 1e200)];
        var curves = Array.ConvertAll(times, _ => draw.Curve(Catalogue.Named(model)));
        var lanes = new ProcessLanes<Vector256<double>>();
        for (var lane = 0; lane < 4; lane++)
        {
            lanes.Set(lane, new(curves[lane]));
        }

        lanes.At(Vector256.Create(times), Mask<Vector256<double>>.Every, out var at, out _, out _);
        Assert.Equal(
            curves.Zip(times, (curve, time) => curve.At(time)),
            times.Select((_, i) => new GrowthPoint<double>(at.Found[i], at.Left[i], at.Rate[i], at.Trend[i])));
    });

    [Fact]
    public void Four_searches_together_end_as_each_does_alone() => Assert.All(Draw.Seeds(1500), seed =>
    {
        var models = Enumerable.Range(0, 4).Select(lane => new CostModel(Relative(seed, lane))).ToArray();
        var (outcomes, terms) = (new SearchOutcome[4], new double[4 * models[0].Plan.Costs.Length]);
        QuadGoalSearch.Run(models, outcomes, out var moment, terms);
        for (var lane = 0; lane < 4; lane++)
        {
            Assert.Equal(new GoalSearch(in models[lane]).Run(), outcomes[lane]);
            if (outcomes[lane].Ending == SearchEnding.Found)
            {
                var own = models[lane].At(outcomes[lane].Value);
                Assert.Equal(own, moment[lane]);
                var ownTerms = models[lane].Plan.Costs.Select(term => term.At(own).Value);
                Assert.Equal(ownTerms, terms.Chunk(terms.Length / 4).ElementAt(lane));
            }
        }
    });

    [Fact]
    public void A_row_does_not_depend_on_the_range_that_it_is_solved_in()
    {
        (string Key, Value Value)[] keys =
        [
            ("growth.model", new Value.Text("weibull")), ("growth.a", Number(140)), ("growth.b", Number(0.1)),
            ("growth.c", Number(1)), ("cost.testing.rate", Number(700)), ("cost.field_fix.rate", Number(3600)),
            ("cost.field_fix.mean_time", Number(1)), ("cost.field_fix.max_time", Number(9)),
            ("goal.max_expected_cost", Number(40_000)), ("reliability.mission", Number(0.1)),
            ("study.design", new Value.Text("latin-hypercube")), ("study.samples", Number(100_000)),
            ("study.vary.growth.c.uniform", Range(0.4, 3)),
            ("study.vary.cost.field_fix.max_time.uniform", Range(1, 30)),
        ];
        var settings = new Settings("plan.toml", [.. keys.Select(key => new Setting(key.Key, key.Value, "plan.toml"))]);
        var study = new StudyBinder(Solvers.Bind).Define(settings, null, []).Study;
        var whole = Batch.Solve(study, new(0, 1001));

        Assert.Equal(3, whole.Statuses.Distinct().Count());
        Assert.All(Enumerable.Range(0, whole.Count), row =>
            Assert.Equal(Row(Batch.Solve(study, new(row, row + 1)), 0), Row(whole, row)));

        static Value Number(double value) => new Value.Number(value);
        static Value Range(double low, double high) => new Value.List([Number(low), Number(high)]);
        static string Row(Block block, int row) =>
            $"{block.MessageAt(row)} {string.Join(' ', block.Columns.Select((_, i) => block.ValueAt(row, i)))}";
    }

    [Fact]
    public void A_fault_that_only_the_lanes_have_is_thrown()
    {
        var failure = Assert.Throws<InvalidOperationException>(() => Solve(new Throwing(alone: false)));

        Assert.Equal(Throwing.Fault, failure.InnerException?.Message);
    }

    [Fact]
    public void A_point_that_throws_in_its_lane_and_alone_is_an_error_row_among_sound_ones()
    {
        var block = Solve(new Throwing(alone: true));

        Assert.Equal([null, null, Throwing.Fault, null], Enumerable.Range(0, 4).Select(block.MessageAt));
    }

    /// <summary>The compiler would take any struct, such as the <c>long</c> of a count.</summary>
    [Fact]
    public void Generic_arithmetic_is_used_only_on_doubles_and_quads()
    {
        using var library = ModuleDefinition.ReadModule(typeof(Lanewise).Assembly.Location);
        var types =
            from method in library.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)
            from call in method.Body.Instructions.Select(step => step.Operand).OfType<GenericInstanceMethod>()
            where call.DeclaringType.Name is nameof(Lanewise) or nameof(TableMath) or nameof(Elementary)
            select call.GenericArguments[0].Name;

        Assert.Equal(["Double", "T", "Vector256`1"], types.Distinct().Order(StringComparer.Ordinal));
    }

    private static Block Solve(PointSolver solver)
    {
        var many = new Experiment(("study.design", "grid"), ("study.vary.x.range", new[] { 0, 99_999, 100_000.0 }));
        return Batch.Solve(new(many.Design, [new(solver)]), new(0, 4));
    }

    private static void AssertLanes(double[] values, Func<double, double> twin, Vector256<double> lanes) =>
        Assert.Equal(values.Select(twin), values.Select((_, lane) => lanes[lane]));

    /// <summary>Plans of one seed have the same parts. Their curves and their times are drawn apart.</summary>
    private static Plan Relative(int seed, int lane)
    {
        var own = new Draw(4 * seed + lane);
        var plan = new Draw(seed, own.Around(0.2, 5)).Plan();
        var curve = own.Curve(seed % 5 == 0 ? Catalogue.All[lane] : plan.Growth.Curve.Family, own.Around(3, 1000));
        var goal = plan.Goal with
        {
            MinReliability = seed % 4 == 0 ? own.Between(0.1, 1) : null,
            MaxExpectedCost = seed % 7 == 0 ? own.Around(1e3, 1e6) : null,
        };
        return plan with { Growth = plan.Growth with { Curve = curve }, Goal = goal };
    }

    /// <summary>Throws on any four points together and, if asked to, on point 2 alone.</summary>
    private sealed class Throwing(bool alone) : PointSolver
    {
        public const string Fault = "a fault";

        public override ImmutableArray<string> Columns => ["release_time", "expected_cost"];

        public override ImmutableArray<Warning> Warnings => [];

        public override double? ValueOf(string key) => null;

        public override Basis Fit(ReadOnlySpan<double> varied) => new GrowthBasis(null, null);

        public override Basis Refit(ReadOnlySpan<double> varied, ref RandomStream random) => Fit(varied);

        public override PointOutcome Optimize(Basis basis, ReadOnlySpan<double> varied, Span<double> row) =>
            alone && Math.Round(varied[0]) == 2 ? throw new ArithmeticException(Fault) : default;

        public override bool TryOptimizeFour(
            ReadOnlySpan<Basis> bases, ReadOnlySpan<double> varied, Span<double> rows, Span<PointOutcome> outcomes) =>
            throw new ArithmeticException(Fault);

        public override void AssessRisk(Basis basis, ReadOnlySpan<double> varied, Span<double> row)
        {
        }
    }
}
